import { expect, test } from "vitest";
import { MAX_RESETS } from "../../../engine/state/resets.ts";
import { floodWithResets } from "../../stores/resets.ts";
import { describeWith } from "../../support/needs.ts";
import { until } from "../../support/process.ts";
import { startRedis } from "../../support/redis.ts";
import { countermeasure, partner } from "../../support/site.ts";
import { StateLab, openRedis } from "../../support/state.ts";
import { PLMN, air, hssOf, idr, mmeOf, nor, rsr, towardsMme, ulr, visitorHere } from "../../support/wire.ts";

const CHECKS = [
  countermeasure("PreviousLocation"),
  countermeasure("SourceHostHss", { processReset: true, maxRegistrations: 16 }),
];

async function engines(count) {
  const redis = await startRedis();
  const join = async (site = {}) => new StateLab(await openRedis(redis.url), CHECKS, site);
  return { redis, join, labs: await Promise.all(Array.from({ length: count }, () => join())) };
}

describeWith(["redis"], "engines on one Redis", () => {
  test("lose nothing when they change one record at once", async () => {
    const { labs } = await engines(4);
    const imsis = Array.from({ length: 100 }, (_, n) => `208010000000${100 + n}`);
    const register = async (lab, engine, imsi) => {
      for (let n = 0; n < 4; n++)
        await lab.sends(ulr({ ...visitorHere, imsi }), { host: hssOf(PLMN.fr, engine * 4 + n) });
    };
    await Promise.all(labs.flatMap((lab, engine) => imsis.map((imsi) => register(lab, engine, imsi))));
    for (const imsi of imsis) expect((await labs[0].recordOf(imsi)).registrations).toHaveLength(16);
    expect(labs.some(({ tally }) => tally.conflicts > 0)).toBe(true);
  });

  test("see each other's resets at once, whatever their clocks say, and so does one that starts later", async () => {
    const { labs, join } = await engines(2);
    const [one, ahead] = labs;
    ahead.time += 3_600_000;
    await one.passes(ulr());
    await one.sends(ulr(visitorHere));
    await ahead.passes(rsr());
    await ahead.sends(rsr({ ...towardsMme(PLMN.fr), imsi: null }));
    for (const lab of [one, await join()]) {
      await lab.isRejected(idr());
      await lab.isRejected(nor());
    }
    await one.sends(ulr(visitorHere));
    await ahead.passes(idr());
  });

  test("keep one partner's resets through another's floods, for an engine that looked away or starts later", async () => {
    const { redis, labs, join } = await engines(2);
    const [flooded, idle] = labs;
    flooded.apply([...CHECKS, partner("japan", PLMN.jp)]);
    await flooded.sends(ulr(visitorHere));
    await flooded.passes(rsr());
    await floodWithResets(flooded, PLMN.jp, 1.6);
    for (const lab of [idle, await join()]) await lab.isRejected(idr());

    const log = (await redis.cli("lrange", "roamwall:{u0}:resets:inbound", "0", "-1")).split("\n");
    expect(log.length).toBeLessThanOrEqual(MAX_RESETS);
    // As a released engine reads it.
    expect(JSON.parse(log[0])).toEqual([flooded.time, hssOf(PLMN.fr), expect.any(String), ""]);
  });

  test("share subscribers only under one prefix, and leave no key outside it or without state", async () => {
    const { redis, join } = await engines(0);
    new StateLab(await openRedis(redis.url), [countermeasure("DistinctRealms")]).apply([]);
    const [east, west] = [await join({ statePrefix: "east" }), await join({ statePrefix: "west" })];
    await east.passes(ulr());
    await west.isRejected(nor());
    west.apply(CHECKS, { statePrefix: "east" });
    await west.passes(nor());
    await until("the old roll to be left", async () => (await redis.cli("exists", "west:{u0}:roll")) === "0");
    const keys = (await redis.cli("keys", "*")).split("\n");
    expect(keys.toSorted()).toEqual([
      "east:{qp}:262010000000001",
      "east:{u0}:marker",
      "east:{u0}:progress",
      "east:{u0}:roll",
      "west:{u0}:marker",
    ]);
  });

  test("read a tick's records in one command, and write them in one script", async () => {
    const { redis, labs } = await engines(1);
    const [lab] = labs;
    await lab.passes(air());
    await redis.cli("config", "resetstat");
    const many = Array.from({ length: 500 }, (_, n) =>
      ulr({ imsi: `262010000000${100 + n}`, host: mmeOf(PLMN.fr, n) }),
    );
    const requests = await Promise.all(many.map((bytes) => lab.request(bytes)));
    await Promise.all(requests.map((request) => lab.answer(request)));
    const calls = Object.fromEntries(
      Array.from((await redis.cli("info", "commandstats")).matchAll(/_(\w+):calls=(\d+)/g), ([, name, n]) => [
        name,
        +n,
      ]),
    );
    // Each check on Redis looks at the marker, and calls the roll with a script that asks for the time.
    const { eval: scripts, time: checks = 0, setex, mget } = calls;
    expect([scripts - checks, setex]).toEqual([1, 500]);
    expect(mget - checks).toBeLessThan(10);
  });

  test("read a marker and a reset as the first release stored them, beside an entry that is corrupt", async () => {
    const { redis, join } = await engines(0);
    const entry = JSON.stringify([2 ** 42, hssOf(PLMN.fr), "", "20801"]);
    const lab = await join();
    await lab.sends(ulr(visitorHere));
    await redis.cli("rpush", "roamwall:{u0}:resets:inbound", "garbage", entry);
    await redis.cli("set", "roamwall:{u0}:marker", "1 0123456789abcdef 1000 0 2");
    await lab.isRejected(idr(), /no registration is left/);
    expect(lab.store.health.lostAt).toBe(1000);
  });
});
