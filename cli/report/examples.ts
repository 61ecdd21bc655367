import { entryOf } from "../maps.ts";
import type { Screened } from "../replay/screened.ts";
import { type Quote, type Quoting, fateInWords, stricterOf } from "./quoting.ts";
import { isNotable } from "./report.ts";
import { type Table, numbers, quoted, word } from "./tables.ts";

/** The first findings, chosen so that a flood of one kind does not crowd out the others. */
export class Examples {
  readonly #quoting: Quoting;
  readonly #most: number;
  readonly #byKind = new Map<string, Quote[]>();

  constructor(quoting: Quoting, most: number) {
    this.#quoting = quoting;
    this.#most = most;
  }

  add(screened: Screened, before: Screened | undefined): void {
    if (!isNotable(screened, before)) return;
    const kind = `${stricterOf(screened, before).causes.at(-1)?.countermeasure} ${screened.action}`;
    const quotes = entryOf(this.#byKind, kind, () => []);
    if (quotes.length < this.#most) quotes.push(this.#quoting.message(screened, before));
  }

  get table(): Table {
    const quotes = [...this.#byKind.values()]
      .flatMap((ofKind) => ofKind.map((quote, rank) => ({ quote, rank })))
      .sort((a, b) => a.rank - b.rank)
      .slice(0, this.#most)
      .map(({ quote }) => quote)
      .sort((a, b) => a.frame - b.frame);
    return {
      title: "Examples",
      columns: [
        ...numbers("frame"),
        word("message"),
        quoted("IMSI"),
        word("fate"),
        word("countermeasure"),
        quoted("reason"),
      ],
      rows: quotes.map((quote) => {
        const { countermeasure = "", reason = "" } = quote.causes.at(-1) ?? {};
        return {
          cells: [String(quote.frame), quote.command, quote.imsi ?? "", fateInWords(quote), countermeasure, reason],
        };
      }),
    };
  }
}
