import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { startLab } from "../../support/lab.ts";
import { describeWith } from "../../support/needs.ts";
import { until } from "../../support/process.ts";
import { startRedisCluster, startRedis, startSentinel, untilReplicated } from "../../support/redis.ts";
import { REJECTED, countermeasure } from "../../support/site.ts";
import { air, nor, pur, ulr } from "../../support/wire.ts";

const CHECKS = ["TimeDistance", "PreviousLocation", "SourceHostMme"].map((type) => countermeasure(type));
const STRANGER = "262019999999999";
const imsiOf = (n) => `26201${String(n).padStart(10, "0")}`;

/** The deadline is longer than the default, so that only the fault trips it on a busy machine. */
const engineOn = (url, site = {}, options = {}) =>
  startLab(CHECKS, { site, flags: ["--redis", url, "--redis-timeout-ms", "1000"], ...options });

const isUp = async (engine) => (await engine.status()).state.up;
const untilScreening = ({ a }) =>
  until("screening to resume", async () => (await a.resultOf(nor({ imsi: STRANGER }))) === REJECTED);

/** Honest roamers, 32 at a time, who each authenticate, register and report. At most `lead` more come than are waited for. */
function attaching({ a, core }, { next = 0, lead = Infinity } = {}) {
  const load = { attached: [], refused: [] };
  core.keepsRequests = false;
  const count = () => load.attached.length + load.refused.length;
  let target = 0;
  let isStopping = false;
  async function attach() {
    while (!isStopping && !a.closed) {
      if (count() >= target + lead) {
        await sleep(10);
        continue;
      }
      const imsi = imsiOf(next++);
      const results = [];
      for (const request of [air, ulr, nor]) results.push(await a.resultOf(request({ imsi })));
      if (results[1] === 2001) load.attached.push(imsi);
      if (results.some((result) => result !== 2001 && result !== undefined)) load.refused.push([imsi, results]);
    }
  }
  const running = Promise.all(Array.from({ length: 32 }, attach));
  onTestFinished(() => void (isStopping = true));
  return Object.assign(load, {
    more(roamers = 500) {
      target = count() + roamers;
      return until(`${roamers} more roamers`, () => count() >= target);
    },
    stop: () => ((isStopping = true), running),
  });
}

async function expectAllKnown({ a }, imsis) {
  const refused = [];
  for (let at = 0; at < imsis.length; at += 1000) {
    const some = imsis.slice(at, at + 1000);
    const results = await Promise.all(some.map((imsi) => a.resultOf(pur({ imsi }))));
    refused.push(...some.filter((_, index) => results[index] !== 2001));
  }
  expect(refused).toEqual([]);
}

/** A request that needs no record marks the point by which the others would have been relayed. */
async function expectDropped({ a, core }) {
  const requests = Array.from({ length: 200 }, (_, n) => ulr({ imsi: imsiOf(n) }));
  a.socket.write(Buffer.concat(requests));
  expect(await a.resultOf(air({ imsi: "208010000000001" }))).toBe(2001);
  expect(requests.filter((bytes) => core.received(bytes))).toEqual([]);
  expect(a.strayAnswers).toEqual([]);
}

/** `open` continues when state fails, and carries the load. `shut` drops. */
async function twoPoliciesUnderLoad() {
  const redis = await startRedis();
  const [open, shut] = await Promise.all([engineOn(redis.url), engineOn(redis.url, { onFailure: { state: "Drop" } })]);
  // However long the test stalls in an outage, their changes are no more than an engine keeps.
  const load = attaching(open, { lead: 6000 });
  await load.more();
  return { redis, open, shut, load };
}

