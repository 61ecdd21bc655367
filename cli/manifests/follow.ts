import { once } from "node:events";
import { Worker } from "node:worker_threads";
import type { Snapshot } from "../../engine/snapshot/schema.ts";
import { messageOf } from "../../engine/text.ts";
import { type HeldPolicy, underSwitches } from "../../operator/compiler/version.ts";
import { fingerprintOf, nextListing } from "./changes.ts";
import type { LoadedSite, SiteOptions } from "./compile-sources.ts";
import type { Compiled } from "./compile-worker.ts";
import { findManifests } from "./find.ts";
import { SourceReader, type Sources } from "./read.ts";

export interface FollowedSite extends LoadedSite {
  /**
   * The policy to run: `snapshot`, or while the site is invalid or suspended the last good one, under the site's
   * and the partners' `screening`. Undefined until the site has been valid once.
   */
  readonly inForce: Snapshot | undefined;
}

const notCompiled = (error: unknown): LoadedSite => ({
  snapshot: undefined,
  controls: {},
  problems: [{ severity: "error", path: [], message: `the site could not be compiled: ${messageOf(error)}` }],
  resourceCount: 0,
});

const received = ({ snapshot, ...rest }: Compiled): LoadedSite => ({
  ...rest,
  snapshot: snapshot === undefined ? undefined : (JSON.parse(snapshot) as Snapshot),
});

/**
 * A thread for one compilation, which loads its modules while the files are read. It ends with its work, and takes the
 * parser's and the dictionary's memory with it.
 */
function startCompiler(options: SiteOptions, signal: AbortSignal): (sources: Sources) => Promise<LoadedSite> {
  const worker = new Worker(new URL("compile-worker.js", import.meta.url), { workerData: options, execArgv: [] });
  const compiled = once(worker, "message", { signal })
    .then(([site]) => received(site as Compiled), notCompiled)
    .finally(() => void worker.terminate());
  return (sources) => {
    worker.postMessage(sources);
    return compiled;
  };
}

/** Calls `onResult` with the site as it is now, then after each edit, one at a time. Returns the function that stops it. */
export function followSite(
  paths: readonly string[],
  { trial }: SiteOptions,
  onResult: (site: FollowedSite) => unknown,
): () => void {
  const stopping = new AbortController();
  const { signal } = stopping;
  const reader = new SourceReader();
  let held: HeldPolicy | undefined;

  function inForceOf({ snapshot, controls }: LoadedSite): Snapshot | undefined {
    if (snapshot !== undefined && (!controls.suspend || held === undefined)) held = { snapshot };
    else held &&= underSwitches(held, controls);
    return held?.snapshot;
  }

  async function follow(): Promise<void> {
    let compile: ReturnType<typeof startCompiler> | undefined = startCompiler({ trial }, signal);
    let listing = await findManifests(paths);
    for (let delivered = listing; ; listing = await nextListing(paths, delivered, signal)) {
      compile ??= startCompiler({ trial }, signal);
      const sources = await reader.read(listing);
      // What was written to while it was read is read again once it has come to rest.
      if (fingerprintOf(await findManifests(paths)) !== fingerprintOf(listing)) continue;
      const site = await compile(sources);
      compile = undefined;
      signal.throwIfAborted();
      await onResult({ ...site, inForce: inForceOf(site) });
      delivered = listing;
    }
  }

  follow().catch((error: unknown) => {
    if (!signal.aborted) throw error;
  });
  return () => stopping.abort();
}
