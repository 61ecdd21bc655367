import { expect, test } from "vitest";
import { startLab } from "../../support/lab.ts";
import { describeWith } from "../../support/needs.ts";
import { freePort, until } from "../../support/process.ts";
import { patiently, startRedis, untilSubscribed } from "../../support/redis.ts";
import { countermeasure } from "../../support/site.ts";
import { StateLab, openRedis } from "../../support/state.ts";

const GROUPS = ["main", "other"];

/** It knows `port` for the master of each group, and starts no failover of its own. */
async function sentinelOf(port) {
  const config = GROUPS.map((name) => `sentinel monitor ${name} 127.0.0.1 ${port} 9`).join("\n");
  const sentinel = await startRedis({ config, args: ["--sentinel"] });
  const leader = ["127.0.0.1", await freePort(), "a".repeat(40), 1];
  return Object.assign(sentinel, {
    /** As from the Sentinel that led a failover. */
    async learn(name, master) {
      await untilSubscribed(sentinel);
      await sentinel.cli("publish", "__sentinel__:hello", [...leader, name, "127.0.0.1", master.port, 1].join());
      expect(await sentinel.cli("sentinel", "get-master-addr-by-name", name)).toBe(`127.0.0.1\n${master.port}`);
    },
  });
}

const readsOf = async (redis) => Number(/mget:calls=(\d+)/.exec(await redis.cli("info", "commandstats"))?.[1] ?? 0);

async function engineOn(...sentinels) {
  const url = `redis+sentinel://${sentinels.map(({ port }) => `127.0.0.1:${port}`).join()}/main`;
  return startLab([countermeasure("PreviousLocation")], { flags: patiently(url) });
}

describeWith(["redis"], "a Sentinel that is out of date", () => {
  test.each([
    ["is gone", async () => freePort()],
    ["is now a replica", async () => (await startRedis({ args: ["--replicaof", "127.0.0.1", "1"] })).port],
    ["takes no writes", async () => (await startRedis({ args: ["--min-replicas-to-write", "1"] })).port],
  ])("is passed over when the master that it names %s", async (_title, stalePort) => {
    const master = await startRedis();
    const ports = [(await sentinelOf(await stalePort())).port, (await sentinelOf(master.port)).port];
    const url = `redis+sentinel://${ports.map((port) => `127.0.0.1:${port}`).join()}/main`;
    const lab = new StateLab(await openRedis(url, { redisTimeoutMs: 500 }), [countermeasure("PreviousLocation")]);
    await until("the true master", async () => (await master.cli("exists", "roamwall:{u0}:roll")) === "1");
    await lab.untilWhole();
  });
});

describeWith(["redis"], "a switch that Sentinel announces", () => {
  test.each([
    ["to the master in use", "main"],
    ["of another group", "other"],
  ])("%s does not interrupt screening", async (_title, name) => {
    const [master, stranger] = [await startRedis(), await startRedis()];
    const late = await sentinelOf(await freePort());
    const { child } = await engineOn(await sentinelOf(master.port), late);
    await late.learn(name, name === "main" ? master : stranger);
    const reads = await readsOf(master);
    await until("two more checks", async () => (await readsOf(master)) >= reads + 2);
    expect(child.said()).not.toContain("Redis is not available");
  });

  test("to another master is followed though the old one still answers, also after the Sentinel's restart", async () => {
    const [old, master] = [await startRedis(), await startRedis()];
    const sentinel = await sentinelOf(old.port);
    const { child } = await engineOn(sentinel);
    await untilSubscribed(sentinel);
    await sentinel.restart();
    await sentinel.learn("main", master);
    await until("a read from the new master", () => readsOf(master));
    expect(child.said()).toContain("Sentinel has named another master");
    await untilSubscribed(sentinel);
  });
});
