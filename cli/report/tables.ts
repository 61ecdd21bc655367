/** The tables of a report, which text, Markdown and HTML each draw in their own way. */
import { COUNTERMEASURE_TYPES } from "../../crds/countermeasure-types.ts";
import { MALFORMED, isStopped } from "../replay/screened.ts";
import { printable } from "../../engine/text.ts";
import { figure } from "../words.ts";
import { Fates } from "./fates.ts";
import { fateInWords } from "./quoting.ts";
import type { Change, Totals } from "./totals.ts";
import type { Who } from "./who.ts";

export interface Column {
  readonly title: string;
  /** `quoted` holds a sender's text. */
  readonly kind: "word" | "number" | "quoted";
}

export interface Row {
  readonly cells: readonly string[];
  /** For a bar beside the row. */
  readonly fates?: Fates;
}

export interface Table {
  readonly title: string;
  readonly columns: readonly Column[];
  readonly rows: readonly Row[];
}

export const word = (title: string): Column => ({ title, kind: "word" });
export const quoted = (title: string): Column => ({ title, kind: "quoted" });
export const numbers = (...titles: string[]) => titles.map((title): Column => ({ title, kind: "number" }));

const WHO = [quoted("partner"), quoted("organisation"), word("country")];
const cellsOf = ({ partner, organisation, country }: Who) =>
  [partner, organisation, country].map((text) => printable(text ?? ""));

export function byCountermeasure({ run, countermeasures, census }: Totals): Table {
  const { snapshot, screener } = run.replay;
  const enabled = COUNTERMEASURE_TYPES.filter((type) =>
    snapshot.countermeasures.some((each) => each.type === type && each.enabled),
  );
  const row = (name: string, before: readonly string[], failed: string): Row => {
    const fates = countermeasures.get(name) ?? new Fates();
    const counts = [fates.detect, fates.drop, fates.reject].map(figure);
    return { cells: [name, ...before, ...counts, failed, census.of(fates)], fates };
  };
  const rows = enabled.map((type) => {
    const { screened, exempted, failed } = screener.tally.countermeasures[type];
    return row(type, [screened, exempted].map(figure), figure(failed));
  });
  const titles = ["screened", "exempted", "detected", "dropped", "rejected", "failed", "subscribers hit"];
  return {
    title: "By countermeasure",
    columns: [word("countermeasure"), ...numbers(...titles)],
    rows: countermeasures.has(MALFORMED) ? [row(MALFORMED, ["", ""], ""), ...rows] : rows,
  };
}

/** The worst hit first. */
export function byPartner({ partners, census }: Totals): Table {
  const rows = partners
    .sort(({ fates: a }, { fates: b }) => b.stopped - a.stopped || b.detect - a.detect || b.pass - a.pass)
    .map(({ realm, who, fates }) => {
      const counts = [fates.messages, fates.detect, fates.drop, fates.reject].map(figure);
      return { cells: [realm, ...counts, census.of(fates), ...cellsOf(who)], fates };
    });
  const columns = [quoted("realm"), ...numbers("messages", "detected", "dropped", "rejected", "subscribers hit")];
  return { title: "By partner realm", columns: [...columns, ...WHO], rows };
}

/** What is newly stopped comes first, since that is what cuts roamers off; then what is no longer stopped. */
function urgencyOf({ first: { before = "pass", action } }: Change): number {
  return isStopped(before) === isStopped(action) ? 0 : isStopped(action) ? 2 : 1;
}

export function byChange({ partners, census }: Totals): Table {
  const rows = partners
    .flatMap(({ changes, who }) => [...changes.values()].map((change) => ({ change, who })))
    .sort(({ change: a }, { change: b }) => urgencyOf(b) - urgencyOf(a) || b.messages - a.messages)
    .map(({ change, who }) => {
      const { realm, countermeasure, first, messages } = change;
      const counts = [figure(messages), census.of(change), String(first.frame)];
      return { cells: [realm, countermeasure, fateInWords(first), ...counts, ...cellsOf(who)] };
    });
  const columns = [quoted("realm"), word("countermeasure"), word("change")];
  return {
    title: "Changes by partner and countermeasure",
    columns: [...columns, ...numbers("messages", "subscribers hit", "first frame"), ...WHO],
    rows,
  };
}

/** For a short report: a comparison has only what changes. */
export const tablesOf = (totals: Totals): Table[] =>
  totals.run.former ? [byChange(totals)] : [byCountermeasure(totals), byPartner(totals)];
