// Real redis-server processes on free loopback ports: alone, behind Sentinel, and as a Cluster.
import { execFile } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { promisify } from "node:util";
import { expect, onTestFinished } from "vitest";
import { ROOT, freePort, scratchFolder, start, until } from "./process.ts";

const run = promisify(execFile);

/**
 * `args` are added to the server's, or made from its port. `cliArgs` are added to those of `cli`, which resolves to
 * what redis-cli printed. `config` is the text of a configuration file.
 */
export async function startRedis({ args = [], cliArgs = [], config = "", cleanUp = onTestFinished } = {}) {
  const port = await freePort();
  const folder = scratchFolder(cleanUp);
  const file = path.join(folder, "redis.conf");
  fs.writeFileSync(file, config);
  const own = ["--bind", "127.0.0.1", "--port", `${port}`, "--save", "", "--dir", folder];
  const extra = typeof args === "function" ? args(port) : args;
  let server;
  const redis = {
    port,
    url: `redis://127.0.0.1:${port}`,
    cli: async (...command) =>
      (
        await run("redis-cli", ["-p", `${port}`, ...cliArgs, ...command.map(String)], { maxBuffer: 1 << 26 })
      ).stdout.trim(),
    async kill() {
      server.kill("SIGKILL");
      await server.exited;
    },
    freeze: () => server.kill("SIGSTOP"),
    thaw: () => server.kill("SIGCONT"),
    /** Empty, unless it was told to SAVE. */
    async restart({ hasStarted = /Ready to accept connections|Sentinel ID is/ } = {}) {
      if (server !== undefined) await redis.kill();
      server = start("redis-server", [file, ...own, ...extra], { cleanUp });
      await until("redis-server to start", () => {
        if (server.exitCode !== null) throw new Error(`redis-server exited: ${server.said()}`);
        return hasStarted.test(server.said());
      });
    },
  };
  await redis.restart();
  return redis;
}

/** An engine's flags for this Redis, with a deadline that a busy machine does not trip. */
export const patiently = (url) => ["--redis", url, "--redis-timeout-ms", "30000"];

/** Waits until a master's replica has all that was written. */
export const untilReplicated = (master) =>
  until("the replica", async () =>
    /state=online,offset=(\d+),.*master_repl_offset:\1\s/s.test(await master.cli("info", "replication")),
  );

/** Waits until exactly one client listens to a Sentinel's announcements. */
export const untilSubscribed = (sentinel) =>
  until(
    "one subscriber",
    async () => (await sentinel.cli("client", "list", "type", "pubsub")).match(/^id=/gm)?.length === 1,
  );

/** A master, its replica and one Sentinel, which is ready to fail over. */
export async function startSentinel({ password, sentinelPassword, cleanUp = onTestFinished } = {}) {
  const login = (secret) => (secret ? ["--no-auth-warning", "-a", secret] : []);
  const args = ["--repl-diskless-sync-delay", "0", ...(password ? ["--requirepass", password] : [])];
  const master = await startRedis({ args, cliArgs: login(password), cleanUp });
  const following = ["--replicaof", "127.0.0.1", `${master.port}`, ...(password ? ["--masterauth", password] : [])];
  const replica = await startRedis({ args: [...args, ...following], cliArgs: login(password), cleanUp });
  await untilReplicated(master);
  const config = [
    `sentinel monitor main 127.0.0.1 ${master.port} 1`,
    "sentinel down-after-milliseconds main 1000",
    "sentinel failover-timeout main 3000",
    password && `sentinel auth-pass main ${password}`,
    sentinelPassword && `requirepass ${sentinelPassword}`,
  ].filter(Boolean);
  const options = { config: config.join("\n"), args: ["--sentinel"], cliArgs: login(sentinelPassword), cleanUp };
  const sentinel = await startRedis(options);
  await until("Sentinel to know the replica", async () =>
    /master-link-status\nok/.test(await sentinel.cli("sentinel", "replicas", "main")),
  );
  return { url: `redis+sentinel://127.0.0.1:${sentinel.port}/main`, master, replica, sentinel };
}

/**
 * Three masters with equal shares of the slots. Each serves its own while another is away. `addReplica(master)` resolves
 * to one that has caught up.
 */
export async function startRedisCluster({ cleanUp = onTestFinished } = {}) {
  const nodes = [];
  const untilServing = (node) =>
    until("the Cluster", async () => /state:ok\s+\w+_assigned:16384/.test(await node.cli("cluster", "info")));
  async function join() {
    const bus = await freePort();
    const config = "cluster-enabled yes\ncluster-require-full-coverage no\nrepl-diskless-sync-delay 0";
    const node = await startRedis({ config, args: ["--cluster-port", `${bus}`], cleanUp });
    for (const other of nodes) await other.cli("cluster", "meet", "127.0.0.1", node.port, bus);
    return node;
  }
  /** A master with no slots yet. */
  async function addMaster() {
    const node = await join();
    await untilServing(node);
    const id = await node.cli("cluster", "myid");
    for (const other of nodes)
      await until("the handshake", async () => (await other.cli("cluster", "nodes")).includes(id));
    nodes.push(node);
    return node;
  }
  async function addReplica(master) {
    const [replica, id] = [await join(), await master.cli("cluster", "myid")];
    // It can take over only the slots that it has heard of.
    await untilServing(replica);
    await until("the replica", async () => (await replica.cli("cluster", "replicate", id)) === "OK");
    await untilReplicated(master);
    return replica;
  }

  for (let index = 0; index < 3; index++) {
    const node = await join();
    const boundary = (nth) => Math.round((nth * 16384) / 3);
    await node.cli("cluster", "addslotsrange", boundary(index), boundary(index + 1) - 1);
    nodes.push(node);
  }
  for (const node of nodes) await untilServing(node);
  return {
    url: `redis+cluster://${nodes.map(({ port }) => `127.0.0.1:${port}`).join()}`,
    nodes,
    addMaster,
    addReplica,
  };
}

/** Opens the slot of `tag`, as a reshard does. `move` takes keys across, and `finish` takes the rest. */
export async function startMoving(tag, from, to) {
  const slot = await from.cli("cluster", "keyslot", `{${tag}}`);
  const [fromId, toId] = await Promise.all([from, to].map((node) => node.cli("cluster", "myid")));
  expect(await to.cli("cluster", "setslot", slot, "importing", fromId)).toBe("OK");
  expect(await from.cli("cluster", "setslot", slot, "migrating", toId)).toBe("OK");
  const keysOn = async (node) => (await node.cli("cluster", "getkeysinslot", slot, 100_000)).match(/\S+/g) ?? [];
  const move = async (...keys) =>
    expect(await from.cli("migrate", "127.0.0.1", to.port, "", 0, 30_000, "keys", ...keys)).toBe("OK");
  return {
    keysOn,
    move,
    async finish() {
      const rest = await keysOn(from);
      if (rest.length > 0) await move(...rest);
      for (const node of [to, from]) await node.cli("cluster", "setslot", slot, "node", toId);
    },
  };
}

/** The rules of the ACL user that the manual gives, with this password. */
export const documentedRules = (password) =>
  /^user roamwall (.*)/m
    .exec(fs.readFileSync(path.join(ROOT, "docs/state.md"), "utf8"))[1]
    .replace("PASSWORD", password)
    .split(" ");
