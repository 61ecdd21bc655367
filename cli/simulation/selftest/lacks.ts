/** What a site has no resource for, and what that means for one that was written for an earlier release. */
import { COUNTERMEASURE_TYPES, type CountermeasureType } from "../../../crds/countermeasure-types.ts";
import type { Snapshot } from "../../../engine/snapshot/schema.ts";
import { manifestsOf } from "../../manifests/write.ts";
import { baselineOf, withoutPartners } from "../../starter/baseline.ts";
import { LATER_ATTACKS } from "../catalogue/attacks.ts";
import { EVERYDAY_JOURNEYS } from "../catalogue/journeys.ts";
import { THIN_STORIES } from "../catalogue/slow-attacks.ts";
import { type AttackResult, type JourneyResult, type Report, isGap } from "./report.ts";

const LATER_TYPES: readonly CountermeasureType[] = [
  "CommandGrammar",
  "PathMatchesOrigin",
  "AnswerOrigin",
  "LocationRequest",
  "EgressRole",
  "UnrequestedData",
  "LowAndSlow",
];

/** The gaps in stories that a release did not play, for a site that has only its countermeasures and settings. */
export function advisoryOf(
  { countermeasures }: Snapshot,
  results: readonly (AttackResult | JourneyResult)[],
): string[] {
  const limits = countermeasures.find((each) => each.type === "LowAndSlow")?.settings;
  if ((limits?.unusedVectors ?? limits?.handovers) !== undefined) return [];
  if (countermeasures.some(({ type }) => LATER_TYPES.includes(type)))
    return results.filter((each) => isGap(each) && THIN_STORIES.has(each.name)).map(({ name }) => name);
  const isLater = (result: AttackResult | JourneyResult) =>
    "meantFor" in result ? LATER_ATTACKS.has(result.name) : !EVERYDAY_JOURNEYS.some(({ name }) => name === result.name);
  return results.filter((each) => isGap(each) && isLater(each)).map(({ name }) => name);
}

export function lacksOf({ countermeasures, realmLists }: Snapshot): Report["lacks"] {
  const hasPartner = realmLists.some(({ network, plmns }) => network === "Foreign" && plmns.length > 0);
  const own = hasPartner ? {} : withoutPartners("Detect");
  return COUNTERMEASURE_TYPES.filter((type) => !countermeasures.some((each) => each.type === type)).map((type) => ({
    countermeasure: type,
    manifest: manifestsOf([own[type] ?? baselineOf(type)]),
  }));
}
