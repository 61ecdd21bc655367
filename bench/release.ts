// Today's build beside the last release, closely enough to tell a few percent on a host whose speed is never steady.
import path from "node:path";
import { RELEASES } from "../test/support/components.ts";
import { BIN, type CleanUp, ROOT } from "../test/support/process.ts";
import { type Hiding, withHiding } from "./hiding.ts";
import { Load } from "./load.ts";
import { type Row, forBothStores, middleOf, whole } from "./measure.ts";
import { cpuSeconds, scoped, startEngine } from "./relays.ts";
import { SMALL } from "./site.ts";
import { STORES, type Store } from "./stores.ts";

const SECONDS_PER_STORE = Number(process.env["BENCH_SECONDS"] ?? 100);
const LEAST_PAIRS = 3;
const TURNS = 50;
const TRANSACTIONS_PER_TURN = 4000;
/** Few enough for every one to have a record by the time that V8 has compiled the engine. */
const SIZE = { ...SMALL, subscribers: 25_000 };
const WARM_UP_TRANSACTIONS = 160_000;

const { name = "", root = "" } = RELEASES.at(-1) ?? {};
const RELEASED_BIN = path.join(root, path.relative(ROOT, BIN));

async function warmEngine(bin: string, hiding: Hiding, store: Store, cleanUp: CleanUp) {
  const { snapshot, env, load: options } = withHiding(hiding, SIZE);
  const relay = await startEngine(snapshot, store, cleanUp, { bin, env });
  const load = new Load(options);
  await load.start(relay, cleanUp);
  await load.pause(WARM_UP_TRANSACTIONS);
  return { relay, load };
}

/** The transactions a CPU-second of a new engine of each build. They take turns, in this order. */
const ratesOf = (bins: readonly string[], hiding: Hiding, store: Store): Promise<number[]> =>
  scoped(async (cleanUp) => {
    const engines = await Promise.all(bins.map((bin) => warmEngine(bin, hiding, store, cleanUp)));
    // An engine also pays for what it puts off until the other's turn.
    const rates = engines.map(({ relay, load }) => {
      const [answered, cpu] = [load.answered, cpuSeconds(relay)];
      return () => (load.answered - answered) / (cpuSeconds(relay) - cpu);
    });
    for (let turn = 0; turn < TURNS; turn++) {
      for (const { load } of engines) await load.pause(TRANSACTIONS_PER_TURN);
    }
    if (engines.some(({ load }) => load.refused > 0)) throw new Error("an engine refused some of the honest load");
    return rates.map((rate) => rate());
  });

/** Student's t for 95%, by its degrees of freedom. Beyond the table, the last is a little too wide. */
const T_95 = [NaN, 12.71, 4.3, 3.18, 2.78, 2.57, 2.45, 2.36, 2.31, 2.26, 2.23, 2.2, 2.18, 2.16, 2.14, 2.13];

/** The geometric mean, and its confidence interval. */
function estimate(ratios: readonly number[]): string {
  const logs = ratios.map(Math.log);
  const mean = logs.reduce((sum, each) => sum + each) / logs.length;
  const variance = logs.reduce((sum, each) => sum + (each - mean) ** 2, 0) / (logs.length - 1);
  const margin = (T_95[Math.min(logs.length, T_95.length) - 1] ?? NaN) * Math.sqrt(variance / logs.length);
  const [figure, low, high] = [mean, mean - margin, mean + margin].map((log) => Math.exp(log).toFixed(3));
  return `${figure} times ${name}'s (95%: ${low} to ${high}, from ${logs.length} pairs)`;
}

/** Two processes of one build can differ for as long as they live, so each pair is one observation. */
const beside = (hiding: Hiding, what: string) => (): Promise<Row[]> =>
  forBothStores(async (store) => {
    const [own, ratios]: [number[], number[]] = [[], []];
    const end = performance.now() + SECONDS_PER_STORE * 1000;
    while (ratios.length < LEAST_PAIRS || performance.now() < end) {
      const inOrder = <Each>(pair: Each[]) => (ratios.length % 2 === 0 ? pair : pair.toReversed());
      const [today = NaN, released = NaN] = inOrder(await ratesOf(inOrder([BIN, RELEASED_BIN]), hiding, store));
      own.push(today);
      ratios.push(today / released);
      console.error(`${what}, ${STORES[store]}, pair ${ratios.length}: ${(today / released).toFixed(3)}`);
    }
    return [[`${what}, ${STORES[store]}`, `${whole(middleOf(own))} per CPU-second`, estimate(ratios)]];
  });

export const release = beside("keyless", "Today's build");
export const releaseHiding = beside("on", "Today's build with topology hiding");
