import { Histogram } from "../histogram.ts";

/** What became of reads and writes, counted by subscriber and not by batch. */
export class StateTally {
  readonly reads = { ok: 0, failed: 0 };
  readonly writes = { ok: 0, failed: 0 };
  readonly unreadable = { corrupt: 0, newer: 0 };
  /** Writes made again because another engine had changed the record. */
  conflicts = 0;
  /** Messages that found their subscriber's queue full. */
  overflows = 0;
  /** RSRs recorded. */
  resets = 0;
  /** Changes that wait for the store to come back. */
  lateChanges = 0;
  /** Changes that were given up. */
  lostChanges = 0;
}

export class StoreHealth {
  readonly kind: "memory" | "redis";
  /** Every part of the store answers, and takes writes. */
  up = false;
  /** The losses of data that this engine has learned of. */
  losses = 0;
  /** The latest, in epoch milliseconds, or 0. */
  lostAt = 0;
  /** Live records that the memory store gave up for want of room, or keys that Redis did. */
  evictions = 0;
  /** Redis's `maxmemory-policy`, when it is one that evicts and the site keeps state. */
  evictingPolicy: string | undefined = undefined;
  /** The engines, this one included, that are or may be not storing what they learn. */
  enginesBehind = (): readonly string[] => [];
  /** Of the calls to Redis that were answered. */
  readonly latency = new Histogram([0.00025, 0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25]);

  constructor(kind: StoreHealth["kind"]) {
    this.kind = kind;
  }
}
