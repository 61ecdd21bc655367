import { HOUR_MS } from "./counts.ts";

/** Of one partner's newcomers: those given vectors, those whose ULR then came, and those whose ULR followed no AIR. */
export type Tally = Readonly<Record<"vectors" | "attaches" | "handovers", number>>;
export type ReportedArrivals = readonly (readonly [sender: number, tally: Tally])[];

export const MAX_REPORTED_PARTNERS = 1024;
/** A tally is settled after one or two of these, by when the ULR that follows an AIR has come. */
const STEP_MS = 30_000;
const KEPT_STEPS = 8;
const NOTHING: Tally = { vectors: 0, attaches: 0, handovers: 0 };

const mapped = (of: (field: keyof Tally) => number): Tally => ({
  vectors: of("vectors"),
  attaches: of("attaches"),
  handovers: of("handovers"),
});
const sizeOf = ({ vectors, attaches, handovers }: Tally): number => vectors + attaches + handovers;

/**
 * One partner's tally, which fades by the hour. An AIR and its ULR may take different engines, so only the sum over all
 * means anything, and an engine that stops leaves its part behind.
 */
export class Arrivals {
  /** This engine's part, and the sum over all engines. */
  here = { ...NOTHING };
  all = { ...NOTHING };
  /** The sum as it was when each of the last steps began, the latest first. */
  #past: readonly Tally[] = [];
  readonly #elsewhere = new Map<string, Tally>();
  #step = 0;

  /** The sum as it was about a minute ago. */
  get settled(): Tally {
    return this.#past[1] ?? NOTHING;
  }

  /** The sum as it was about four minutes ago. */
  get earlier(): Tally {
    return this.#past[KEPT_STEPS - 1] ?? NOTHING;
  }

  add(field: keyof Tally): void {
    this.here[field]++;
    this.all[field]++;
  }

  hear(engine: string, tally: Tally): void {
    const before = this.#elsewhere.get(engine) ?? NOTHING;
    this.#elsewhere.set(engine, tally);
    this.all = mapped((field) => this.all[field] + tally[field] - before[field]);
  }

  advance(clockMs: number): void {
    const steps = Math.floor(clockMs / STEP_MS) - this.#step;
    if (steps === 0) return;
    this.#step += steps;
    const left = Math.exp((-steps * STEP_MS) / HOUR_MS);
    const faded = (tally: Tally) => mapped((field) => tally[field] * left);
    this.#past = Array.from({ length: KEPT_STEPS }, (_, age) => faded(this.#past[age - steps] ?? this.all));
    this.here = faded(this.here);
    this.all = faded(this.all);
    for (const [engine, tally] of this.#elsewhere) {
      if (sizeOf(tally) < 0.1) this.#elsewhere.delete(engine);
      else this.#elsewhere.set(engine, faded(tally));
    }
  }
}

/** Each partner has a tally of its own, which no other can push out. Only a policy names partners, which bounds them. */
export class PartnersArrivals {
  readonly #bySender = new Map<number, Arrivals>();
  readonly #clock: { readonly clockMs: number };

  constructor(clock: { readonly clockMs: number }) {
    this.#clock = clock;
  }

  of(sender: number): Arrivals {
    let arrivals = this.#bySender.get(sender);
    if (arrivals === undefined) this.#bySender.set(sender, (arrivals = new Arrivals()));
    arrivals.advance(this.#clock.clockMs);
    return arrivals;
  }

  /** This engine's part of the busiest partners'. */
  report(): ReportedArrivals {
    return Array.from(this.#bySender.keys(), (sender) => ({ sender, here: this.of(sender).here }))
      .map(({ sender, here }) => [sender, mapped((field) => Math.round(here[field]))] as const)
      .filter(([, tally]) => sizeOf(tally) > 0)
      .sort(([, a], [, b]) => sizeOf(b) - sizeOf(a))
      .slice(0, MAX_REPORTED_PARTNERS);
  }

  hear(engine: string, reported: ReportedArrivals): void {
    for (const [sender, tally] of reported) this.of(sender).hear(engine, tally);
  }
}
