import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { Imsi } from "../../../engine/wire/imsi.ts";
import { describeWith } from "../../support/needs.ts";
import { until } from "../../support/process.ts";
import { startRedis, startRedisCluster } from "../../support/redis.ts";
import { openRedis } from "../../support/state.ts";
import { OURS } from "../../support/wire.ts";

const TIMEOUT_MS = 500;
const flags = { redisTimeoutMs: TIMEOUT_MS };

describeWith(["redis"], "a Redis that goes silent", () => {
  test("fails each call at its own deadline, and no sooner", async () => {
    const redis = await startRedis();
    const store = await openRedis(redis.url, flags);
    redis.freeze();
    async function outcomeAfter(delayMs) {
      await sleep(delayMs);
      const [wasUp, sentAt] = [store.health.up, performance.now()];
      const reason = await store.secondsLeft(Imsi.of(OURS)).catch(({ message }) => message);
      return [reason, !wasUp || performance.now() - sentAt >= TIMEOUT_MS];
    }
    const late = [`Redis is not available: no answer in ${TIMEOUT_MS} ms`, true];
    expect(await Promise.all([0, 100, 200].map(outcomeAfter))).toEqual([late, late, late]);
  });

  test("has its connection given up, and is dialled again", async () => {
    const redis = await startRedis();
    const store = await openRedis(redis.url, flags);
    redis.freeze();
    await until("the connection to be given up", () => store.connection.client === undefined);
    redis.thaw();
    await until("it to be back", () => store.health.up);
    expect(await store.remove(Imsi.of(OURS))).toBe(false);
  });

  test("has its connection given up in a Cluster too", async () => {
    const cluster = await startRedisCluster();
    const store = await openRedis(cluster.url, flags);
    const [frozen] = cluster.nodes;
    const { stream } = store.connection.client.masters().find(({ options }) => options.port === frozen.port);
    frozen.freeze();
    await until("the connection to be given up", () => stream.destroyed);
    expect(stream.errored.message).toBe("no answer in 2000 ms");
  });

  test("is not mistaken for one that is only left alone", async () => {
    const store = await openRedis((await startRedis()).url, flags);
    const { client } = store.connection;
    await sleep(3000);
    expect(store.connection.client).toBe(client);
  });
});
