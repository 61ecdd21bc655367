import { setTimeout as sleep } from "node:timers/promises";
import { type CleanUp, until } from "../test/support/process.ts";
import { Load, type LoadOptions } from "./load.ts";
import { type Relay, cpuSeconds, residentMb, scoped } from "./relays.ts";
import type { Store } from "./stores.ts";

const WARM_UP_MS = 2000;
const SETTLING_MS = 300;
const MEASURED_MS = 2000;

export const RUNS = Number(process.env["BENCH_RUNS"] ?? 3);

export interface Run {
  readonly perSecond: number;
  readonly perCpuSecond: number;
  /** The part of that CPU which Redis used. */
  readonly storeShare: number;
  readonly p99Ms: number;
  readonly longestMs: number;
  readonly refused: number;
  readonly peakMb: number;
}

export interface RunOptions extends LoadOptions {
  /** What happens in the measured time. */
  readonly during?: () => Promise<unknown>;
}

export async function warmUp(relay: Relay, options: LoadOptions, cleanUp: CleanUp): Promise<Load> {
  const load = new Load(options);
  await load.start(relay, cleanUp);
  await sleep(WARM_UP_MS);
  return load;
}

export const run = async (relay: Relay, options: RunOptions, cleanUp: CleanUp): Promise<Run> =>
  sample(relay, await warmUp(relay, options, cleanUp), options.during);

export async function sample(
  relay: Relay,
  load: Load,
  during: RunOptions["during"] = () => sleep(MEASURED_MS),
): Promise<Run> {
  load.latency.reset();
  const store = { pids: relay.pids.slice(1) };
  const before = { answered: load.answered, cpu: cpuSeconds(relay), store: cpuSeconds(store), time: performance.now() };
  await during();
  const [answered, cpu] = [load.answered - before.answered, cpuSeconds(relay) - before.cpu];
  return {
    perSecond: (answered * 1000) / (performance.now() - before.time),
    perCpuSecond: answered / cpu,
    storeShare: (cpuSeconds(store) - before.store) / cpu,
    p99Ms: load.latency.percentile(99) / 1000,
    longestMs: load.latency.max / 1000,
    refused: load.refused,
    peakMb: residentMb(relay, "VmHWM"),
  };
}

/** Warms a relay up with so many `journeys`, and gives a way to measure it for a moment. Its load is paused between those. */
export async function standingBy(
  relay: Relay,
  options: LoadOptions,
  cleanUp: CleanUp,
  journeys = options.subscribers,
): Promise<() => Promise<Run>> {
  const load = await warmUp(relay, options, cleanUp);
  await until("the relay to be warm", () => load.begun > journeys, 600_000);
  await load.pause();
  return async () => {
    load.resume();
    await sleep(SETTLING_MS);
    const figures = await sample(relay, load);
    await load.pause();
    return figures;
  };
}

/** Each rival's figures from `RUNS` rounds. They take turns, so that the machine's own changes of speed fall on all. */
export async function inTurns<Name extends string, Figures>(
  what: string,
  rivals: Record<Name, () => Promise<Figures>>,
): Promise<Record<Name, Figures[]>> {
  const turns = Object.entries<() => Promise<Figures>>(rivals).map(([name, once]) => ({
    name,
    once,
    runs: [] as Figures[],
  }));
  for (let count = 1; count <= RUNS; count++) {
    console.error(`${what}, run ${count} of ${RUNS}`);
    for (const { once, runs } of turns) runs.push(await once());
  }
  return Object.fromEntries(turns.map(({ name, runs }) => [name, runs])) as Record<Name, Figures[]>;
}

export const middleOf = (values: readonly number[]): number =>
  values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;

/** Each figure's median, but for `refused`, which is the most in any run. */
export function medians<Figures extends Record<keyof Figures, number>>(runs: readonly Figures[]): Figures {
  const names = Object.keys(runs[0] ?? {}) as (keyof Figures)[];
  const pick = (name: keyof Figures) => {
    const values = runs.map((each) => each[name]);
    return name === "refused" ? Math.max(...values) : middleOf(values);
  };
  return Object.fromEntries(names.map((name) => [name, pick(name)])) as unknown as Figures;
}

export const medianOf = async <Figures extends Record<keyof Figures, number>>(
  what: string,
  once: () => Promise<Figures>,
): Promise<Figures> => medians((await inTurns(what, { once })).once);

/** What was measured, the figure, and how it compares. */
export type Row = readonly [what: string, figure: string, comparison?: string];

export async function forBothStores(part: (store: Store, cleanUp: CleanUp) => Promise<Row[]>): Promise<Row[]> {
  const rows: Row[] = [];
  for (const store of ["memory", "redis"] as const) rows.push(...(await scoped((cleanUp) => part(store, cleanUp))));
  return rows;
}

export const whole = (value: number): string => Math.round(value).toLocaleString("en");
const ratio = (value: number): string => value.toFixed(value < 2 ? 2 : 1);
export const times = (value: number): string => `${ratio(value)} times`;

type Rate = Pick<Run, "perCpuSecond" | "perSecond" | "refused">;

/** What a relay carries: the median for its CPU, and the range in a second. */
export function carried(runs: readonly Rate[]): string {
  const { perCpuSecond, refused } = medians(runs);
  const rates = runs.map(({ perSecond }) => perSecond);
  const range = `${whole(Math.min(...rates))} to ${whole(Math.max(...rates))}`;
  return `${whole(perCpuSecond)} per CPU-second, ${range} a second, ${refused} refused`;
}

/** One relay's rate for its CPU against another's, round by round. */
export function against(own: readonly Rate[], other: readonly Rate[], whose: string): string {
  const ratios = own.map(({ perCpuSecond }, round) => perCpuSecond / (other[round]?.perCpuSecond ?? NaN));
  return `${ratio(Math.min(...ratios))} to ${times(Math.max(...ratios))} ${whose} (median ${ratio(middleOf(ratios))})`;
}
