import type { Imsi } from "../wire/imsi.ts";
import { BusyQueues } from "./busy-queues.ts";
import { LateChanges } from "./late-changes.ts";
import { type Change, NO_RECORD, type Roamer } from "./record.ts";
import { type Reset, ResetClock } from "./resets.ts";
import type { StateStore } from "./store.ts";
import { type QueueContext, SubscriberQueue } from "./subscriber-queue.ts";
import { StateTally } from "./tally.ts";
import type { SubscriberState, Access } from "./access.ts";

/** Twice what one foreign peer may have pending, so that no partner can fill it and then pass unscreened. */
export const MAX_QUEUED_FOR_SUBSCRIBER = 16_384;
/** How many subscribers' late changes are stored at a time, beside the traffic. */
const CATCH_UP_WIDTH = 512;
/** How often held messages have their writes tried again. */
const RETRY_MS = 25;

const OVERFLOWED: SubscriberState = {
  record: NO_RECORD,
  stored: undefined,
  failure: "too many messages about this subscriber are waiting",
  history: undefined,
  learn() {},
  hold: () => () => {},
};

const EMPTY_ACCESS = {
  reads: true,
  known: undefined,
  probed: undefined,
  perform() {},
  lessonOf: (change: Change) => ({ change, partner: "", isVital: false }),
};

/** Gives each message its subscriber's record, in order, and stores what it teaches. It outlives a policy. */
export class Records implements QueueContext {
  readonly store: StateStore;
  readonly tally = new StateTally();
  readonly clock = new ResetClock();
  readonly late: LateChanges;
  /** The lifetime of a record whose subscriber is served, where that is longer than any other's. */
  registrationTtlSeconds = 0;
  /** Only queues that had to wait, so none with a store that calls back at once. */
  readonly #busy = new BusyQueues();
  /** Queues that hold their messages until a write can be tried again. */
  readonly #stalled: SubscriberQueue[] = [];
  #retry: NodeJS.Timeout | undefined;
  #isCatchingUp = false;

  constructor(store: StateStore, roamerOf: (imsi: Imsi) => Roamer) {
    this.store = store;
    this.late = new LateChanges(this.tally, store.enrolment);
    store.onAnswering = () => {
      this.#resume();
      void this.#catchUp(roamerOf);
    };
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

  stalled(queue: SubscriberQueue): void {
    this.#stalled.push(queue);
    this.#retry ??= setTimeout(() => this.#resume(), RETRY_MS);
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

  #resume(): void {
    clearTimeout(this.#retry);
    this.#retry = undefined;
    for (const queue of this.#stalled.splice(0)) queue.writeAgain();
  }

  /** Any access stores its subscriber's late changes, so an empty one will do. */
  async #catchUp(roamerOf: (imsi: Imsi) => Roamer): Promise<void> {
    if (this.#isCatchingUp || this.tally.lateChanges === 0) return;
    this.#isCatchingUp = true;
    const access = (imsi: Imsi) =>
      new Promise((finish) => {
        this.enter(imsi, roamerOf(imsi), { ...EMPTY_ACCESS, time: Date.now(), finish });
      });
    const subscribers = this.late.subscribers.filter((imsi) => this.store.enrolment?.isReachable(imsi) !== false);
    while (subscribers.length > 0) {
      const { failed } = this.tally.reads;
      await Promise.all(subscribers.splice(0, CATCH_UP_WIDTH).map(access));
      if (this.tally.reads.failed - failed >= CATCH_UP_WIDTH) break;
    }
    this.#isCatchingUp = false;
  }
}
