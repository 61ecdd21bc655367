import { expect, test } from "vitest";
import { startLab } from "../../support/lab.ts";
import { describeWith } from "../../support/needs.ts";
import { until } from "../../support/process.ts";
import { patiently, startRedis, startRedisCluster } from "../../support/redis.ts";
import { firstRelease, today } from "../../support/released.ts";
import { REJECTED, countermeasure } from "../../support/site.ts";
import { PLMN, nor, rsr, towardsMme, ulr } from "../../support/wire.ts";

const CHECKS = [countermeasure("PreviousLocation")];

const bothOn = ({ url }) =>
  Promise.all([firstRelease, today].map(({ bin }) => startLab(CHECKS, { bin, flags: patiently(url) })));
const statesOf = (engines) => Promise.all(engines.map(async (engine) => (await engine.status()).state));

async function expectSharing(engines) {
  for (const [writer, reader] of [engines, engines.toReversed()]) {
    expect(await writer.a.resultOf(ulr())).toBe(2001);
    expect(await reader.a.resultOf(nor())).toBe(2001);
    expect(await writer.core.resultOf(rsr({ ...towardsMme(PLMN.fr), imsi: null }))).toBe(2001);
    expect(await reader.a.resultOf(nor())).toBe(REJECTED);
  }
}

describeWith(["redis", "released"], "an engine of the first release and today's", () => {
  test("share the records and resets of a Cluster, and see no loss in each other", async () => {
    const engines = await bothOn(await startRedisCluster());
    await expectSharing(engines);
    expect(await statesOf(engines)).toMatchObject([{ recovering: false }, { recovering: false }]);
  });

  test("both recover from a loss that only today's can notice", async () => {
    const redis = await startRedis();
    const engines = await bothOn(redis);
    await expectSharing(engines);
    await redis.cli("save");
    const imsi = "262019999999999";
    expect(await engines[1].a.resultOf(ulr({ imsi }))).toBe(2001);
    await redis.restart();
    await until("both to recover", async () =>
      (await statesOf(engines)).every(({ up, recovering }) => up && recovering),
    );
    expect(await engines[0].a.resultOf(nor({ imsi }))).toBe(2001);
    await expectSharing(engines);
    for (const engine of engines) expect(await engine.metrics()).toContain("roamwall_state_losses_total 1");
  });
});
