import { expect, test } from "vitest";
import { describeWith } from "../../support/needs.ts";
import { until } from "../../support/process.ts";
import { startRedis } from "../../support/redis.ts";
import { countermeasure } from "../../support/site.ts";
import { StateLab, openRedis } from "../../support/state.ts";
import { PLMN, air, clr, hssOf, idr, mmeOf, nor, pur, rsr, ulr, visitorHere } from "../../support/wire.ts";

const MARKER = "roamwall:{u0}:marker";
const CHECKS = ["TimeDistance", "PreviousLocation", "SourceHostMme"]
  .map((type) => countermeasure(type))
  .concat(countermeasure("SourceHostHss", { processReset: true }));

async function warm(site = {}) {
  const redis = await startRedis();
  const join = async () => new StateLab(await openRedis(redis.url), CHECKS, site);
  const lab = await join();
  await lab.isRejected(nor());
  for (const bytes of [air(), ulr()]) await lab.passes(bytes);
  await lab.sends(ulr(visitorHere));
  return { redis, join, lab };
}

describeWith(["redis"], "when Redis loses its data", () => {
  test("findings on a missing record are only detected, on every engine, until the recovery ends", async () => {
    const { redis, join, lab } = await warm({ stateRecoverySeconds: 3600 });
    await redis.cli("flushall");
    for (const bytes of [nor(), idr(), clr(), ulr(), pur()]) await lab.isDetected(bytes);
    const later = await join();
    await later.isDetected(idr());
    for (const each of [lab, later])
      expect([each.screener.isRecovering(each.time), each.store.health.losses]).toEqual([true, 1]);

    lab.time = lab.store.health.lostAt + 3_600_000;
    await lab.isRejected(idr());
    expect(lab.screener.isRecovering(lab.time)).toBe(false);
  });

  test("findings on what has been learned since are enforced", async () => {
    const { redis, lab } = await warm();
    await redis.cli("flushall");
    await lab.passes(air());
    await lab.isDetected(nor());
    await lab.isRejected(ulr({ at: PLMN.es }));
    await lab.passes(ulr());
    await lab.isRejected(nor({ host: mmeOf(PLMN.fr, 2) }));
    await lab.isRejected(air({ at: PLMN.au }));
    await lab.sends(ulr(visitorHere));
    await lab.isRejected(idr({ host: hssOf(PLMN.fr, 2) }));
    await lab.passes(rsr());
    await lab.isRejected(idr());
  });

  test("an AIR since does not make a stay lapse whose registration was lost", async () => {
    const { redis, lab } = await warm();
    await redis.cli("flushall");
    await lab.passes(air());
    lab.time += 7 * 3_600_000;
    await lab.isDetected(ulr({ host: mmeOf(PLMN.fr, 2) }));
  });

  test("the loss is recorded with no traffic", async () => {
    const { redis } = await warm();
    await redis.restart();
    await until("the loss", async () => /^1 \w+ [1-9]\d{12} 0 0$/.test(await redis.cli("get", MARKER)));
  });

  test.each([
    ["an engine that has just started put its own marker there first", ["set", MARKER, "1 abcdef 0 0 0"]],
    ["the marker is corrupt", ["set", MARKER, "garbage"]],
  ])("it is a loss too when %s", async (_title, command) => {
    const { redis, lab } = await warm();
    await redis.cli(...command);
    await lab.isDetected(nor({ imsi: "262010000000002" }));
  });

  test("a marker of a newer release is a failure, and is left alone", async () => {
    const { redis, lab } = await warm();
    await redis.cli("set", MARKER, "2 abcdef more");
    expect((await lab.exchange(nor())).failure.reason).toMatch(/newer release/);
    expect(await redis.cli("get", MARKER)).toBe("2 abcdef more");
  });

  test("a restart that kept the data is no loss", async () => {
    const { redis, lab } = await warm();
    await redis.cli("save");
    await redis.restart();
    await until("screening to resume", async () => (await lab.exchange(nor())).failure === undefined);
    await lab.passes(nor());
    await lab.isRejected(nor({ imsi: "262010000000002" }));
  });

  test("stateRecoverySeconds: 0 enforces throughout", async () => {
    const { redis, lab } = await warm({ stateRecoverySeconds: 0 });
    await redis.cli("flushall");
    await lab.isRejected(nor());
  });
});
