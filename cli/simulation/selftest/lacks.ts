/** What a site has no resource for, and what that means for one that was written for an earlier release. */
import { COUNTERMEASURE_TYPES, type CountermeasureType } from "../../../crds/countermeasure-types.ts";
import { hasLaterSettings } from "../../../engine/snapshot/later-settings.ts";
import type { Snapshot } from "../../../engine/snapshot/schema.ts";
import { manifestsOf } from "../../manifests/write.ts";
import { baselineOf, withoutPartners } from "../../starter/baseline.ts";
import { ATTACKS, LATER_ATTACKS } from "../catalogue/attacks.ts";
import { EVERYDAY_JOURNEYS, JOURNEYS } from "../catalogue/journeys.ts";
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

const RECENT = new Set([...ATTACKS, ...JOURNEYS].flatMap(({ name, isRecent }) => (isRecent ? name : [])));

/** The gaps in stories that a release did not play, for a site that has only that release's countermeasures and settings. */
export function advisoryOf(
  { countermeasures }: Snapshot,
  results: readonly (AttackResult | JourneyResult)[],
): string[] {
  const gaps = results.filter((each) => isGap(each));
  if (countermeasures.some(({ type }) => LATER_TYPES.includes(type)))
    return countermeasures.some(hasLaterSettings)
      ? []
      : gaps.map(({ name }) => name).filter((name) => RECENT.has(name));
  const isLater = (result: AttackResult | JourneyResult) =>
    "meantFor" in result ? LATER_ATTACKS.has(result.name) : !EVERYDAY_JOURNEYS.some(({ name }) => name === result.name);
  return gaps.filter((each) => RECENT.has(each.name) || isLater(each)).map(({ name }) => name);
}

export function lacksOf({ countermeasures, realmLists }: Snapshot): Report["lacks"] {
  const hasPartner = realmLists.some(({ network, plmns }) => network === "Foreign" && plmns.length > 0);
  const own = hasPartner ? {} : withoutPartners("Detect");
  return COUNTERMEASURE_TYPES.filter((type) => !countermeasures.some((each) => each.type === type)).map((type) => ({
    countermeasure: type,
    manifest: manifestsOf([own[type] ?? baselineOf(type)]),
  }));
}
