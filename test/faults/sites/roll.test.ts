import { execFile } from "node:child_process";
import fs from "node:fs";
import { expect, test } from "vitest";
import { Request, asItIs } from "../../../engine/state/redis/request.ts";
import { MAX_TOMBSTONES } from "../../../engine/state/redis/roll.ts";
import { MAX_LATE_CHANGES } from "../../../engine/state/late-changes.ts";
import { startLab } from "../../support/lab.ts";
import { describeWith } from "../../support/needs.ts";
import { BIN, scratchFolder, until } from "../../support/process.ts";
import { documentedRules, patiently, startRedis, startRedisCluster } from "../../support/redis.ts";
import { REJECTED, countermeasure } from "../../support/site.ts";
import { StateLab, openRedis } from "../../support/state.ts";
import { linkTo } from "../../support/wan.ts";
import { HOME, OURS, PLMN, air, avp, mmeOf, nor, pur, ulr } from "../../support/wire.ts";

const CHECKS = ["TimeDistance", "PreviousLocation", "SourceHostMme"].map((type) => countermeasure(type));
const STRANGER = "262019999990001";
const forged = () => nor({ imsi: STRANGER });

/** The deadline makes a lease of three seconds, which a busy machine does not miss. */
async function join(url, name, { log, redisTimeoutMs = 750 } = {}) {
  const store = await openRedis(url, { redisTimeoutMs }, log);
  store.enrolment.name(name);
  const lab = new StateLab(store, CHECKS);
  await lab.untilWhole();
  await store.enrolment.join();
  return lab;
}

async function twoSites() {
  const redis = await startRedis();
  const link = await linkTo(redis.port);
  return { redis, link, near: await join(redis.url, "near"), far: await join(link.url, "far") };
}

const untilBehind = ({ store }, ...engines) =>
  until(`${engines.join()} to be behind`, () => store.health.enginesBehind().join() === engines.join());

async function expectWhole(...labs) {
  for (const lab of labs) await until("a refusal", async () => (await lab.exchange(forged())).action === "reject");
}

describeWith(["redis"], "while an engine is cut off from Redis", () => {
  test("the others refuse nobody for what it saw, from the first moment to the last, and enforce the rest", async () => {
    const { link, near, far } = await twoSites();
    const [settled, moving] = [{ imsi: "262010000000002" }, { imsi: "262010000000003" }];
    for (const roamer of [settled, moving]) for (const request of [air, ulr]) await near.passes(request(roamer));

    link.isCut = true;
    await far.exchange(air());
    await near.isDetected(ulr());
    for (const request of [air, ulr]) await far.exchange(request({ ...moving, host: mmeOf(PLMN.fr, 2) }));
    await near.isDetected(nor({ ...moving, host: mmeOf(PLMN.fr, 2) }));
    await near.isRejected(air({ ...settled, at: PLMN.au }), /takes at least/);
    for (const lab of [near, far]) await untilBehind(lab, "far");

    link.isCut = false;
    await until("screening to be whole", async () => {
      expect((await near.exchange(nor({ ...moving, host: mmeOf(PLMN.fr, 2) }))).isRelayed).toBe(true);
      return near.store.health.enginesBehind().length === 0;
    });
    await expectWhole(near, far);
    await near.passes(pur());
    expect(near.store.health.losses).toBe(0);
  });

  test("a Redis that is emptied meanwhile does not make the others forget it", async () => {
    const { redis, link, near, far } = await twoSites();
    link.isCut = true;
    await untilBehind(near, "far");
    await redis.cli("flushall");
    for (const request of [air, ulr]) await near.exchange(request());
    const later = new StateLab(await openRedis(redis.url), CHECKS);
    await untilBehind(later, "far");
    for (const request of [air, ulr]) await far.exchange(request({ host: mmeOf(PLMN.fr, 2) }));
    await later.isDetected(nor({ host: mmeOf(PLMN.fr, 2) }));
  });

  test("a partner's flood of refused ULRs uses up nobody's room, and is no loss", async () => {
    const { link, near, far } = await twoSites();
    link.isCut = true;
    for (const request of [air, ulr]) await far.exchange(request());
    const bytes = ulr();
    const imsiAt = bytes.indexOf(OURS);
    for (let n = 0; n < MAX_LATE_CHANGES; n++) {
      bytes.write(`2620111${10_000_000 + n}`, imsiAt);
      await far.exchange(bytes, "ingress", { avps: [avp(268, 5001)] });
    }
    expect(far.tally.lostChanges).toBeGreaterThan(0);
    link.isCut = false;
    await expectWhole(near);
    await near.passes(nor());
  });

  test("on a Cluster, only the subscribers of the node that it cannot reach are affected", async () => {
    const { url, nodes } = await startRedisCluster();
    for (const node of nodes) await node.cli("acl", "setuser", "far", ...documentedRules("secret"));
    const [near, far] = [await join(url, "near"), await join(url.replace("//", "//far:secret@"), "far")];
    await nodes[0].cli("acl", "setuser", "far", "off");
    await nodes[0].cli("client", "kill", "user", "far");
    await far.exchange(air());
    await near.isDetected(ulr());
    await until("a refusal", async () => (await near.exchange(nor({ imsi: "262019999990015" }))).action === "reject");
    await nodes[0].cli("acl", "setuser", "far", "on");
    await expectWhole(near);
  });
});

