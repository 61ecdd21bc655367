import { thinned } from "../fair-share.ts";
import type { Imsi } from "../wire/imsi.ts";
import {
  MAX_FORMER_REGISTRATIONS,
  type Registration,
  type Roamer,
  type SubscriberRecord,
  amended,
  formerOf,
} from "./record.ts";

/** For each kind of roamer, so that partners' resets cannot push ours out. Forgetting one only spares registrations. */
export const MAX_RESETS = 8192;
/** A full log is thinned to this many, at the cost of the partners that have the most. The gap makes that rare. */
export const THINNED_RESETS = 6144;

/** What one User-Id of an RSR ends. An empty `host` or `prefix` is any. */
export interface Reset {
  /** Registrations up to and including this time. */
  readonly time: number;
  /** Its name, or a `resetScope` of it. */
  readonly hss: string;
  readonly host: string;
  readonly prefix: string;
  /** Stands for the partner whose part of the log it takes up. */
  readonly partner: string;
}

/** The subscribers to whom an HSS has given one Reset-ID. To the first release this is an HSS that holds nobody. */
export const resetScope = (hss: string, resetId: string): string => `${hss} ${resetId}`;

/** The resets of one kind of roamer. They are applied to a record when it is read, so an RSR touches no record. */
class ResetTable {
  /** Oldest first. A partner that repeats another's reset has its own copy, so it cannot make the other's its own. */
  #log = new Map<string, Reset>();
  /** By HSS, so that one's resets add nothing to the reading of another's records. */
  readonly #scopes = new Map<string, { readonly times: Map<string, number>; readonly prefixLengths: Set<number> }>();

  add(reset: Reset): void {
    const key = keyOf(keyOf(reset.partner, reset.hss), keyOf(reset.host, reset.prefix));
    if (reset.time < (this.#log.get(key)?.time ?? 0)) return;
    this.#log.delete(key);
    this.#log.set(key, reset);
    if (this.#log.size <= MAX_RESETS) return this.#index(reset);
    this.#log = new Map(thinned([...this.#log], THINNED_RESETS, ([, { partner }]) => partner));
    this.#scopes.clear();
    for (const kept of this.#log.values()) this.#index(kept);
  }

  ends(registration: Registration, imsi: Imsi): boolean {
    const { hss, resetIds } = registration;
    return (
      this.#ends(registration, hss, imsi) || resetIds.some((id) => this.#ends(registration, resetScope(hss, id), imsi))
    );
  }

  #index({ time, hss, host, prefix }: Reset): void {
    const scope = this.#scopes.get(hss) ?? { times: new Map<string, number>(), prefixLengths: new Set<number>() };
    const key = keyOf(host, prefix);
    scope.times.set(key, Math.max(time, scope.times.get(key) ?? 0));
    scope.prefixLengths.add(prefix.length);
    this.#scopes.set(hss, scope);
  }

  #ends({ time, host }: Registration, hss: string, imsi: Imsi): boolean {
    const scope = this.#scopes.get(hss);
    if (scope === undefined) return false;
    for (const length of scope.prefixLengths) {
      const prefix = imsi.digits.slice(0, length);
      if (time <= (scope.times.get(keyOf(host, prefix)) ?? -1)) return true;
      if (time <= (scope.times.get(keyOf("", prefix)) ?? -1)) return true;
    }
    return false;
  }
}

// Names from the wire hold no character above 0xFF.
const keyOf = (first: string, second: string): string => `${first}\u0100${second}`;

export class Resets {
  /** The time of the latest one, or -1. */
  latest = -1;
  readonly #tables: Readonly<Record<Roamer, ResetTable>> = { inbound: new ResetTable(), outbound: new ResetTable() };

  add(roamer: Roamer, reset: Reset): void {
    this.#tables[roamer].add(reset);
    this.latest = Math.max(this.latest, reset.time);
  }

  /** The record without the registrations that a reset has ended. */
  applyTo(record: SubscriberRecord, imsi: Imsi, roamer: Roamer): SubscriberRecord {
    if (this.latest < 0) return record;
    const table = this.#tables[roamer];
    const registrations = record.registrations.filter((each) => each.time > this.latest || !table.ends(each, imsi));
    if (registrations.length === record.registrations.length) return record;
    const reset = record.registrations.filter((each) => !registrations.includes(each));
    const former = [...reset.map((each) => formerOf(each, roamer, "reset", each.time)), ...record.former];
    return amended(record, { registrations, former: former.slice(0, MAX_FORMER_REGISTRATIONS) });
  }
}

/**
 * Dates registrations and resets so that their order survives a shared millisecond, and another engine's clock that
 * runs ahead: a registration is always later than every reset known when it was made.
 */
export class ResetClock {
  #lastReset = -1;
  #lastRegistration = 0;

  saw({ latest }: Resets): void {
    if (latest > this.#lastReset) this.#lastReset = latest;
  }

  dateRegistration(now: number): number {
    const time = Math.max(Math.floor(now), this.#lastReset + 1);
    if (time > this.#lastRegistration) this.#lastRegistration = time;
    return time;
  }

  dateReset(now: number): number {
    const time = Math.max(Math.floor(now), this.#lastRegistration);
    this.#lastReset = Math.max(this.#lastReset, time);
    return time;
  }
}
