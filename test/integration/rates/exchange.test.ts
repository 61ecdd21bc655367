import { expect, onTestFinished, test } from "vitest";
import { openStore } from "../../../cli/flags/store.ts";
import { rateExchangeIn } from "../../../engine/rates/exchange.ts";
import { describeWith } from "../../support/needs.ts";
import { until } from "../../support/process.ts";
import { startRedisCluster, startRedis } from "../../support/redis.ts";

const KEY = "roamwall:rates:lab";

async function exchangeAt(url) {
  const store = openStore({ redis: url, redisTimeoutMs: 30_000 });
  onTestFinished(() => store.close());
  await until("Redis", () => store.health.up);
  return rateExchangeIn(store);
}

test("a store in memory has no exchange", () => {
  expect(rateExchangeIn(openStore({}))).toBeUndefined();
});

describeWith(["redis"], "the exchange", () => {
  test.each([
    ["one server", startRedis],
    ["a Cluster", startRedisCluster],
  ])("on %s gives an engine the latest report of each other engine, and the time", async (_, start) => {
    const exchange = await exchangeAt((await start()).url);
    const before = Date.now();
    // A report lasts two seconds, which a loaded machine may use up.
    const { time, reports } = await until("a prompt round", async () => {
      const posts = ["one old", "one new", "two own", "two own"].map((post) => [post.split(" ")[0], post]);
      const replies = await Promise.all(posts.map(([engine, report]) => exchange.swap(KEY, engine, report)));
      return replies[3].time - replies[0].time < 1000 && replies[3];
    });
    expect(reports).toEqual(["one new"]);
    expect([time >= before, time <= Date.now()]).toEqual([true, true]);
    expect((await exchange.swap(`${KEY}-other`, "two", undefined)).reports).toEqual([]);
  });

  test("removes what is stale or is no report, and an idle engine leaves nothing", async () => {
    const redis = await startRedis();
    const exchange = await exchangeAt(redis.url);
    await redis.cli("hset", KEY, "stopped", `${Date.now() - 5000} old`, "ahead", `${Date.now() + 1e6} x`, "junk", "?");
    expect((await exchange.swap(KEY, "idle", undefined)).reports).toEqual([]);
    expect(await redis.cli("exists", KEY)).toBe("0");

    await exchange.swap(KEY, "last", "report");
    await until("the last engine's report to expire", async () => (await redis.cli("exists", KEY)) === "0");
  });
});
