import fs from "node:fs";
import { z } from "zod";
import type { Spec } from "../../crds/resources.ts";
import { Resource } from "../../operator/compiler/resource.ts";
import { isMapping } from "../../operator/compiler/values.ts";
import { foundIn, located } from "../manifests/compile-sources.ts";
import { findManifests } from "../manifests/find.ts";
import { invalidSite } from "../manifests/problem.ts";
import { SourceReader } from "../manifests/read.ts";
import { type Entries, entriesOf } from "./declaration.ts";

/** Holds what the last import brought, which is how the next one tells the user's edits from the partner's. */
export const IMPORTED = "roamwall.io/imported";

const strings = z.array(z.string());
const imported = z.object({
  organisation: z.string(),
  tadig: strings,
  plmns: strings,
  realms: strings,
  interfaces: strings.optional(),
  revision: z.iso.datetime().optional(),
});
export type Imported = Omit<z.output<typeof imported>, keyof Entries> & Entries;

/** A RealmList that the user already has. */
export interface KnownList extends Entries {
  readonly name: string;
  readonly spec: Spec<"RealmList">;
  readonly imported: Imported | undefined;
  readonly file: string;
  /** The whole of its file. */
  readonly bytes: Uint8Array;
  readonly resource: Record<string, unknown>;
}

function importedOf({ metadata }: Record<string, unknown>): Imported | undefined {
  const text = isMapping(metadata) && isMapping(metadata.annotations) ? metadata.annotations[IMPORTED] : undefined;
  try {
    return imported.parse(JSON.parse(String(text)));
  } catch {
    // Then all of the list counts as the user's, and nothing is taken out of it.
    return undefined;
  }
}

/** The rest of the site may be unfinished. What might be a RealmList must be readable, or its entries would seem free. */
async function read(paths: readonly string[]): Promise<{ lists: KnownList[]; peerSets: string[] }> {
  const sources = await new SourceReader().read(await findManifests(paths));
  const { found, faults } = foundIn(sources);
  const bytesOf = new Map(sources.files.map(({ file, bytes }) => [file, bytes]));
  const peerSets: string[] = [];
  const lists = found.flatMap(({ resource, file }, index) => {
    const { kind, name, problems, isWhole, validSpec: spec } = new Resource<"RealmList">(resource, index);
    if (kind === "PeerSet") peerSets.push(name);
    if (kind !== undefined && kind !== "RealmList") return [];
    faults.push(...problems.map((problem) => located(problem, found)));
    if (!isWhole || !isMapping(resource)) return [];
    const entries = entriesOf((field) => spec[field] ?? []);
    return {
      ...entries,
      name,
      spec,
      imported: importedOf(resource),
      file,
      bytes: bytesOf.get(file) ?? Buffer.of(),
      resource,
    };
  });
  if (faults.length > 0) throw invalidSite(faults);
  return { lists, peerSets };
}

/** What the site has, with the lists of the folder that is written to. Those are the ones that get replaced. */
export async function knownIn(
  paths: readonly string[],
  folder: string | undefined,
): Promise<{ lists: Map<string, KnownList>; peerSets: string[] }> {
  const site = await read(paths);
  const own = await read(folder !== undefined && fs.existsSync(folder) ? [folder] : []);
  return { ...site, lists: new Map([...site.lists, ...own.lists].map((list) => [list.name, list])) };
}
