import { type UnseenInterface, isUnseen } from "../../crds/applications.ts";
import { plmn as plmnSchema } from "../../crds/vocabulary.ts";
import { plmnsMeant } from "../../engine/geography/mncs.ts";
import { realmOf } from "../../engine/wire/plmn.ts";
import { entryOf } from "../maps.ts";
import { type Declaration, type Entries, FIELDS, type Field, NOUNS, Unusable } from "./declaration.ts";
import { detached, entriesOf, organisationOf, realmsIn, shown, tadigOf, valuesIn } from "./declaration.ts";
import { MAX_ENTRIES, MAX_PARTNER_ENTRIES } from "./limits.ts";
import type { Report } from "./report.ts";
import { type Row, readTable } from "./table.ts";

interface Operator extends Readonly<Record<Field, Set<string>>> {
  readonly organisation: string;
  readonly interfaces: Set<UnseenInterface>;
  /** A list that lacks one row's entries would take them out of the site, so one bad row withholds them all. */
  isSpoiled: boolean;
}

/** Undoes a spreadsheet's ways with what it takes for a number: a thousands' mark, decimals, or an exponent. */
function digitsOf(cell: string): string {
  const text = cell.normalize("NFKC");
  const [, whole, decimals = "", exponent = "0"] = /^(0|[1-9]\d*)[.,](\d+)(?:e\+?(\d+))?$/i.exec(text) ?? [];
  const value = Number(`${whole}.${decimals}e${exponent}`);
  // 2.08E+04 has lost its last digits.
  return Number.isInteger(value) && decimals.length >= Number(exponent) ? String(value) : text;
}

/** 262-01, 262 01 and 26,201 are all one PLMN. */
const joined = (cell: string): string =>
  cell.replace(/^([1-9]\d{1,2})[\s.,'](\d{3})([.,]0+)?$/, "$1$2").replace(/\b(\d{3}) ?[ /_-] ?(\d{2,3})\b/g, "$1$2");

function checked(plmn: string, written: string): string {
  if (plmnSchema.safeParse(plmn).success) return detached(plmn);
  throw new Unusable(`${written} is not a PLMN, which has an MCC of 3 digits and an MNC of 2 or 3`);
}

/** An MNC that starts with a zero, or has three digits, has lost nothing. */
function plmnOf(mcc: string, mnc: string): string {
  const written = `MCC ${shown(mcc)} with MNC ${shown(mnc)}`;
  if (!/^\d{3}$/.test(mcc)) return checked("", written);
  if (!/^(\d|[1-9]\d)$/.test(mnc)) return checked(mcc + mnc, written);
  const [short, long] = [mcc + mnc.padStart(2, "0"), mcc + mnc.padStart(3, "0")];
  const [meant, other] = plmnsMeant(short);
  if (meant !== undefined && other === undefined) return checked(meant, written);
  throw new Unusable(
    `${written} may have lost a leading zero, and the world's table does not say whether it is ${short} or ${long}: ` +
      "write the MNC with its zeros in a cell formatted as text, or all of it in a PLMN column",
  );
}

function plmnsIn({ mcc: [mccCell = ""] = [], mnc = [], plmn = [] }: Row): string[] {
  const whole = plmn.flatMap((cell) => valuesIn(digitsOf(joined(cell))));
  if (whole.length > 0) return whole.map((each) => checked(each, shown(each)));
  const mcc = valuesIn(digitsOf(mccCell)).join();
  const mncs = mnc.flatMap((cell) => valuesIn(digitsOf(cell)));
  if (mcc !== "" && mncs.length === 0) throw new Unusable(`MCC ${shown(mcc)} has no MNC`);
  return mncs.map((each) => plmnOf(mcc, each));
}

function entriesIn(row: Row): Entries {
  const plmns = plmnsIn(row);
  const realms = row.realm === undefined ? plmns.map(realmOf) : realmsIn(row.realm.flatMap(valuesIn).join());
  if (realms === undefined) throw new Unusable("its realm is not a domain name");
  return { tadig: (row.tadig ?? []).flatMap(valuesIn).map((code) => tadigOf(code)), plmns, realms };
}

/** The operators of a CSV file: the rows with one organisation, or with one TADIG code where it has no such column. */
export function readSpreadsheet(file: string, text: string, report: Report): Declaration[] {
  const operators = new Map<string, Operator>();
  let above: Operator | undefined;
  let size = 0;

  function operatorOf({ organisation, tadig }: Row): Operator {
    const name = organisationOf((organisation ?? tadig)?.[0] ?? "");
    if (name === "") throw new Unusable("names no operator: unmerge the cells, and give it in every row");
    const empty = { tadig: new Set<string>(), plmns: new Set<string>(), realms: new Set<string>() };
    return entryOf(operators, name.toLowerCase(), () => ({
      ...empty,
      organisation: name,
      interfaces: new Set(),
      isSpoiled: false,
    }));
  }

  function add(operator: Operator, entries: Entries): void {
    for (const field of FIELDS) {
      for (const value of entries[field]) operator[field].add(value);
      size += entries[field].length;
      if (operator[field].size > MAX_PARTNER_ENTRIES)
        throw new Unusable(`takes its operator past ${MAX_PARTNER_ENTRIES} ${NOUNS[field]}s`);
    }
  }

  readTable(text, (row, line) => {
    // An empty row, a section's title, a footnote or a total.
    const { organisation: [name = ""] = [], ...data } = row;
    if (Object.values(data).every((cells) => cells.join("") === "") || /^(grand )?totals?:?$/i.test(name)) return;
    if (++size > MAX_ENTRIES) throw new Unusable(`has more than ${MAX_ENTRIES} rows and entries`, line);
    try {
      add((above = operatorOf(row)), entriesIn(row));
      for (const each of valuesIn(row.interfaces?.join().toUpperCase() ?? "").filter(isUnseen))
        above.interfaces.add(each);
    } catch (error) {
      if (!(error instanceof Unusable)) throw error;
      if (above !== undefined) above.isSpoiled = true;
      report.error(file, `${error.message}${above ? `; ${above.organisation} is not imported` : ""}`, line);
    }
  });
  if (size === 0) throw new Unusable("has a header, but no rows");

  return [...operators.values()].flatMap(({ organisation, isSpoiled, interfaces, ...found }) => {
    if (isSpoiled) return [];
    const entries = entriesOf((field) => found[field]);
    if (entries.plmns.length > 0)
      return { ...entries, interfaces: [...interfaces].sort(), file, organisation, sender: entries.tadig[0] };
    report.error(file, `${organisation} has no PLMN, and is not imported`);
    return [];
  });
}
