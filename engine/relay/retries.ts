import type { Peer } from "../snapshot/schema.ts";
import type { Message } from "../wire/message.ts";
import { Result } from "../wire/protocol.ts";

/** In requests sent, which is what earns a retry. */
const COST = 5;
export const RETRY_BURST = 100;
const RETRIES_A_SECOND = 10;

/** Whether another route might deliver the request that `peer` brought back with this answer (RFC 6733, 7 and 7.1.3). */
export function isWorthRetrying(request: Message, answer: Message, peer: Peer): boolean {
  const { resultCode } = answer;
  if (resultCode !== Result.UnableToDeliver && resultCode !== Result.TooBusy) return false;
  const { destinationHost } = request;
  // Every route ends at the server that was named.
  if (destinationHost !== undefined && (destinationHost === answer.originHost || destinationHost === peer.host))
    return false;
  if (answer.originHost === peer.host || answer.originRealm !== request.destinationRealm) return true;
  // When the realm itself is busy, or has no server at all to offer, a second way there only adds to its load.
  return resultCode === Result.UnableToDeliver && destinationHost !== undefined;
}

/** Honest requests seldom come near this, and a stack's limit on size may lie anywhere above it. */
export const MAX_FAILOVER_BYTES = 8192;

/**
 * Whether a request whose link has failed may take another, when it has done so `before` times. It may itself be what
 * the node died of, and must not be carried round them all.
 */
export const mayFailOver = (request: Message, sender: Peer, before: number): boolean =>
  before === 0 && (sender.network === "Home" || request.length <= MAX_FAILOVER_BYTES);

/**
 * How many of one peer's refusals may be tried elsewhere: a fifth of what it is sent, and a few more each second. Each
 * party has a budget within the peer's, which starts with twice as much, so that no one party can empty it.
 */
export class RetryBudget {
  readonly #whole: RetryBudget | undefined;
  readonly #scale: number;
  #credit: number;
  #refilledAt = 0;

  constructor(whole?: RetryBudget) {
    this.#whole = whole;
    this.#scale = whole === undefined ? 2 * COST : COST;
    this.#credit = RETRY_BURST * this.#scale;
  }

  earn(): void {
    if (this.#credit < RETRY_BURST * this.#scale) this.#credit++;
    this.#whole?.earn();
  }

  /** `now` is on the monotonic clock. */
  spend(now: number): boolean {
    const refill = ((now - this.#refilledAt) / 1000) * RETRIES_A_SECOND * this.#scale;
    this.#credit = Math.min(RETRY_BURST * this.#scale, this.#credit + refill);
    this.#refilledAt = now;
    if (this.#credit < COST || this.#whole?.spend(now) === false) return false;
    this.#credit -= COST;
    return true;
  }
}