describeWith(["redis"], "after a failover in which both masters took writes", () => {
  test("the engine that comes over last marks its own loss, though another has marked one", async () => {
    const { redis, link, far } = await twoSites();
    await redis.cli("config", "set", "repl-diskless-sync-delay", 0);
    const next = await startRedis({ args: ["--replicaof", "127.0.0.1", `${redis.port}`] });
    await until("the replica", async () => (await next.cli("hlen", "roamwall:{u0}:roll")) === "2");
    await next.cli("replicaof", "no", "one");
    await next.cli("set", "roamwall:{u0}:marker", `1 0123456789abcdef ${Date.now() - 60_000} 0 0`);
    const renewedAt = async () => (await far.store.attendance()).find(({ engine }) => engine === "far").renewedAt;
    const before = await renewedAt();
    await until("a renewal", async () => (await renewedAt()) > before);
    await far.passes(air());
    const writtenAt = Date.now();
    link.leadTo(next.port);
    await until("the loss", () => far.store.health.lostAt >= writtenAt);
  });
});

describeWith(["redis"], "conflicts over one subscriber", () => {
  test("put no engine behind, even when a write never wins", async () => {
    const { far } = await twoSites();
    const { store } = far;
    const write = store.write.bind(store);
    store.write = (imsi, _expected, ...rest) => write(imsi, Buffer.from("stale"), ...rest);
    await far.exchange(air());
    expect(far.tally.writes.failed).toBeGreaterThan(0);
    const leaseOf = async () => (await store.attendance()).find(({ engine }) => engine === "far").leasedUntil;
    const before = await leaseOf();
    await until("the lease to be prolonged", async () => (await leaseOf()) > before + 1000);
  });
});

describeWith(["redis"], "a Redis that can be read and not written", () => {
  const set = (name, bad, good) => [
    (redis) => redis.cli("config", "set", name, bad),
    (redis) => redis.cli("config", "set", name, good),
  ];
  const FAULTS = {
    OOM: set("maxmemory", 1, 0),
    NOREPLICAS: set("min-replicas-to-write", 1, 0),
    READONLY: [(redis) => redis.cli("replicaof", "127.0.0.1", 1), (redis) => redis.cli("replicaof", "no", "one")],
    MISCONF: [
      async (redis) => {
        fs.mkdirSync(`${(await redis.cli("config", "get", "dir")).split("\n")[1]}/dump.rdb`);
        await redis.cli("config", "set", "save", "3600 1");
        await redis.cli("bgsave");
      },
      (redis) => redis.cli("config", "set", "save", ""),
    ],
    "no scripts": ["-eval", "+eval"].map((rule) => (redis) => redis.cli("acl", "setuser", "default", rule)),
    "only its records refused": ["-setex", "+setex"].map(
      (rule) => (redis) => redis.cli("acl", "setuser", "default", rule),
    ),
  };

  test.each(Object.keys(FAULTS))("is down, steadily, and nobody is refused: %s", async (fault) => {
    const [begin, end] = FAULTS[fault];
    const redis = await startRedis();
    const logged = [];
    const note = (_fields, message) => logged.push(message);
    const [one, other] = [
      await join(redis.url, "one", { log: { info: note, warn: note, error() {} }, redisTimeoutMs: 250 }),
      await join(redis.url, "other", { redisTimeoutMs: 250 }),
    ];
    await begin(redis);
    if (fault === "MISCONF") await until("the failed save", () => !one.store.health.up);
    await one.exchange(air());
    await until("the outage to be logged", () => logged.at(-1) === "Redis is not available");
    logged.length = 0;
    expect((await other.exchange(ulr())).isRelayed).toBe(true);
    const commands = async () => Number(/total_commands_processed:(\d+)/.exec(await redis.cli("info", "stats"))[1]);
    const before = await commands();
    await until("many more checks", async () => (await commands()) > before + 60);
    expect([one.store.health.up, logged]).toEqual([false, []]);

    await end(redis);
    await expectWhole(one, other);
    for (const lab of [one, other]) await lab.untilWhole();
    expect((await one.exchange(pur())).findings).toEqual([]);
  });
});

