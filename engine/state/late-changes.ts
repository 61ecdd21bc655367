import { Imsi } from "../wire/imsi.ts";
import type { Change } from "./record.ts";
import type { StateTally } from "./tally.ts";

export const MAX_LATE_CHANGES = 32_768;
/** The newest are kept. */
export const MAX_LATE_CHANGES_FOR_SUBSCRIBER = 16;

/**
 * What could not be stored, kept until the store is back. Without this, everyone who attached during an outage would
 * look like an impostor after it.
 */
export class LateChanges {
  readonly #bySubscriber = new Map<number, Change[]>();
  readonly #tally: StateTally;
  readonly #overflowed: (imsi: Imsi) => void;

  /** `overflowed` hears of each subscriber whom the engine's own bound has cost a change. */
  constructor(tally: StateTally, overflowed: (imsi: Imsi) => void) {
    this.#tally = tally;
    this.#overflowed = overflowed;
  }

  keep(imsi: Imsi, changes: readonly Change[]): void {
    const all = this.take(imsi)?.concat(changes) ?? changes;
    const room = Math.min(all.length, MAX_LATE_CHANGES_FOR_SUBSCRIBER, MAX_LATE_CHANGES - this.#tally.lateChanges);
    if (room > 0) this.#bySubscriber.set(imsi.key, all.slice(all.length - room));
    this.#tally.lateChanges += room;
    this.#tally.lostChanges += all.length - room;
    if (room < Math.min(all.length, MAX_LATE_CHANGES_FOR_SUBSCRIBER)) this.#overflowed(imsi);
  }

  /** Oldest first. */
  take(imsi: Imsi): Change[] | undefined {
    if (this.#bySubscriber.size === 0) return undefined;
    const changes = this.#bySubscriber.get(imsi.key);
    this.#bySubscriber.delete(imsi.key);
    this.#tally.lateChanges -= changes?.length ?? 0;
    return changes;
  }

  get subscribers(): Imsi[] {
    return Array.from(this.#bySubscriber.keys(), (key) => Imsi.ofKey(key));
  }
}
