// Where an engine's own time goes under the light load, by V8's sampling profiler.
import fs from "node:fs";
import type { Profiler, Runtime } from "node:inspector";
import { SourceMap, type SourceMapPayload } from "node:module";
import path from "node:path";
import { ROOT, scratchFolder } from "../test/support/process.ts";
import { through } from "./light.ts";
import { type Row, forBothStores, whole } from "./measure.ts";
import { snapshotOf, startEngine } from "./relays.ts";
import { SMALL, benchSite } from "./site.ts";
import { STORES } from "./stores.ts";

const LINKED = "dist/cli/engine/run.js";
const SOCKETS = "sockets and the event loop";
const COLLECTOR = "garbage collection";
/** By the folder of engine/. */
const AREAS = {
  [SOCKETS]: /\/engine\/(links|sockets)\//,
  "indexing and copying messages": /\/engine\/wire\//,
  "routing, transactions and their counts": /\/engine\/(relay|hiding)\//,
  "the checks": /\/engine\/(countermeasures|pipeline|inspection|rates|geography)\//,
  learning: /\/engine\/learning\//,
  "finding, decoding and storing records": /\/engine\/state\/|\/ioredis\//,
};

/** The module that a function came from. */
function sourceOf({ url, lineNumber, columnNumber }: Runtime.CallFrame, linked: SourceMap): string {
  if (!url.endsWith(LINKED)) return url;
  const entry = linked.findEntry(lineNumber, columnNumber);
  return "originalSource" in entry ? new URL(entry.originalSource as string, url).href : url;
}

/** A function of Node's own counts for the area that called it. The first half of the run is its warm-up. */
function sharesOf({ nodes, samples = [] }: Profiler.Profile): [area: string, percent: number][] {
  const linked = new SourceMap(
    JSON.parse(fs.readFileSync(path.join(ROOT, `${LINKED}.map`), "utf8")) as SourceMapPayload,
  );
  const areas = new Map<number, string | undefined>();
  for (const { id, callFrame, children = [] } of nodes) {
    const { functionName } = callFrame;
    const file = sourceOf(callFrame, linked);
    const area = Object.entries(AREAS).find(([, folders]) => folders.test(file))?.[0] ?? areas.get(id) ?? SOCKETS;
    areas.set(id, functionName === "(idle)" ? undefined : functionName === "(garbage collector)" ? COLLECTOR : area);
    for (const child of children) areas.set(child, area);
  }
  const busy = samples.slice(samples.length >> 1).flatMap((id) => areas.get(id) ?? []);
  return [...Object.keys(AREAS), COLLECTOR].map((area) => [
    area,
    (100 * busy.filter((each) => each === area).length) / busy.length,
  ]);
}

export const profile = (): Promise<Row[]> =>
  forBothStores(async (store, cleanUp) => {
    const folder = scratchFolder(cleanUp);
    const nodeFlags = ["--cpu-prof", `--cpu-prof-dir=${folder}`, "--cpu-prof-name=engine"];
    await through((stop) => startEngine(snapshotOf(benchSite(SMALL)), store, stop, { nodeFlags }))();
    const taken = JSON.parse(fs.readFileSync(path.join(folder, "engine"), "utf8")) as Profiler.Profile;
    return sharesOf(taken).map(([area, percent]) => [`Profile, ${STORES[store]}: ${area}`, `${whole(percent)}%`]);
  });
