import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { type CleanUp, freePort, scratchFolder, start, until } from "../test/support/process.ts";

export const STORES = {
  memory: "state in memory",
  redis: "state in Redis",
  sentinel: "state in Redis with a replica and Sentinel",
  cluster: "state in a Cluster of three primaries",
};
export type Store = keyof typeof STORES;

export interface RunningStore {
  readonly url: string;
  readonly pids: readonly number[];
}

interface Server {
  readonly port: number;
  readonly pid: number;
}

export const isListening = (port: number): boolean => execFileSync("ss", ["-Hltn", `sport = :${port}`]).length > 0;

const cli = (...args: string[]): string => execFileSync("redis-cli", args, { encoding: "utf8" });
const addressOf = ({ port }: Server): string => `127.0.0.1:${port}`;
const untilSays = ({ port }: Server, command: string, words: string) =>
  until(`Redis to say ${words}`, () => cli("-p", `${port}`, ...command.split(" ")).includes(words));

export async function startServer(cleanUp: CleanUp, settings = "", ...flags: string[]): Promise<Server> {
  const [folder, port] = [scratchFolder(cleanUp), await freePort()];
  const file = path.join(folder, "redis.conf");
  fs.writeFileSync(file, `bind 127.0.0.1\nport ${port}\nsave ""\nrepl-diskless-sync-delay 0\n${settings}`);
  const { pid = 0 } = start("redis-server", [file, ...flags], { cleanUp, cwd: folder });
  await until("Redis", () => isListening(port));
  return { port, pid };
}

async function startSentinel(cleanUp: CleanUp) {
  const primary = await startServer(cleanUp);
  const replica = await startServer(cleanUp, `replicaof 127.0.0.1 ${primary.port}`);
  await untilSays(replica, "info replication", "master_link_status:up");
  const sentinel = await startServer(cleanUp, `sentinel monitor main 127.0.0.1 ${primary.port} 1`, "--sentinel");
  return { url: `redis+sentinel://${addressOf(sentinel)}/main`, pids: [primary.pid, replica.pid, sentinel.pid] };
}

async function startCluster(cleanUp: CleanUp) {
  const primaries = [];
  while (primaries.length < 3)
    primaries.push(await startServer(cleanUp, `cluster-enabled yes\ncluster-port ${await freePort()}`));
  cli("--cluster", "create", ...primaries.map(addressOf), "--cluster-yes");
  for (const each of primaries) await untilSays(each, "cluster info", "cluster_state:ok");
  return { url: `redis+cluster://${primaries.map(addressOf).join()}`, pids: primaries.map(({ pid }) => pid) };
}

/** Undefined for state in memory. */
export async function startStore(store: Store, cleanUp: CleanUp): Promise<RunningStore | undefined> {
  if (store === "memory") return undefined;
  if (store === "sentinel") return startSentinel(cleanUp);
  if (store === "cluster") return startCluster(cleanUp);
  const server = await startServer(cleanUp);
  return { url: `redis://${addressOf(server)}`, pids: [server.pid] };
}
