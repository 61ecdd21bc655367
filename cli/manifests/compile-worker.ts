// The thread that `followSite` starts for each compilation.
import { parentPort, workerData } from "node:worker_threads";
import { type SiteOptions, compileSources } from "./compile-sources.ts";
import type { Sources } from "./read.ts";

parentPort?.once("message", (sources: Sources) =>
  parentPort?.postMessage(compileSources(sources, workerData as SiteOptions)),
);
