import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { MAX_LATE_CHANGES } from "../../../engine/state/late-changes.ts";
import { startLab } from "../../support/lab.ts";
import { describeWith } from "../../support/needs.ts";
import { scratchFolder, until } from "../../support/process.ts";
import { patiently, startRedis, startRedisCluster, startSentinel, untilReplicated } from "../../support/redis.ts";
import { countermeasure, partner } from "../../support/site.ts";
import { StateLab, openRedis } from "../../support/state.ts";
import { OURS, PLMN, air, mmeOf, nor, ulr } from "../../support/wire.ts";

const CHECKS = ["PreviousLocation", "SourceHostMme"].map((type) => countermeasure(type));
const STRANGER = "262019999990001";

const PARTNERS = [partner("partners", PLMN.fr), partner("es", PLMN.es), partner("au", PLMN.au)];

const join = async ({ url }) => new StateLab(await openRedis(url), [...CHECKS, ...PARTNERS]);
const untilUp = ({ store }, up = true) => until(`up to be ${up}`, () => store.health.up === up);

async function attach(lab, roamer = {}) {
  lab.time = Date.now();
  for (const request of [air, ulr]) await lab.passes(request(roamer));
}

async function crash(redis, ...labs) {
  await redis.kill();
  for (const lab of labs) await untilUp(lab, false);
  await redis.restart();
  for (const lab of labs) await untilUp(lab);
  for (const lab of labs) await lab.untilWhole();
}

describeWith(["redis"], "a Redis that goes back to a snapshot", () => {
  test("costs nobody who has moved since, and what is learned afterwards is enforced", async () => {
    const redis = await startRedis();
    const [lab, other] = [await join(redis), await join(redis)];
    await attach(lab);
    await redis.cli("save");
    await attach(lab, { at: PLMN.es });
    await other.passes(nor({ at: PLMN.es }));
    await crash(redis, lab, other);

    for (const each of [other, lab]) await each.isDetected(nor({ at: PLMN.es }));
    await lab.isDetected(ulr({ at: PLMN.es }));
    await attach(lab, { at: PLMN.es });
    await other.isRejected(nor({ host: mmeOf(PLMN.es, 66) }));
    expect([lab, other].map(({ store }) => store.health.losses)).toEqual([1, 1]);

    await redis.cli("save");
    await attach(lab, { imsi: STRANGER });
    await crash(redis, lab);
    await lab.isDetected(nor({ imsi: STRANGER }));
    expect(lab.store.health.losses).toBe(2);
  });

  test("is noticed though the connection stays, and though other engines have written more since", async () => {
    const redis = await startRedis({ args: ["--enable-debug-command", "local"] });
    const lab = await join(redis);
    await attach(lab, { imsi: STRANGER });
    await redis.cli("save");
    await attach(lab);
    const raiseOtherLanes = `
      local counts = redis.call('GET', KEYS[1]):gsub('......', function(lane)
        if lane == '\\0\\0\\0\\0\\0\\0' then return '\\0\\0\\0\\0\\9\\9' end
      end)
      redis.call('SET', KEYS[1], counts)`;
    expect(await redis.cli("debug", "reload", "nosave")).toBe("OK");
    expect(await redis.cli("eval", raiseOtherLanes, 1, "roamwall:{u0}:progress")).toBe("");
    await lab.isDetected(nor());
  });
});