describeWith(["redis"], "under load", () => {
  test("Redis is killed and comes back empty", async () => {
    const { redis, open, shut, load } = await twoPoliciesUnderLoad();

    await redis.kill();
    await until("the outage to be seen", async () => !(await isUp(open)) && !(await isUp(shut)));
    await load.more();
    expect(await open.a.resultOf(ulr({ imsi: "262018888888888" }))).toBe(2001);
    await expectDropped(shut);
    expect((await open.get("/readyz")).status).toBe(200);

    await redis.restart();
    for (const engine of [open, shut]) await until("the loss", async () => (await engine.status()).state.recovering);
    await load.more();
    await load.stop();
    expect(load.refused).toEqual([]);
    expect(await shut.a.resultOf(ulr({ imsi: load.attached.at(-1), at: "50501" }))).toBe(REJECTED);
    await expectAllKnown(open, load.attached);
  });

  test("Redis is frozen, and those who attached meanwhile are known when it thaws", async () => {
    const { redis, open, shut, load } = await twoPoliciesUnderLoad();

    redis.freeze();
    await until("the outage to be seen", async () => !(await isUp(open)) && !(await isUp(shut)));
    // Were each message to wait for the deadline, these would take far longer than `until` allows.
    await load.more(3000);
    await expectDropped(shut);

    redis.thaw();
    await untilScreening(open);
    await load.more();
    await load.stop();
    expect(load.refused).toEqual([]);
    await until("the late changes", async () => Number(await redis.cli("dbsize")) > load.attached.length);
    await until("the other engine", () => isUp(shut));
    await expectAllKnown(shut, load.attached);
    await untilScreening(shut);
    expect((await open.status()).state).toEqual({ store: "redis", up: true, recovering: false });
  });

  test.each(["kill", "freeze"])("Sentinel fails over from a master that we %s", async (fault) => {
    const { url, master } = await startSentinel();
    const engine = await engineOn(url);
    const load = attaching(engine);
    await load.more();
    await load.stop();
    // Replication is asynchronous, so the writes that follow may be lost, which would start a recovery.
    await untilReplicated(master);

    const during = attaching(engine, { next: 1_000_000 });
    await during.more();
    await master[fault]();
    await until("the outage to be seen", async () => !(await isUp(engine)));
    await until("the new master", () => isUp(engine));
    await during.more();
    await during.stop();
    expect(during.refused).toEqual([]);
    await expectAllKnown(engine, load.attached);
    // On a busy machine the outage can return for a moment, with more changes waiting than an engine keeps.
    let next = 2_000_000;
    await until("learning on the new master", async () => {
      const imsi = imsiOf(next++);
      for (const request of [air, ulr]) await engine.a.resultOf(request({ imsi }));
      return (await engine.a.resultOf(air({ imsi, at: "50501" }))) === REJECTED;
    });
  });

  test("one node of a Cluster is killed, and the others' subscribers are screened on", async () => {
    const { url, nodes } = await startRedisCluster();
    const engine = await engineOn(url);
    const [onFirst, onLast] = ["262019999990000", "262019999990015"];
    const load = attaching(engine);
    await load.more();

    await nodes[0].kill();
    await until("the outage to be seen", async () => !(await isUp(engine)));
    await load.more();
    expect(await engine.a.resultOf(nor({ imsi: onFirst }))).toBe(2001);
    expect(await engine.a.resultOf(nor({ imsi: onLast }))).toBe(REJECTED);

    await nodes[0].restart();
    await until("the node", () => isUp(engine));
    await load.more();
    await load.stop();
    expect(load.refused).toEqual([]);
    await expectAllKnown(engine, load.attached);
    expect((await engine.status()).state.recovering).toBe(true);
    expect(await engine.a.resultOf(nor({ imsi: onLast }))).toBe(REJECTED);
  });

  test("a Cluster's replica takes over from a frozen master", async () => {
    const { url, nodes, addReplica } = await startRedisCluster();
    const [replica, engine] = await Promise.all([addReplica(nodes[0]), engineOn(url)]);
    const load = attaching(engine);
    await load.more();
    await load.stop();
    await untilReplicated(nodes[0]);

    nodes[0].freeze();
    await until("the outage to be seen", async () => !(await isUp(engine)));
    await replica.cli("cluster", "failover", "takeover");
    await until("the new master", () => isUp(engine));
    await expectAllKnown(engine, load.attached);
    expect(await engine.a.resultOf(nor({ imsi: "262019999990000" }))).toBe(REJECTED);
  });

  test("an engine is killed, has lost nothing that it relayed, and is waited for until it is back", async () => {
    const { url } = await startRedis();
    const [doomed, survivor] = await Promise.all([engineOn(url), engineOn(url, {}, { name: "fw-1" })]);
    const load = attaching(doomed);
    await load.more(1000);
    doomed.child.kill("SIGKILL");
    await load.stop();
    await expectAllKnown(survivor, load.attached);
    await until("the alarm", async () => (await survivor.metrics()).includes(`behind{engine="${doomed.host}"} 1`));
    await engineOn(url);
    await untilScreening(survivor);
  });

  test("an engine that starts while Redis is frozen becomes ready, and screens when it thaws", async () => {
    const redis = await startRedis();
    redis.freeze();
    const engine = await engineOn(redis.url);
    expect(await engine.a.resultOf(nor())).toBe(2001);
    redis.thaw();
    await untilScreening(engine);
  });
});
