import type { Census, Count } from "../report/census.ts";
import { Fates } from "../report/fates.ts";
import { DAY_MS, HOUR_MS } from "../time.ts";
import type { Day, Sender } from "./day.ts";
import type { Flagged } from "./flagged.ts";
import { type Logged, deedOf } from "./logged.ts";

/** One sender doing one thing over a stretch of time. */
export class Incident {
  /** The earliest first. */
  readonly days: readonly [Day, ...Day[]];
  readonly sender: Sender;
  readonly first: Flagged;
  readonly last: Flagged;
  readonly fates = new Fates();
  /** The first finding of each thing that was done. */
  readonly deeds = new Map<string, Logged>();
  readonly #census: Census;
  #subscribers: Count | undefined;

  constructor(days: readonly Day[], census: Census) {
    const [earliest, ...later] = days.toSorted((a, b) => a.start - b.start);
    if (earliest === undefined) throw new RangeError("an incident needs a day");
    this.days = [earliest, ...later];
    this.sender = earliest.sender;
    this.first = earliest.first;
    this.last = later.reduce((latest, day) => (day.end > latest.end ? day : latest), earliest).last;
    this.#census = census;
    for (const { fates, first } of this.days) {
      this.fates.add(fates);
      for (const finding of first) if (!this.deeds.has(deedOf(finding))) this.deeds.set(deedOf(finding), finding);
    }
  }

  get start(): number {
    return this.first[0].time;
  }

  get end(): number {
    return this.last[0].time;
  }

  get stripped(): number {
    return this.days.reduce((sum, { stripped }) => sum + stripped, 0);
  }

  get gotThrough(): boolean {
    return this.fates.detect > this.stripped;
  }

  get countermeasures(): string[] {
    return [...new Set([...this.deeds.values()].map(({ countermeasure }) => countermeasure))];
  }

  get subscribers(): Count {
    return (this.#subscribers ??= this.#census.count(this.days));
  }

  /** The messages in each hour that had any, by the hour's start. */
  get hours(): Map<number, number> {
    const counts = new Map<number, number>();
    for (const day of this.days) {
      const midnight = day.start - (day.start % DAY_MS);
      day.hours.forEach((count, hour) => {
        const start = midnight + hour * HOUR_MS;
        if (count > 0) counts.set(start, (counts.get(start) ?? 0) + count);
      });
    }
    return counts;
  }

  names<Name>(of: (day: Day) => Iterable<Name>): Name[] {
    return [...new Set(this.days.flatMap((day) => [...of(day)]))];
  }
}
