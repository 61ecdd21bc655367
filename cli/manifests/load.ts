import type { Snapshot } from "../../engine/snapshot/schema.ts";
import { type LoadedSite, type SiteOptions, compileSources } from "./compile-sources.ts";
import { findManifests } from "./find.ts";
import { invalidSite } from "./problem.ts";
import { SourceReader } from "./read.ts";

/** Reads and compiles what `-f` names. Whatever is wrong, a missing file included, is among the problems. */
export async function loadSite(paths: readonly string[], options: SiteOptions = {}): Promise<LoadedSite> {
  return compileSources(await new SourceReader().read(await findManifests(paths)), options);
}

/** For a command that has nothing to do without a valid site. */
export async function loadSnapshot(
  paths: readonly string[],
  options: SiteOptions = {},
  which?: string,
): Promise<Snapshot> {
  const { snapshot, problems } = await loadSite(paths, options);
  if (snapshot === undefined) throw invalidSite(problems, which);
  return snapshot;
}
