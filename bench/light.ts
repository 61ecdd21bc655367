// Relays under ./light-load.c, whose own cost and pauses are too small to show in their figures.
import { execFile, execFileSync } from "node:child_process";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { type CleanUp, ROOT, scratchFolder } from "../test/support/process.ts";
import { PACED } from "./engine.ts";
import { type Row, type Run, against, carried, inTurns, medians, times, whole } from "./measure.ts";
import { type Relay, cpuSeconds, scoped, snapshotOf, startEngine, startFreeDiameter, startGoRelay } from "./relays.ts";
import { SMALL, benchSite } from "./site.ts";
import { STORES, type Store } from "./stores.ts";

const SECONDS = 3;
/** The generator's handshake and warm-up. */
const LEAD_IN_MS = 3000;

type Start = (cleanUp: CleanUp) => Promise<Relay>;
type LightRun = Pick<Run, "perSecond" | "perCpuSecond" | "storeShare" | "p99Ms" | "refused"> & {
  readonly p50Ms: number;
};

/** One run through a relay that is started for it. */
export const through =
  (start: Start, { window = 256, perSecond = 0 } = {}) =>
  (): Promise<LightRun> =>
    scoped(async (cleanUp) => {
      const program = path.join(scratchFolder(cleanUp), "light-load");
      execFileSync("gcc", ["-O2", "-o", program, path.join(ROOT, "bench/light-load.c")]);
      const { port, pids } = await start(cleanUp);
      const args = [port, SECONDS, window, perSecond, SMALL.subscribers, ...pids].map(String);
      const cpu = () => ({ all: cpuSeconds({ pids }), store: cpuSeconds({ pids: pids.slice(1) }) });
      const [{ stdout }, before] = await Promise.all([promisify(execFile)(program, args), sleep(LEAD_IN_MS).then(cpu)]);
      const { all, store } = cpu();
      return { ...(JSON.parse(stdout) as LightRun), storeShare: (store - before.store) / (all - before.all) };
    });

const engine =
  (store: Store): Start =>
  (cleanUp) =>
    startEngine(snapshotOf(benchSite(SMALL)), store, cleanUp);

export async function peers(): Promise<Row[]> {
  const { go, memory, redis, narrow, wide } = await inTurns("the light load", {
    memory: through(engine("memory")),
    go: through(startGoRelay),
    redis: through(engine("redis")),
    narrow: through(startFreeDiameter, { window: 32 }),
    wide: through(startFreeDiameter),
  });
  const free = medians(narrow).perCpuSecond > medians(wide).perCpuSecond ? narrow : wide;
  const compared = (runs: LightRun[]) =>
    `${against(runs, go, "go-diameter's")}; ${against(runs, free, "freeDiameter's")}`;
  return [
    ["Light load: freeDiameter, no screening", carried(free)],
    ["Light load: go-diameter, no screening", carried(go)],
    [`Light load: Roamwall, ${STORES.memory}`, carried(memory), compared(memory)],
    [`Light load: Roamwall, ${STORES.redis}`, carried(redis), compared(redis)],
    ["The part of that CPU which Redis uses", `${whole(100 * medians(redis).storeShare)}%`],
  ];
}

export async function latency(): Promise<Row[]> {
  const runs = await inTurns("round trips", {
    peer: through(startFreeDiameter, PACED),
    own: through(engine("redis"), PACED),
  });
  const [peer, own] = [medians(runs.peer), medians(runs.own)];
  const waits = ({ p50Ms, p99Ms, refused }: LightRun) =>
    `median ${p50Ms.toFixed(2)} ms, 99th percentile ${p99Ms.toFixed(2)} ms, ${refused} refused`;
  return [
    ["Round trip at 5,000 a second: freeDiameter", waits(peer)],
    [`The same: Roamwall, ${STORES.redis}`, waits(own), `${times(own.p99Ms / peer.p99Ms)} its 99th percentile`],
  ];
}
