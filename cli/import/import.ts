import { quote, suggestion } from "../../operator/compiler/problems.ts";
import { UserError, requireOneStandardInput } from "../errors.ts";
import type { Output } from "../output.ts";
import { counted } from "../words.ts";
import { changesOf, differencesOf, warnOfSlips } from "./changes.ts";
import { withoutFalseClaims } from "./claims.ts";
import { Folder } from "./folder.ts";
import { knownIn } from "./known-lists.ts";
import { Manifests } from "./manifests.ts";
import type { Report } from "./report.ts";
import { newestIn } from "./revisions.ts";
import { type Merged, merged, updatesOf } from "./updates.ts";

export interface ImportOptions {
  readonly filename?: readonly string[];
  readonly dir?: string;
  readonly peerSet?: string;
  readonly encoding?: string;
}

const FATES = ["new", "changed", "unchanged"] as const;
type Fate = (typeof FATES)[number];

const fateOf = (list: Merged): Fate =>
  list.known === undefined ? "new" : changesOf(list).length > 0 ? "changed" : "unchanged";

function summaryOf(fates: readonly Fate[], { counts }: Report): string {
  const byFate = FATES.map((fate) => `${fates.filter((each) => each === fate).length} ${fate}`);
  const problems = Object.entries(counts).flatMap(([noun, count]) => (count === 0 ? [] : counted(count, noun)));
  return `${counted(fates.length, "partner")}: ${[...byFate, ...problems].join(", ")}.`;
}

/** Lists go to `output` or to `dir`, and all else to `report`. */
export async function importPartners(
  paths: readonly string[],
  options: ImportOptions,
  output: Pick<Output, "write">,
  report: Report,
): Promise<void> {
  const { filename: site = [], dir, peerSet, encoding } = options;
  requireOneStandardInput({ "a document": paths, "-f": site });
  const now = Date.now();
  const { lists: known, peerSets } = await knownIn(site, dir);
  if (peerSet !== undefined && site.length > 0 && !peerSets.includes(peerSet))
    throw new UserError(`the site has no PeerSet named ${quote(peerSet)}${suggestion(peerSet, peerSets)}`);
  const declarations = await newestIn(paths, { encoding, now }, report);
  if (declarations.length === 0 && report.counts.error === 0)
    throw new UserError(`there is no .xml, .csv or .zip file in ${paths.join(", ")}`);

  const wanted = updatesOf(declarations, known, report).map((update) => merged(update, now));
  const manifests = new Manifests(peerSet);
  const folder = dir === undefined ? undefined : new Folder(dir, site);
  const fates: Fate[] = [];
  for (const list of withoutFalseClaims(wanted, [...known.values()], report)) {
    const written = manifests.of(list);
    const obstacle = folder?.add(written);
    if (obstacle !== undefined) {
      report.error(list.declared.file, `${list.name} is not written: ${obstacle}`);
      continue;
    }
    if (folder === undefined) await output.write(`${fates.length === 0 ? "" : "---\n"}${written.text}`);
    fates.push(fateOf(list));
    const lines = site.length + known.size === 0 ? [] : [...changesOf(list), ...differencesOf(list)];
    if (lines.length > 0) report.say(`${list.name} (${list.organisation}): ${fateOf(list)}`);
    for (const line of lines) report.say(`  ${line}`);
    warnOfSlips(list, report);
  }
  if (fates.length > 0) folder?.write();

  report.say(summaryOf(fates, report));
  if (fates.length > 0 && ![...known.values()].some(({ spec }) => spec.network === "Home"))
    report.say("Nothing was compared with your own realms and PLMNs: give your site with -f.");
}
