import { Backlog } from "./backlog.ts";
import { RetryBudget } from "./retries.ts";

/**
 * What one party has of all that is bounded at a peer. A party is the partner that a request is from or for. Failing
 * that it is the Home peer that sent it, and all strangers abroad are one party.
 */
export class Share {
  readonly from: Backlog;
  readonly to: Backlog;
  readonly retries: RetryBudget;
  /** When one of its messages was last logged as a hazard, on the monotonic clock. */
  loggedAt = -Infinity;

  /** `whole` is all parties' together. */
  constructor(whole?: Share) {
    this.from = new Backlog(whole?.from);
    this.to = new Backlog(whole?.to);
    this.retries = new RetryBudget(whole?.retries);
  }
}
