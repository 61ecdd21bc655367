import { CsvError, type Options, parse } from "csv-parse/sync";
import { Unusable } from "./declaration.ts";
import { MAX_TITLE_ROWS, MAX_VALUE_LENGTH } from "./limits.ts";

/** Each column's headings, in lower case and with only their letters. The first pattern that fits any heading counts. */
const HEADINGS = {
  organisation: [/^organi[sz]ation(name)?$/, /^(operator|(roaming)?partner|company)(name)?$/, /^network(name)?$/],
  tadig: [/^tadig(codes?|s)?$/],
  mcc: [/^(mcc|mobilecountrycode)$/],
  mnc: [/^(mncs?|mobilenetworkcode)$/],
  plmn: [/^(plmn(ids?|s)?|mccmnc)$/],
  realm: [/realm/],
  interfaces: [/^interfaces?$/],
};

type Column = keyof typeof HEADINGS;
type Header = readonly (readonly [Column, readonly number[]])[];

/** The cells under each heading that the table has. Other columns, such as contacts, go no further. */
export type Row = Readonly<Partial<Record<Column, readonly string[]>>>;

const DELIMITERS = [",", ";", "\t", "|"];
const MAX_HEADING_LENGTH = 40;
const LONG_LINE = new RegExp(`(?:^|\\n)[^\\n]{${MAX_VALUE_LENGTH + 1}}`);
const LENIENT: Options = {
  relax_column_count: true,
  relax_quotes: true,
  ltrim: true,
  max_record_size: MAX_VALUE_LENGTH,
  record_delimiter: "\n",
};

/** Without what people add so that a spreadsheet keeps a leading zero. */
const plain = (cell = ""): string =>
  cell
    .replace(/\p{Cf}/gu, "")
    .trim()
    .replace(/^="(.*)"$|^'(\d+)$/, "$1$2");

function headerOf(cells: readonly string[]): Header | undefined {
  const headings = cells.map((cell) =>
    cell.length > MAX_HEADING_LENGTH ? "" : cell.toLowerCase().replace(/[^a-z]/g, ""),
  );
  const placesOf = (pattern: RegExp) => headings.flatMap((heading, at) => (pattern.test(heading) ? at : []));
  const header = Object.entries(HEADINGS).flatMap(([column, patterns]) => {
    const places = patterns.map(placesOf).find(({ length }) => length > 0);
    return places === undefined ? [] : [[column as Column, places] as const];
  });
  const has = (column: Column) => header.some(([each]) => each === column);
  return (has("organisation") || has("tadig")) && (has("plmn") || (has("mcc") && has("mnc"))) ? header : undefined;
}

/** The delimiter is the one by which some line near the top is a header. What stands above that is a title. */
function findHeader(text: string): { header: Header; delimiter: string; line: number; end: number } {
  let end = 0;
  for (const [index, row] of text.split("\n", MAX_TITLE_ROWS + 1).entries()) {
    end += row.length + 1;
    for (const delimiter of DELIMITERS) {
      const [cells = []] = parse(row, { ...LENIENT, delimiter, skip_records_with_error: true });
      const header = headerOf(cells);
      if (header !== undefined) return { header, delimiter, line: index + 1, end };
    }
  }
  throw new Unusable(
    "is neither IR.21 XML nor a table with a header such as: Organisation, TADIG, MCC, MNC, Realm. " +
      "It needs Organisation or TADIG, and MCC and MNC or PLMN",
  );
}

/** Calls `onRow` for each row of a spreadsheet's CSV, however that was saved. */
export function readTable(text: string, onRow: (row: Row, line: number) => void): void {
  // The parser's own bound counts no empty cells.
  if (LONG_LINE.test(text))
    throw new Unusable(`is not XML, and has a line of more than ${MAX_VALUE_LENGTH} characters`);
  const { header, delimiter, line, end } = findHeader(text);
  let last = line;
  try {
    parse(text.slice(end), {
      ...LENIENT,
      delimiter,
      skip_empty_lines: true,
      on_record(cells, { lines }) {
        last = line + lines;
        const row = Object.fromEntries(
          header.map(([column, places]) => [column, places.map((at) => plain(cells[at]))]),
        );
        // Joined sheets and printed pages repeat the header.
        if (headerOf(cells) === undefined) onRow(row, last);
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    // The library's message would quote the cell, which may be anyone's.
    throw new Unusable("is not valid CSV: a quotation mark here or just below is never closed", last + 1);
  }
}
