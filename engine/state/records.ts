import type { Imsi } from "../wire/imsi.ts";
import { BusyQueues } from "./busy-queues.ts";
import { LateChanges } from "./late-changes.ts";
import { NO_RECORD, type Roamer } from "./record.ts";
import { type Reset, ResetClock } from "./resets.ts";
import type { StateStore } from "./store.ts";
import { type QueueContext, SubscriberQueue } from "./subscriber-queue.ts";
import { StateTally } from "./tally.ts";
import type { SubscriberState, Access } from "./access.ts";

/** Twice what one foreign peer may have pending, so that no partner can fill it and then pass unscreened. */
export const MAX_QUEUED_FOR_SUBSCRIBER = 16_384;
/** How many subscribers' late changes are stored at a time, beside the traffic. */
const CATCH_UP_WIDTH = 512;

const OVERFLOWED: SubscriberState = {
  record: NO_RECORD,
  stored: undefined,
  failure: "too many messages about this subscriber are waiting",
  lostAt: 0,
  staleBefore: 0,
  learn() {},
  hold: () => () => {},
};

/** Gives each message its subscriber's record, in order, and stores what it teaches. It outlives a policy. */
export class Records implements QueueContext {
  readonly store: StateStore;
  readonly tally = new StateTally();
  readonly clock = new ResetClock();
  readonly late = new LateChanges(this.tally, (imsi) => this.store.missed?.(imsi));
  /** The lifetime of a record whose subscriber is served, where that is longer than any other's. */
  registrationTtlSeconds = 0;
  /** Only queues that had to wait, so none with a store that calls back at once. */
  readonly #busy = new BusyQueues();
  #isCatchingUp = false;

  constructor(store: StateStore, roamerOf: (imsi: Imsi) => Roamer) {
    this.store = store;
    store.onAnswering = () => void this.#catchUp(roamerOf);
  }

  isBusy(imsi: Imsi): boolean {
    return this.#busy.get(imsi) !== undefined;
  }

  enter(imsi: Imsi, roamer: Roamer, access: Access): void {
    const busy = this.#busy.get(imsi);
    if (busy === undefined) return this.#open(new SubscriberQueue(imsi, roamer, access, this));
    if ((busy.waiting ??= []).length < MAX_QUEUED_FOR_SUBSCRIBER) return void busy.waiting.push(access);
    this.tally.overflows++;
    access.perform(OVERFLOWED);
    access.finish(undefined);
  }

  drained(queue: SubscriberQueue): void {
    if (queue.isListed) this.#busy.delete(queue);
  }

  addResets(roamer: Roamer, resets: readonly Reset[], done: () => void): void {
    this.store.addResets(roamer, resets, (stored) => {
      this.tally.writes[stored ? "ok" : "failed"]++;
      if (stored) this.tally.resets++;
      done();
    });
  }

  #open(queue: SubscriberQueue): void {
    queue.advance();
    if (queue.isDrained) return;
    queue.isListed = true;
    this.#busy.add(queue);
  }

  /** Any access stores its subscriber's late changes, so an empty one will do. */
  async #catchUp(roamerOf: (imsi: Imsi) => Roamer): Promise<void> {
    if (this.#isCatchingUp || this.tally.lateChanges === 0) return;
    this.#isCatchingUp = true;
    const access = (imsi: Imsi) =>
      new Promise((finish) => {
        const empty = { time: Date.now(), reads: true, known: undefined, probed: undefined, perform() {}, finish };
        this.enter(imsi, roamerOf(imsi), empty);
      });
    const { subscribers } = this.late;
    while (subscribers.length > 0) {
      const before = this.tally.lateChanges;
      await Promise.all(subscribers.splice(0, CATCH_UP_WIDTH).map(access));
      if (this.tally.lateChanges >= before) break;
    }
    this.#isCatchingUp = false;
  }
}
