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

/** What one User-Id of an RSR ends. An empty `host` or `prefix` is any. */
export interface Reset {
  /** Registrations up to and including this time. */
  readonly time: number;
  /** Its name, or a `resetScope` of it. */
  readonly hss: string;
  readonly host: string;
  readonly prefix: string;
}

/** The subscribers to whom an HSS has given one Reset-ID. To the first release this is an HSS that holds nobody. */
export const resetScope = (hss: string, resetId: string): string => `${hss} ${resetId}`;

/** The resets of one kind of roamer. They are applied to a record when it is read, so an RSR touches no record. */
class ResetTable {
  /** Times, oldest entry first. */
  readonly #times = new Map<string, number>();
  readonly #prefixLengths = new Set<number>();

  add({ time, hss, host, prefix }: Reset): void {
    const key = keyOf(hss, host, prefix);
    const latest = Math.max(time, this.#times.get(key) ?? 0);
    this.#times.delete(key);
    this.#times.set(key, latest);
    this.#prefixLengths.add(prefix.length);
    if (this.#times.size > MAX_RESETS) this.#times.delete(this.#times.keys().next().value ?? "");
  }

  ends(registration: Registration, imsi: string): boolean {
    const { hss, resetIds } = registration;
    return (
      this.#ends(registration, hss, imsi) || resetIds.some((id) => this.#ends(registration, resetScope(hss, id), imsi))
    );
  }

  #ends({ time, host }: Registration, hss: string, imsi: string): boolean {
    for (const length of this.#prefixLengths) {
      const prefix = imsi.slice(0, length);
      if (time <= (this.#times.get(keyOf(hss, host, prefix)) ?? -1)) return true;
      if (time <= (this.#times.get(keyOf(hss, "", prefix)) ?? -1)) return true;
    }
    return false;
  }
}

// Names from the wire hold no character above 0xFF.
const keyOf = (hss: string, host: string, prefix: string): string => `${hss}\u0100${host}\u0100${prefix}`;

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
    const registrations = record.registrations.filter(
      (each) => each.time > this.latest || !table.ends(each, imsi.digits),
    );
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
