// The thread that `followSite` starts for each compilation.
import { parentPort, workerData } from "node:worker_threads";
import { type LoadedSite, type SiteOptions, compileSources } from "./compile-sources.ts";
import type { Sources } from "./read.ts";

export interface Compiled extends Omit<LoadedSite, "snapshot"> {
  /** As JSON. V8 compares words such as "Foreign" by address when it has parsed them, and otherwise by their letters. */
  readonly snapshot: string | undefined;
}

parentPort?.once("message", (sources: Sources) => {
  const site = compileSources(sources, workerData as SiteOptions);
  parentPort?.postMessage({ ...site, snapshot: site.snapshot && JSON.stringify(site.snapshot) } satisfies Compiled);
});
