import { printable } from "../../../engine/text.ts";
import { counted } from "../../words.ts";
import { CATEGORIES } from "../catalogue/categories.ts";
import { type Style, paint, wrap } from "../terminal.ts";
import { type AttackResult, type JourneyResult, type Report, isGap } from "./report.ts";

type Result = AttackResult | JourneyResult;

const OUTCOME_COLUMNS = 14;
const TITLE_COLUMNS = 58;

const OUTCOMES: Readonly<Record<Result["outcome"], readonly [label: string, style: Style]>> = {
  stopped: ["stopped", "green"],
  detected: ["detected", "yellow"],
  missed: ["missed", "red"],
  passed: ["passed", "green"],
  flagged: ["flagged", "yellow"],
  refused: ["refused", "red"],
  notPlayed: ["not played", "dim"],
};

function details(result: Result): string[] {
  if (result.outcome === "notPlayed") return [`Needs ${result.needs}.`];
  if (!isGap(result)) return [];
  const { outcome, plays, playsWithOutcome, partner, realmList, organisation, country, peer, findings, remedy } =
    result;
  const route = peer === null ? partner : `${partner} on ${peer}`;
  const who = [realmList && `RealmList ${realmList}`, organisation, country].filter(Boolean).join(", ");
  const isAttack = outcome === "missed" || outcome === "detected";
  return [
    ...(playsWithOutcome < plays ? [`In ${playsWithOutcome} of ${plays} plays, such as that of ${route}.`] : []),
    ...(who !== "" && (playsWithOutcome < plays || plays === 1) ? [`${partner} is of ${who}.`] : []),
    ...(isAttack ? [] : findings.map(({ countermeasure, reason }) => `${countermeasure}: ${reason}`)),
    ...(remedy === null ? [] : [`→ ${remedy.countermeasure}: ${remedy.change}`]),
  ];
}

function rowsOf(result: Result): string[] {
  const [label, style] = OUTCOMES[result.outcome];
  // The last finding is the one that stopped it.
  const by = result.outcome === "stopped" ? result.findings.at(-1)?.countermeasure : undefined;
  const title = by === undefined ? result.title : result.title.padEnd(TITLE_COLUMNS) + paint("dim", by);
  return [
    paint(style, `  ${label}`.padEnd(OUTCOME_COLUMNS)) + title,
    ...details(result)
      .flatMap((detail) => wrap(printable(detail), OUTCOME_COLUMNS + 2))
      .map((line) => paint("dim", line)),
  ];
}

function totals(results: readonly Result[], outcomes: readonly Result["outcome"][]): string {
  const count = (outcome: Result["outcome"]) => results.filter((each) => each.outcome === outcome).length;
  return [...outcomes, ...(count("notPlayed") > 0 ? ["notPlayed" as const] : [])]
    .map((outcome) => `${count(outcome)} ${outcome === "detected" ? "only detected" : OUTCOMES[outcome][0]}`)
    .join(", ");
}

function byCategory(attacks: readonly AttackResult[]): string[] {
  return Object.entries(CATEGORIES).flatMap(([category, title]) => {
    const own = attacks.filter((each) => each.category === category);
    const stopped = own.filter(({ outcome }) => outcome === "stopped").length;
    return own.length === 0 ? [] : [` ${title} (${stopped} of ${own.length} stopped)`, ...own.flatMap(rowsOf)];
  });
}

function resourcesToAdd({ lacks }: Report): string[] {
  if (lacks.length === 0) return [];
  const names = lacks.map(({ countermeasure }) => countermeasure).join(", ");
  return [
    paint("bold", "Resources to add"),
    ...wrap(`The site lacks ${names}. These add them in Detect.`, 0),
    "",
    lacks.map(({ manifest }) => `---\n${manifest}`).join(""),
  ];
}

const leniency = ({ advisory: { length } }: Report): string[] =>
  length === 0
    ? []
    : [`--strict overlooks ${counted(length, "gap")} in stories that are newer than this site's policy.`, ""];

export function textReport(report: Report): string {
  const { site, policyVersion, home, partners, notes, attacks, journeys } = report;
  return [
    paint("bold", `Self-test of ${printable(site)}`),
    `Policy ${policyVersion}, home network ${home}, ${counted(partners, "partner")}. Nothing was sent to any network.`,
    ...notes.flatMap((note) => wrap(note, 0)),
    "",
    paint("bold", "Attacks"),
    ...byCategory(attacks),
    "",
    paint("bold", "Honest journeys"),
    ...journeys.flatMap(rowsOf),
    "",
    ...leniency(report),
    ...resourcesToAdd(report),
    `Attacks:  ${totals(attacks, ["stopped", "detected", "missed"])}`,
    `Journeys: ${totals(journeys, ["passed", "flagged", "refused"])}`,
  ].join("\n");
}
