import { randomUUID } from "node:crypto";
import { z } from "zod";
import type { RateExchange } from "../exchange.ts";
import { MAX_REPORTED_PARTNERS, PartnersArrivals } from "./arrivals.ts";
import { FadingCounts, MAX_REPORTED_COUNTS } from "./counts.ts";

const EXCHANGE_MS = 500;
const REPORT_FORMAT = 1;

/** A request that gets no answer soon stops counting, so an HSS that is silent makes no harvest. */
const UNANSWERED_MS = 10_000;
const UNANSWERED_BUCKET_BITS = 13;

const count = z.int().min(0);
const tally = z.object({ vectors: count, attaches: count, handovers: count });
const reportSchema = z.object({
  format: z.literal(REPORT_FORMAT),
  counts: z.array(z.tuple([z.int().min(1), count])).max(MAX_REPORTED_COUNTS),
  /** An earlier release neither writes nor reads these. */
  engine: z.string().default(""),
  arrivals: z
    .array(z.tuple([z.int(), tally]))
    .max(MAX_REPORTED_PARTNERS)
    .default([]),
});

/** One that is corrupt, or of another format, says nothing. */
function readReport(text: string): z.output<typeof reportSchema>[] {
  try {
    return [reportSchema.parse(JSON.parse(text))];
  } catch {
    return [];
  }
}

/** All that LowAndSlow counts. */
export class Tables {
  readonly hourly = new FadingCounts();
  /** Requests that await their answers. These are not shared. */
  readonly unanswered = new FadingCounts(UNANSWERED_MS, UNANSWERED_BUCKET_BITS);
  readonly arrivals = new PartnersArrivals(this.hourly);

  advance(time: number): void {
    this.hourly.advance(time);
    this.unanswered.advance(time);
  }

  /** Undefined when there is nothing to tell. */
  report(engine: string): string | undefined {
    const [counts, arrivals] = [this.hourly.report(), this.arrivals.report()];
    if (counts.length + arrivals.length === 0) return undefined;
    return JSON.stringify({ format: REPORT_FORMAT, counts, engine, arrivals });
  }

  hear(texts: readonly string[]): void {
    const reports = texts.flatMap(readReport);
    this.hourly.hear(reports.map(({ counts }) => counts));
    for (const { engine, arrivals } of reports) this.arrivals.hear(engine, arrivals);
  }
}

/** An engine's tables, which outlive a policy. It swaps the highest counts with the others', and no message waits for that. */
export class SharedCounts {
  readonly #exchange: RateExchange | undefined;
  readonly #now: () => number;
  readonly #engine = randomUUID();
  #tables: Tables | undefined;
  #timer: NodeJS.Timeout | undefined;
  #key = "";
  #isWaiting = false;

  constructor(exchange: RateExchange | undefined, now: () => number) {
    this.#exchange = exchange;
    this.#now = now;
  }

  /** Made when first needed, so that a site without LowAndSlow has none. */
  get tables(): Tables {
    return (this.#tables ??= new Tables());
  }

  share(key: string): void {
    const exchange = this.#exchange;
    this.#key = key;
    if (exchange !== undefined) this.#timer ??= setInterval(() => this.#swap(exchange), EXCHANGE_MS).unref();
  }

  stop(): void {
    clearInterval(this.#timer);
    this.#timer = undefined;
  }

  #swap(exchange: RateExchange): void {
    if (this.#isWaiting) return;
    this.#isWaiting = true;
    this.tables.advance(this.#now());
    void exchange
      .swap(this.#key, this.#engine, this.tables.report(this.#engine))
      // The store reports its own trouble, and each engine then counts alone.
      .then(
        ({ reports }) => this.tables.hear(reports),
        () => {},
      )
      .finally(() => (this.#isWaiting = false));
  }
}
