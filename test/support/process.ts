import { type SpawnOptions, type SpawnSyncOptions, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const BIN = path.join(ROOT, "dist/cli/main.js");

/** Runs the built executable to its end. */
export const roamwall = (args: string[], options: Omit<SpawnSyncOptions, "encoding"> = {}) =>
  spawnSync(process.execPath, [BIN, ...args], { maxBuffer: 1 << 28, encoding: "utf8", ...options });

/** Takes what is to be undone at the end. */
export type CleanUp = (undo: () => void | Promise<void>) => void;

/** Starts a process that `cleanUp` kills: by default when the test ends. `said()` is the tail of its output. */
export function start(
  command: string,
  args: string[],
  { cleanUp = onTestFinished, ...options }: SpawnOptions & { cleanUp?: CleanUp } = {},
) {
  const child = spawn(command, args, options);
  const exited = once(child, "exit");
  let output = "";
  for (const stream of [child.stdout, child.stderr])
    stream?.on("data", (data) => (output = (output + String(data)).slice(-1e6)));
  cleanUp(async () => {
    child.kill("SIGKILL");
    await exited;
  });
  return Object.assign(child, { exited, said: () => output });
}

export function scratchFolder(cleanUp: CleanUp = onTestFinished) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "roamwall-"));
  cleanUp(() => fs.rmSync(folder, { recursive: true, force: true }));
  return folder;
}

const PORTS_PER_WORKER = 5000;
const FIRST_PORT = 10_000 + (Number(process.env.VITEST_POOL_ID ?? 0) % 4) * PORTS_PER_WORKER;
let portsTried = Math.floor(Math.random() * PORTS_PER_WORKER);

/**
 * A free loopback port below the ephemeral range, where no outgoing connection can take it first. Each worker counts
 * through ports of its own, since a port seems free until the process that is given it has started.
 */
export async function freePort() {
  for (;;) {
    const port = FIRST_PORT + (portsTried++ % PORTS_PER_WORKER);
    const server = net.createServer().listen(port, "127.0.0.1");
    if (!(await once(server, "listening").catch(() => false))) continue;
    await new Promise((closed) => server.close(closed));
    return port;
  }
}

/** Waits for a truthy result, and returns it. The deadline only catches a hang. */
export async function until<Result>(what: string, holds: () => Result | Promise<Result>, deadlineMs = 60_000) {
  for (const end = process.uptime() + deadlineMs / 1000; process.uptime() < end; await sleep(20)) {
    const result = await holds();
    if (result) return result;
  }
  throw new Error(`timed out waiting for ${what}`);
}
