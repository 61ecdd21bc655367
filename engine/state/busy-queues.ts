import type { Imsi } from "../wire/imsi.ts";
import type { SubscriberQueue } from "./subscriber-queue.ts";

const BUCKET_BITS = 13;

/**
 * The queues that are waiting for the store or for a probe, chained by IMSI. As a Map churns, V8 links each of its
 * tables to the next, and they keep finished messages alive for long enough to make every collection take milliseconds.
 */
export class BusyQueues {
  readonly #buckets = Array.from<SubscriberQueue | undefined>({ length: 1 << BUCKET_BITS });
  #size = 0;

  get(imsi: Imsi): SubscriberQueue | undefined {
    let queue = this.#size === 0 ? undefined : this.#buckets[imsi.bucket(BUCKET_BITS)];
    while (queue !== undefined && !queue.imsi.equals(imsi)) queue = queue.nextBusy;
    return queue;
  }

  add(queue: SubscriberQueue): void {
    const bucket = queue.imsi.bucket(BUCKET_BITS);
    queue.nextBusy = this.#buckets[bucket];
    this.#buckets[bucket] = queue;
    this.#size++;
  }

  /** `queue` was added. */
  delete(queue: SubscriberQueue): void {
    const bucket = queue.imsi.bucket(BUCKET_BITS);
    let before = this.#buckets[bucket];
    if (before === queue) this.#buckets[bucket] = queue.nextBusy;
    while (before !== undefined && before.nextBusy !== queue) before = before.nextBusy;
    if (before !== undefined) before.nextBusy = queue.nextBusy;
    queue.nextBusy = undefined;
    this.#size--;
  }
}
