import type { Objection } from "../../inspection/check.ts";
import type { FadingCounts } from "./counts.ts";
import { Counted, keyOf } from "./keys.ts";
import type { Asking } from "./senders.ts";

/** A handset waits ten seconds (T3411) before it tries again. */
export const WAIT_MS = 8000;
/** A tracker may try only once a day. */
export const MEMORY_MS = 48 * 3_600_000;
/** A node that is refused may try again at once. That is let through until the abuse is this many times the limit. */
export const RETRY_FACTOR = 10;

/** What a limit has against a request, when it is raised by `factor`. */
export type Limit = (factor: number) => Objection | undefined;

/**
 * Anyone can send in a partner's name, and so use up a limit that all of its newcomers share. Such a limit therefore
 * refuses only a first try. Whoever has waited since then always passes.
 */
export class Retries {
  readonly #counts: FadingCounts;

  constructor(counts: FadingCounts) {
    this.#counts = counts;
  }

  judge(asking: Asking, limit: Limit): Objection | undefined {
    const objection = limit(1);
    if (objection === undefined) return undefined;
    const refused = keyOf(Counted.Refused, asking.sender, asking.subscriber);
    if (this.#counts.markOnce(refused, MEMORY_MS, asking.partner)) return objection;
    return this.hasWaited(asking) ? undefined : limit(RETRY_FACTOR);
  }

  hasWaited({ sender, subscriber }: Asking): boolean {
    const ageMs = this.#counts.ageOf(keyOf(Counted.Refused, sender, subscriber));
    return ageMs >= WAIT_MS && ageMs < MEMORY_MS;
  }
}