describeWith(["redis"], "an engine that ends", () => {
  /** The same name at two sites. */
  async function twoEngines() {
    const redis = await startRedis();
    const [link, folder] = [await linkTo(redis.port), scratchFolder()];
    const engineAt = (site, url) =>
      startLab(CHECKS, {
        site: { originHost: `{engine}.${site}.${HOME}` },
        flags: ["--redis", url, "--redis-timeout-ms", "750", "--trace-dir", folder],
      });
    const startFar = () => engineAt("lyon", link.url);
    const [near, far] = await Promise.all([engineAt("paris", redis.url), startFar()]);
    const alarms = async () => (await near.status()).alarms.filter(({ alarm }) => alarm.startsWith("State"));
    return {
      link,
      near,
      far,
      startFar,
      alarms,
      untilAlarms: (names) =>
        until(`the alarms "${names}"`, async () => (await alarms()).map(({ alarm }) => alarm).join() === names),
      untilRefusing: () => until("a refusal", async () => (await near.a.resultOf(forged())) === REJECTED),
      state: (...args) =>
        new Promise((done) =>
          execFile(
            process.execPath,
            [BIN, "state", ...args, "-f", near.file, "--redis", redis.url],
            (error, stdout, stderr) => done({ status: error?.code ?? 0, stdout, stderr }),
          ),
        ),
    };
  }
  const LYON = `fw-0.lyon.${HOME}`;

  test("cleanly is no longer waited for", async () => {
    const { far, state, untilRefusing } = await twoEngines();
    far.child.kill("SIGTERM");
    await far.child.exited;
    expect((await state("engines")).stdout).toMatch(/^fw-0\.paris\.\S+ {2}storing\n$/);
    await untilRefusing();
  });

  test("by a kill is named in an alarm, until it is back or its site is retired", async () => {
    const { near, far, startFar, alarms, untilAlarms, untilRefusing, state } = await twoEngines();
    far.child.kill("SIGKILL");
    await untilAlarms("StateIncomplete");
    expect((await alarms())[0].detail).toContain(LYON);
    expect(await near.metrics()).toContain(`roamwall_state_engine_behind{engine="${LYON}"} 1`);
    expect(await near.a.resultOf(forged())).toBe(2001);

    const next = await startFar();
    await untilRefusing();
    expect(await state("retire", "*.lyon.*")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("still reaches Redis"),
    });

    next.child.kill("SIGKILL");
    await untilAlarms("StateIncomplete");
    expect(JSON.parse((await state("engines", "-o", "json")).stdout).engines[0]).toMatchObject({
      engine: LYON,
      standing: "silent",
    });
    expect(await state("retire", "fw-9")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("no engine on the roll"),
    });
    expect((await state("retire", "*.lyon.*")).stdout).toMatch(/^Retired fw-0\.lyon\.\S+\nWarning: .*--lost/);
    await untilRefusing();
    await untilAlarms("");
    expect((await state("retire", "*.lyon.*", "--lost")).stdout).toContain("now recover");
    await untilAlarms("StateLost");
  });

  test("while it owes changes is a loss, though it never reached the roll", async () => {
    const { link, near, far, startFar, untilAlarms } = await twoEngines();
    far.child.kill("SIGTERM");
    await far.child.exited;
    link.isCut = true;
    const unseen = await startFar();
    expect(await unseen.a.resultOf(air())).toBe(2001);
    unseen.child.kill("SIGKILL");
    await unseen.child.exited;
    link.isCut = false;
    await startFar();
    await untilAlarms("StateLost");
    expect(await near.a.resultOf(ulr())).toBe(2001);
  });

  test.each(["its successor finds its note", "it is retired with --lost"])(
    "while it owes changes is a loss, when %s",
    async (how) => {
      const { link, near, far, startFar, untilAlarms, state } = await twoEngines();
      link.isCut = true;
      for (const request of [air, ulr]) expect(await far.a.resultOf(request())).toBe(2001);
      far.child.kill("SIGKILL");
      await far.child.exited;
      link.isCut = false;
      if (how.includes("successor")) await startFar();
      else
        await until("it to be retired", async () =>
          (await state("retire", LYON, "--lost")).stdout.includes("now recover"),
        );
      await untilAlarms("StateLost");
      expect(await near.a.resultOf(nor())).toBe(2001);
    },
  );
});

