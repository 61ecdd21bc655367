import type { Imsi } from "../wire/imsi.ts";
import { WHY_UNREADABLE, decodeRecord } from "./codec.ts";
import type { Roamer, SubscriberRecord } from "./record.ts";
import type { StateStore } from "./store.ts";

export interface Found {
  /** Without the registrations that resets have ended. Undefined when there is none. */
  readonly record: SubscriberRecord | undefined;
  /** When the store last lost its data, in epoch milliseconds, or 0. */
  readonly lostAt: number;
}

/** One subscriber's record as the checks see it. Rejects, saying why, when it cannot be read. */
export function lookUp(store: StateStore, imsi: Imsi, roamer: Roamer, now: number): Promise<Found> {
  return new Promise((resolve, reject) => {
    store.read(imsi, now, {
      readFailed: (reason) => reject(new Error(reason)),
      loaded(bytes, version, { resets, lostAt }) {
        const record = decodeRecord(bytes);
        if (typeof record === "string") reject(new Error(WHY_UNREADABLE[record]));
        else resolve({ record: version === undefined ? undefined : resets.applyTo(record, imsi, roamer), lostAt });
      },
    });
  });
}