describeWith(["redis"], "a backup that is restored as the manual says", () => {
  test.each([
    ["no", "dump.rdb"],
    ["yes", "appendonly.aof"],
  ])("with appendonly %s brings the records back, and refuses nobody who has moved since", async (appendonly, file) => {
    const redis = await startRedis({ args: ["--appendonly", appendonly, "--repl-diskless-sync-delay", "0"] });
    const [, folder] = (await redis.cli("config", "get", "dir")).split("\n");
    const backup = path.join(scratchFolder(), "backup.rdb");
    const lab = await join(redis);
    for (const imsi of [OURS, STRANGER]) await attach(lab, { imsi });
    await redis.cli("--rdb", backup);
    await attach(lab, { at: PLMN.es });

    await redis.kill();
    await untilUp(lab, false);
    fs.rmSync(path.join(folder, "appendonlydir"), { recursive: true, force: true });
    fs.copyFileSync(backup, path.join(folder, file));
    await redis.restart();
    await untilUp(lab);
    await lab.passes(nor({ imsi: STRANGER }));
    await lab.isDetected(nor({ at: PLMN.es }));
  });
});

describeWith(["redis"], "a failover", () => {
  test.each([
    ["that drops no write is no loss", false],
    ["that drops a write is a loss", true],
  ])("by Sentinel %s", async (_title, drops) => {
    const { master, replica, ...sentinel } = await startSentinel();
    const lab = await join(sentinel);
    await attach(lab);
    await untilReplicated(master);
    if (drops) {
      await replica.cli("config", "set", "masterauth", "wrong");
      await master.cli("client", "kill", "type", "replica");
      await attach(lab, { imsi: STRANGER });
    }
    await master.kill();
    await untilUp(lab, false);
    await untilUp(lab);
    await lab.passes(nor());
    expect((await lab.exchange(nor({ imsi: STRANGER }))).action).toBe(drops ? "detect" : "reject");
  });

  test("in a Cluster is a loss only to the group whose write it drops", async () => {
    const cluster = await startRedisCluster();
    const [master] = cluster.nodes;
    const replica = await cluster.addReplica(master);
    const lab = await join(cluster);
    await attach(lab);
    await lab.isRejected(nor({ imsi: "262019999990000" }));
    await untilReplicated(master);
    await replica.cli("config", "set", "masterauth", "wrong");
    await master.cli("client", "kill", "type", "replica");
    await attach(lab, { imsi: STRANGER });
    await master.kill();
    await untilUp(lab, false);
    await replica.cli("cluster", "failover", "takeover");
    await untilUp(lab);
    await lab.isDetected(nor({ imsi: STRANGER }));
    await lab.isRejected(nor({ imsi: "262019999990000" }));
  });
});

describeWith(["redis"], "evictions", () => {
  test("are warned of, and then are a loss, even while Redis stays full", async () => {
    const redis = await startRedis({ args: ["--maxmemory-policy", "volatile-lru"] });
    const engine = await startLab(CHECKS, { flags: patiently(redis.url) });
    const untilAlarms = (...names) =>
      until(
        `alarms ${names.join()}`,
        async () =>
          (await engine.status()).alarms
            .map(({ alarm }) => alarm)
            .filter((alarm) => alarm !== "CheckFailed")
            .toSorted()
            .join() === names.join(),
      );
    await untilAlarms("RedisMayEvict");
    expect(await engine.metrics()).toContain("roamwall_state_may_evict 1");
    for (const request of [air, ulr]) expect(await engine.a.resultOf(request())).toBe(2001);

    await redis.cli("config", "set", "maxmemory", 1);
    await untilAlarms("RedisMayEvict", "StateIncomplete", "StateLost");
    expect(await redis.cli("exists", `roamwall:{qp}:${OURS}`)).toBe("0");
    expect(await engine.a.resultOf(nor())).toBe(2001);
    expect(await engine.metrics()).toContain("roamwall_state_evictions_total 1");

    await redis.cli("config", "set", "maxmemory", 0, "maxmemory-policy", "noeviction");
    await untilAlarms("StateLost");
  });

  test("cast no doubt on the records that remain, and old ones are no loss to a new engine", async () => {
    const redis = await startRedis({ args: ["--maxmemory-policy", "volatile-lru"] });
    const evict = async () => {
      await redis.cli("set", "other", "x", "ex", 1000);
      for (const bytes of [1, 0]) await redis.cli("config", "set", "maxmemory", bytes);
    };
    await evict();
    const lab = await join(redis);
    await attach(lab);
    await until("the first look", () => lab.store.health.evictingPolicy);
    await lab.isRejected(nor({ imsi: STRANGER }));

    await redis.cli("persist", `roamwall:{qp}:${OURS}`);
    await evict();
    await until("the loss", () => lab.store.health.lostAt);
    await lab.isDetected(nor({ imsi: STRANGER }));
    await lab.isRejected(nor({ host: mmeOf(PLMN.fr, 66) }));
  });
});