describeWith(["redis"], "a Redis that has no TIME", () => {
  test("keeps the roll by the engines' clocks", async () => {
    const redis = await startRedis({ args: ["--rename-command", "TIME", ""] });
    const link = await linkTo(redis.port);
    const [near, far] = [await join(redis.url, "near"), await join(link.url, "far")];
    await expectWhole(near, far);
    link.isCut = true;
    await far.exchange(air());
    await near.isDetected(ulr());
  });
});

describeWith(["redis"], "a retired engine", () => {
  const namesOn = async ({ store }) => (await store.attendance()).map(({ engine }) => engine).join();

  test("that comes back brings none with it that stopped meanwhile", async () => {
    const redis = await startRedis();
    const link = await linkTo(redis.port);
    const [near, spare] = [await join(redis.url, "near"), await join(redis.url, "spare")];
    const far = await join(link.url, "far");
    link.isCut = true;
    await untilBehind(near, "far");
    await spare.store.enrolment.leave();
    await near.store.retire(new Set([far.store.member.run]), false);
    expect(await namesOn(near)).toBe("near");
    link.isCut = false;
    await expectWhole(far, near);
    await until("only the two", async () => (await namesOn(near)) === "far,near");
  });

  test("leaves a tombstone even in a full Redis, and only the newest are kept", async () => {
    const redis = await startRedis();
    const { store } = await join(redis.url, "near");
    const operator = await openRedis(redis.url, { redisTimeoutMs: 750 });
    const runs = Array.from({ length: MAX_TOMBSTONES + 3 }, (_, n) => `${n}`.padStart(16, "0"));
    await redis.cli("hset", "roamwall:{u0}:roll", ...runs.flatMap((run) => [run, "1 1 0 dead"]));
    await redis.cli("config", "set", "maxmemory", 1);
    await operator.retire(new Set(runs), false);
    expect(await operator.retired()).toHaveLength(runs.length);
    await redis.cli("config", "set", "maxmemory", 0);
    await until("the oldest to go", async () => (await operator.retired()).length === MAX_TOMBSTONES);
    await untilBehind({ store });
  });
});

describeWith(["redis"], "an engine that stops while Redis refuses writes", () => {
  test.each([true, false])("tries again, and else logs how to retire it (the refusal ends: %s)", async (ends) => {
    const redis = await startRedis();
    const commands = [];
    const log = { info() {}, error() {}, warn: ({ command }) => command && commands.push(command) };
    const { store } = await join(redis.url, "far", { log });
    await redis.cli("config", "set", "min-replicas-to-write", 1);
    // The mend goes on the engine's own connection, so it falls between its first attempt and its second.
    const leaving = store.enrolment.leave();
    const mend = new Request("config", "", asItIs, ["set", "min-replicas-to-write", "0"]);
    if (ends) setImmediate(() => void mend.send(store.connection.client));
    await leaving;
    expect(await redis.cli("hlen", "roamwall:{u0}:roll")).toBe(ends ? "0" : "1");
    expect(commands).toEqual(ends ? [] : ["roamwall state retire far"]);
  });
});

describeWith(["redis"], "an engine that starts with screening disabled", () => {
  test("writes nothing until another keeps state, and is then waited for until it screens", async () => {
    const redis = await startRedis();
    const store = await openRedis(redis.url, { redisTimeoutMs: 750 });
    store.enrolment.name("off");
    const off = new StateLab(store, CHECKS, { screening: "Disabled" });
    const looks = async () => Number(/cmdstat_hgetall:calls=(\d+)/.exec(await redis.cli("info", "commandstats"))?.[1]);
    await until("some looks at the roll", async () => (await looks()) > 2);
    expect(await redis.cli("dbsize")).toBe("0");

    const near = new StateLab(await openRedis(redis.url, { redisTimeoutMs: 750 }), CHECKS);
    await untilBehind(near, "off");
    await off.exchange(air());
    await near.isDetected(ulr());
    off.apply(CHECKS, { screening: "Enforce" });
    await expectWhole(near);
  });
});

describeWith(["redis"], "--require-redis", () => {
  test("lets an engine start only when it can join the roll", async () => {
    const redis = await startRedis({ args: ["--min-replicas-to-write", "1"] });
    const flags = [...patiently(redis.url), "--require-redis"];
    await expect(startLab(CHECKS, { flags })).rejects.toThrow(/exited[^]*--require-redis/);
    await redis.cli("config", "set", "min-replicas-to-write", 0);
    await startLab(CHECKS, { flags });
    expect(await redis.cli("hlen", "roamwall:{u0}:roll")).toBe("1");
  });
});
