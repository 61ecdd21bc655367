// What it costs to have Redis far away, as in another data centre.
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Redis } from "ioredis";
import { Message } from "../engine/wire/message.ts";
import { Command } from "../engine/wire/protocol.ts";
import { type CleanUp, ROOT, freePort, start, until } from "../test/support/process.ts";
import { loadOf } from "./engine.ts";
import { type Row, carried, inTurns, middleOf, standingBy, warmUp, whole } from "./measure.ts";
import { type RunningEngine, scoped, snapshotOf, startEngine } from "./relays.ts";
import { SMALL, benchSite } from "./site.ts";
import { isListening, startServer } from "./stores.ts";
import type { Template } from "./traffic.ts";

const ROUND_TRIPS_MS = [0, 10, 30];
const WINDOWS = [256, 2048];
const PACED = { perSecond: 2000, window: 512 };
const TIMED_MS = 8000;
const PINGS = 51;

const [AIR, ULR] = [Command.AuthenticationInformation, Command.UpdateLocation];
/** The transactions of the mixed load, by whether their request comes from abroad. */
const KINDS: [what: string, isIngress: boolean, ...commands: number[]][] = [
  ["An outbound roamer's AIR", true, AIR],
  ["Their ULR", true, ULR],
  ["Their attach, which is both", true, AIR, ULR],
  ["Their NOR", true, Command.Notify],
  ["Their PUR", true, Command.PurgeUe],
  ["A visitor's AIR", false, AIR],
  ["Their ULR", false, ULR],
  ["Their attach, which is both", false, AIR, ULR],
  ["Their IDR", true, Command.InsertSubscriberData],
  ["Their CLR", true, Command.CancelLocation],
];

/** The proxy's CPU is not counted. */
async function engineAt(roundTripMs: number, cleanUp: CleanUp) {
  const [redis, port] = [await startServer(cleanUp), await freePort()];
  const args = [path.join(ROOT, "bench/delay.ts"), port, redis.port, roundTripMs].map(String);
  start(process.execPath, [...process.execArgv, ...args], { cleanUp, stdio: "inherit" });
  await until("the proxy", () => isListening(port));
  const url = `redis://127.0.0.1:${port}`;
  return { url, engine: await startEngine(snapshotOf(benchSite(SMALL)), { url, pids: [redis.pid] }, cleanUp) };
}

async function pingMs(url: string): Promise<number> {
  const [client, waits] = [new Redis(url), [] as number[]];
  while (waits.length < PINGS) {
    const sentAt = performance.now();
    await client.ping();
    waits.push(performance.now() - sentAt);
  }
  client.disconnect();
  return middleOf(waits);
}

/** An engine that gives up on Redis relays without it, and would seem faster for that. */
async function failedCalls({ admin }: RunningEngine): Promise<number> {
  const metrics = await (await fetch(`http://127.0.0.1:${admin}/metrics`)).text();
  const counts = [...metrics.matchAll(/^roamwall_state_operations_total\{.*result="(\w+)".*\} (\d+)$/gm)];
  if (counts.length === 0) throw new Error("the engine has no count of its calls to Redis");
  return counts.reduce((sum, [, result, count]) => sum + (result === "ok" ? 0 : Number(count)), 0);
}

/** The median of a PING through the proxy, and then of each of the `KINDS`. */
const waitsMs = (roundTripMs: number): Promise<number[]> =>
  scoped(async (cleanUp) => {
    console.error(`round trips, with Redis ${roundTripMs} ms away`);
    const { url, engine } = await engineAt(roundTripMs, cleanUp);
    const waits: [Template, number][] = [];
    const timed = (template: Template, microseconds: number) => waits.push([template, microseconds / 1000]);
    const load = await warmUp(engine, { ...loadOf(SMALL), ...PACED, timed }, cleanUp);
    waits.length = 0;
    const [ping] = await Promise.all([pingMs(url), sleep(TIMED_MS)]);
    await load.pause();
    if (load.refused + (await failedCalls(engine)) > 0) throw new Error("a request or a call to Redis failed");
    const median = (isIngress: boolean, command: number) =>
      middleOf(
        waits
          .filter(([each]) => each.isIngress === isIngress && new Message(each.request).commandCode === command)
          .map(([, ms]) => ms),
      );
    const sums = KINDS.map(([, isIngress, ...commands]) =>
      commands.reduce((sum, each) => sum + median(isIngress, each), 0),
    );
    return [ping, ...sums];
  });

async function latency(): Promise<Row[]> {
  const columns: number[][] = [];
  for (const roundTripMs of ROUND_TRIPS_MS) columns.push(await waitsMs(roundTripMs));
  return ["A PING through the proxy", ...KINDS.map(([what]) => what)].map((what, row) => {
    const [near = NaN, ...far] = columns.map((column) => column[row] ?? NaN);
    const added = far.map((ms, n) => `${(ms - near).toFixed(1)} ms more at ${ROUND_TRIPS_MS[n + 1]}`);
    return [what, `${near.toFixed(1)} ms with no delay`, added.join(", ")];
  });
}

const throughput = (window: number): Promise<Row[]> =>
  scoped(async (cleanUp) => {
    const rivals = [];
    for (const roundTripMs of ROUND_TRIPS_MS) {
      const { engine } = await engineAt(roundTripMs, cleanUp);
      const once = await standingBy(engine, { ...loadOf(SMALL), window }, cleanUp, 0);
      rivals.push({ what: `Redis ${roundTripMs} ms away, ${whole(window)} requests pending`, engine, once });
    }
    const runs = await inTurns(`${window} pending`, Object.fromEntries(rivals.map(({ what, once }) => [what, once])));
    return Promise.all(
      rivals.map(async ({ what, engine }): Promise<Row> => [
        what,
        carried(runs[what] ?? []),
        `${await failedCalls(engine)} calls to Redis failed`,
      ]),
    );
  });

export async function distance(): Promise<Row[]> {
  const rows = await latency();
  for (const window of WINDOWS) rows.push(...(await throughput(window)));
  return rows;
}
