import { timestamp } from "../../engine/telemetry/timestamp.ts";
import type { Screened } from "../replay/screened.ts";
import { counted } from "../words.ts";
import { notesOf, trafficSentence, verdictSentence } from "./prose.ts";
import { type Quote, fateInWords } from "./quoting.ts";
import { type Report, type Run, isNotable } from "./report.ts";
import { type Table, tablesOf } from "./tables.ts";
import { Totals } from "./totals.ts";

/** One long realm must not push every row off the screen. */
const MAX_COLUMN_WIDTH = 48;

function paragraph(quote: Quote): string {
  const { frame, time, command, imsi, originHost = "no Origin-Host", peer, causes } = quote;
  const subject = `${command}${imsi ? ` for ${imsi}` : ""} from ${originHost}${peer ? ` via ${peer}` : ""}`;
  const reasons = causes.map(({ countermeasure, reason }) => `    ${countermeasure}: ${reason}\n`);
  return `frame ${frame}  ${timestamp(time)}  ${fateInWords(quote)}  ${subject}\n${reasons.join("")}`;
}

export function textTable({ title, columns, rows }: Table, mostRows = Infinity): string {
  const lines = [columns.map((column) => column.title), ...rows.slice(0, mostRows).map(({ cells }) => cells)];
  const widths = columns.map((_, index) =>
    lines.reduce((most, cells) => Math.max(most, Math.min(cells[index]?.length ?? 0, MAX_COLUMN_WIDTH)), 0),
  );
  const more = rows.length > mostRows ? [`  And ${counted(rows.length - mostRows, "more row")}.`] : [];
  const pad = (cell: string, index: number) =>
    columns[index]?.kind === "number" ? cell.padStart(widths[index] ?? 0) : cell.padEnd(widths[index] ?? 0);
  return [title, ...lines.map((cells) => `  ${cells.map(pad).join("  ")}`.trimEnd()), ...more].join("\n");
}

/** The findings as they come, and then the totals. */
export class TextReport implements Report {
  readonly #totals: Totals;
  #hasListed = false;

  constructor(run: Run) {
    this.#totals = new Totals(run);
  }

  add(screened: Screened, before: Screened | undefined): string {
    this.#totals.add(screened, before);
    if (!isNotable(screened, before)) return "";
    this.#hasListed = true;
    return paragraph(this.#totals.quoting.message(screened, before));
  }

  finish(): string {
    const totals = this.#totals;
    const closing = [
      trafficSentence(totals),
      verdictSentence(totals),
      ...notesOf(totals).map((note) => `Note: ${note}`),
    ];
    const parts = [
      ...tablesOf(totals)
        .filter(({ rows }) => rows.length > 0)
        .map((table) => textTable(table)),
      closing.join("\n"),
    ];
    return `${this.#hasListed ? "\n" : ""}${parts.join("\n\n")}\n`;
  }
}
