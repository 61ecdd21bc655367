import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { startLab, writeResources } from "../../support/lab.ts";
import { describeWith } from "../../support/needs.ts";
import { BIN, scratchFolder, until } from "../../support/process.ts";
import { patiently, startRedis, startRedisCluster } from "../../support/redis.ts";
import { REJECTED, countermeasure, siteOf } from "../../support/site.ts";
import { StateLab, openRedis } from "../../support/state.ts";
import { PLMN, nor, rsr, towardsMme, ulr } from "../../support/wire.ts";

const CHECKS = [countermeasure("PreviousLocation")];
const STRANGER = "262019999999999";

async function engineOn({ url }, witness?, site = {}) {
  const store = await openRedis(url);
  if (witness) store.recall(witness, "fw-0");
  return new StateLab(store, CHECKS, site);
}

/** A roamer registers after Redis's last snapshot, and then the engine is gone. */
async function witnessed(redis) {
  const lab = await engineOn(redis);
  await until("the marker", () => lab.store.witness());
  await redis.cli("save");
  await lab.passes(ulr());
  const witness = lab.store.witness();
  lab.store.close();
  return witness;
}

describeWith(["redis"], "an engine that starts with a witness", () => {
  test.each([
    ["an empty Redis is a loss", (redis) => redis.cli("flushall"), "detect"],
    ["an old snapshot is a loss", (redis) => redis.restart(), "detect"],
    ["a Redis that kept its data is none", (redis) => redis.cli("save").then(redis.restart), "reject"],
  ])("knows that %s", async (_title, happen, action) => {
    const redis = await startRedis();
    const witness = await witnessed(redis);
    await happen(redis);
    for (const lab of [await engineOn(redis, witness), await engineOn(redis, witness), await engineOn(redis)]) {
      expect((await lab.exchange(nor({ imsi: STRANGER }))).action).toBe(action);
      expect(lab.store.health.losses).toBe(action === "detect" ? 1 : 0);
    }
  });

  test("does not start a recovery again by one that is out of date, and has all the resets", async () => {
    const redis = await startRedis();
    const witness = await witnessed(redis);
    await redis.cli("flushall");
    const first = await engineOn(redis, witness);
    await first.passes(ulr());
    await first.sends(rsr({ ...towardsMme(PLMN.fr), imsi: null }));
    for (const given of [witness, first.store.witness()]) {
      const next = await engineOn(redis, given);
      await next.isRejected(nor());
      expect(next.store.health.lostAt).toBe(first.store.health.lostAt);
    }
  });

  test("takes a move to an empty Cluster for a loss, and a new prefix for none", async () => {
    const redis = await startRedis();
    const witness = await witnessed(redis);
    await (await engineOn(await startRedisCluster(), witness)).isDetected(nor());
    await (await engineOn(redis, witness, { statePrefix: "other" })).isRejected(nor());
  });
});

describeWith(["redis"], "--state-witness-file", () => {
  test("carries the witness over a power cut", async () => {
    const redis = await startRedis();
    const file = path.join(scratchFolder(), "witness.json");
    const flags = [...patiently(redis.url), "--state-witness-file", file];
    const first = await startLab(CHECKS, { flags });
    expect(await first.a.resultOf(nor())).toBe(REJECTED);
    expect(await first.a.resultOf(ulr())).toBe(2001);
    await until("the witness", () => fs.readFileSync(file, "utf8"));
    first.child.kill("SIGKILL");
    await redis.restart();

    const next = await startLab(CHECKS, { flags });
    expect(await next.a.resultOf(nor())).toBe(2001);
    expect((await next.status()).state.recovering).toBe(true);
  });

  test("tells an engine that the one before it died with changes that Redis never got", async () => {
    const redis = await startRedis();
    const file = path.join(scratchFolder(), "witness.json");
    const flags = [...patiently(redis.url), "--state-witness-file", file];
    const first = await startLab(CHECKS, { flags });
    expect(await first.a.resultOf(ulr())).toBe(2001);
    await redis.cli("save");
    await redis.kill();
    expect(await first.a.resultOf(ulr({ at: PLMN.es }))).toBe(2001);
    await until("the debt", () => fs.readFileSync(file, "utf8").includes("fw-0"));
    first.child.kill("SIGKILL");
    await redis.restart();

    const next = await startLab(CHECKS, { flags });
    expect(await next.a.resultOf(nor({ at: PLMN.es }))).toBe(2001);
    await until("the debt to be settled", () => !fs.readFileSync(file, "utf8").includes("fw-0"));
  });

  test("is refused at the start when it is another file, or cannot be written", async () => {
    const [{ url }, site] = [await startRedis(), path.join(scratchFolder(), "site.yaml")];
    writeResources(site, siteOf(CHECKS));
    const before = fs.readFileSync(site, "utf8");
    const errorOf = (...flags) =>
      spawnSync(process.execPath, [BIN, "engine", "-f", site, ...flags], { encoding: "utf8", timeout: 60_000 }).stderr;
    expect(errorOf("--redis", url, "--state-witness-file", site)).toMatch(/holds something else/);
    expect(errorOf("--redis", url, "--state-witness-file", `${site}.d/witness`)).toMatch(/witness-file.*ENOENT/);
    expect(errorOf("--state-witness-file", `${site}.json`)).toMatch(/needs --redis/);
    expect(fs.readFileSync(site, "utf8")).toBe(before);
  });
});
