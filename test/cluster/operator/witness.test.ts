import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { KUBERNETES } from "../../support/cluster.ts";
import { describeWith } from "../../support/needs.ts";
import { until } from "../../support/process.ts";
import { patiently, startRedis } from "../../support/redis.ts";
import { REJECTED, countermeasure } from "../../support/site.ts";
import { PLMN, nor, ulr } from "../../support/wire.ts";
import { RULE, runningSite, storedSnapshot } from "./support.ts";

async function witnessedSite() {
  const redis = await startRedis();
  const flags = patiently(redis.url);
  const running = await runningSite({ engine: { flags }, extra: [countermeasure("PreviousLocation")] });
  const file = path.join(running.engine.volume.folder, "state-witness.json");
  const untilOwing = (names) =>
    until("the witness", () => fs.existsSync(file) && JSON.parse(fs.readFileSync(file, "utf8")).owing.join() === names);
  expect(await running.links.a.resultOf(nor())).toBe(REJECTED);
  expect(await running.links.a.resultOf(ulr())).toBe(2001);
  await untilOwing("");
  return { ...running, redis, untilOwing };
}

describeWith([...KUBERNETES, "redis"], "the state witness", () => {
  test("outlives rollouts and the operator, and tells a restarted engine that an empty Redis is a loss", async () => {
    const { redis, site, operator, engine } = await witnessedSite();
    await engine.kill();
    const before = await storedSnapshot(site);
    await site.edit(RULE, { mode: "Detect" });
    await until("the rollout", async () => !(await storedSnapshot(site)).equals(before));
    await operator.kill();
    await engine.volume.sync();
    await redis.restart();
    await engine.restart();
    expect(await (await engine.connect()).a.resultOf(nor())).toBe(2001);
    expect((await engine.status()).state.recovering).toBe(true);
  });

  test("tells an engine that the one before it died with changes that Redis never got", async () => {
    const { redis, engine, links, untilOwing } = await witnessedSite();
    await redis.cli("save");
    await redis.kill();
    expect(await links.a.resultOf(ulr({ at: PLMN.es }))).toBe(2001);
    await untilOwing("fw-0");
    await engine.kill();
    await redis.restart();
    await engine.restart();
    expect(await (await engine.connect()).a.resultOf(nor({ at: PLMN.es }))).toBe(2001);
    await untilOwing("");
  });
});
