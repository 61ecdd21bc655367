import { COUNTERMEASURE_TYPES, type CountermeasureType } from "../../../crds/countermeasure-types.ts";
import { MATCH_FIELDS } from "../../../crds/kinds/exception-rule.ts";
import type { Resource } from "../resource.ts";
import type { Site } from "../site.ts";
import { checkPartnerNames } from "./partners.ts";

type Rule = Resource<"ExceptionRule">;

interface Range {
  readonly rule: Rule;
  readonly seniority: number;
  readonly index: number;
  readonly from: number;
  readonly to: number;
  isBlamed: boolean;
}

/** The types that a rule skips. `All` is each that `present` has. */
export const typesSkippedBy = (
  { spec: { countermeasures = [] } }: Rule,
  present: Site["countermeasures"],
): CountermeasureType[] =>
  countermeasures.includes("All")
    ? COUNTERMEASURE_TYPES.filter((type) => present.some(({ spec }) => spec.type === type))
    : countermeasures.filter((type) => type !== undefined && type !== "All");

/** A rule that has expired conflicts with nothing, and what it names may be deleted. */
export function checkExceptions(site: Site, now: number): void {
  const live = new Map<Rule, CountermeasureType[]>();
  // A trial must not widen the `All` of a production rule into an overlap, which would block production.
  const inProduction = site.countermeasures.filter(({ isTrial }) => !isTrial);
  for (const rule of site.exceptions) {
    const { peerSet, match, expiresAt } = rule.spec;
    if (MATCH_FIELDS.every((field) => match?.[field]?.length === 0) && !rule.hasUnknownFields)
      rule.error(["match"], `is empty: it needs an entry in one of ${MATCH_FIELDS.join(", ")}`);
    if (expiresAt !== undefined && Date.parse(expiresAt) <= now) {
      rule.warning(["expiresAt"], `this exception expired at ${expiresAt}, and exempts nothing`);
      continue;
    }
    site.checkReference(rule, ["peerSet"], "PeerSet", peerSet);
    checkPartnerNames(site, rule, ["match", "realmLists"], match?.realmLists);
    live.set(rule, typesSkippedBy(rule, rule.isTrial ? site.countermeasures : inProduction));
  }

  const ranges = site.exceptions.flatMap(rangesOf).sort((a, b) => a.from - b.from);
  // Production is judged alone first, so that a wide range on trial hides none of its overlaps.
  const stages = site.exceptions.some(({ isTrial }) => isTrial) ? [false, true] : [false];
  for (const trial of stages) {
    for (const type of COUNTERMEASURE_TYPES) {
      const rules = site.exceptions.filter((rule) => (trial || !rule.isTrial) && live.get(rule)?.includes(type));
      if (rules.length > 0) checkOverlaps(ranges, new Set(rules), type);
    }
  }
}

function rangesOf(rule: Rule, seniority: number): Range[] {
  const ranges: Range[] = [];
  rule.spec.match?.imsis?.forEach((range, index) => {
    if (range?.from === undefined) return;
    const { from, to = from } = range;
    if (from > to) rule.error(["match", "imsis", index], `from (${from}) is above to (${to})`);
    else ranges.push({ rule, seniority, index, from: Number(from), to: Number(to), isBlamed: false });
  });
  return ranges;
}

/** One sweep over sorted ranges, each against the earlier one that reaches farthest. */
function checkOverlaps(sorted: readonly Range[], rules: ReadonlySet<Rule>, type: CountermeasureType): void {
  let farthest: Range | undefined;
  for (const range of sorted) {
    if (!rules.has(range.rule)) continue;
    if (farthest !== undefined && range.from <= farthest.to) blame(farthest, range, type);
    if (farthest === undefined || range.to > farthest.to) farthest = range;
  }
}

function blame(a: Range, b: Range, type: CountermeasureType): void {
  const [first, second] = (a.seniority - b.seniority || a.index - b.index) < 0 ? [a, b] : [b, a];
  if (second.isBlamed) return;
  second.isBlamed = true;
  const imsi = String(b.from).padStart(15, "0");
  const other = `spec.match.imsis[${first.index}]${first.rule === second.rule ? "" : ` of ${first.rule.title}`}`;
  second.rule.error(["match", "imsis", second.index], `IMSI ${imsi} is exempted twice from ${type}: see also ${other}`);
}