describeWith(["redis"], "an outage that Redis's own data survives", () => {
  async function outage() {
    const redis = await startRedis();
    const lab = await join(redis);
    await attach(lab);
    await redis.cli("save");
    await redis.kill();
    await untilUp(lab, false);
    return { redis, lab };
  }

  /** AIRs for as many subscribers as an engine can keep changes, from the networks in turn. */
  async function fill(lab, ...networks) {
    const requests = networks.map((at) => air({ at }));
    for (let n = 0; n < MAX_LATE_CHANGES; n++) {
      const bytes = requests[n % requests.length];
      bytes.write(`2620111${10_000_000 + n}`, bytes.indexOf(n < requests.length ? OURS : "2620111"));
      await lab.exchange(bytes);
    }
  }

  test("is a loss only to the partner whose changes are given up, when several fill the room", async () => {
    const { redis, lab } = await outage();
    for (const request of [air, ulr]) await lab.exchange(request({ at: PLMN.es }));
    await fill(lab, PLMN.fr, PLMN.es, PLMN.au);
    await redis.restart();
    await lab.untilWhole();
    await lab.isDetected(nor({ imsi: STRANGER, at: PLMN.es }));
    await lab.isRejected(nor({ imsi: STRANGER, at: PLMN.au }));
  });

  test("is a loss only to a partner that fills the room by itself, and the others' changes are stored", async () => {
    const { redis, lab } = await outage();
    for (const request of [air, ulr]) await lab.exchange(request({ at: PLMN.es }));
    await fill(lab, PLMN.fr);
    await redis.restart();
    await lab.untilWhole();
    const other = await join(redis);
    await other.untilWhole();
    for (const each of [lab, other]) {
      await each.passes(nor({ at: PLMN.es }));
      await each.isRejected(nor({ imsi: STRANGER, at: PLMN.es }));
      await each.isDetected(nor({ imsi: STRANGER }));
      expect(each.screener.isRecovering(Date.now())).toBe(true);
    }
  });

  test("is no loss when one subscriber alone does too much", async () => {
    const { redis, lab } = await outage();
    for (let n = 0; n < 40; n++) await lab.exchange(air());
    await redis.restart();
    await untilUp(lab);
    await lab.isRejected(nor({ imsi: STRANGER }));
  });

  test("is a loss when an engine is replaced in it", async () => {
    const { redis, lab } = await outage();
    for (const request of [air, ulr]) await lab.exchange(request({ at: PLMN.es }));
    lab.store.close();
    const next = await join(redis);
    await next.exchange(nor({ at: PLMN.es }));
    await sleep(1000);
    await redis.restart();
    await untilUp(next);
    await next.isDetected(nor({ at: PLMN.es }));
  });

  test("is not made up by a new engine that is slow to get in", async () => {
    const redis = await startRedis();
    await attach(await join(redis));
    await sleep(3000);
    await redis.cli("acl", "setuser", "late", "off", ">secret", "~*", "+@all");
    const next = await join({ url: `redis://late:secret@127.0.0.1:${redis.port}` });
    expect((await next.exchange(nor())).failure.reason).toMatch(/WRONGPASS/);
    await redis.cli("acl", "setuser", "late", "on");
    await untilUp(next);
    await next.isRejected(nor({ imsi: STRANGER }));
  });
});
