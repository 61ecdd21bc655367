import type { Redis } from "ioredis";
import type { Client } from "./client.ts";
import type { Partition } from "./partition.ts";

/** The partitions that each master has keys of. */
export type Holdings = ReadonlyMap<Redis, readonly Partition[]>;

export function holdingsOf(client: Client, partitions: readonly Partition[]): Holdings {
  const held = new Map<Redis, Partition[]>();
  for (const partition of partitions) {
    try {
      for (const master of client.masters(partition.history.keys.marker))
        held.set(master, [...(held.get(master) ?? []), partition]);
    } catch {
      // The master cannot be dialled, which the partition's own check reports.
    }
  }
  return held;
}

const uselessSince = new WeakMap<Redis, number>();

/**
 * Ends a connection that is not silent, yet has failed for twice `silenceMs`: its replies may be out of step. Some of its
 * partitions can then seem to be up, each on the reply that was meant for another.
 */
export function redialUseless(held: Holdings, silenceMs: number): void {
  const now = performance.now();
  for (const [master, partitions] of held) {
    const since = uselessSince.get(master) ?? now;
    const isServing = partitions.some(({ breaker }) => breaker.outage === undefined);
    if (isServing && !partitions.some(({ breaker }) => breaker.mayBeOutOfStep)) uselessSince.delete(master);
    else if (master.status === "ready" && now - since > 2 * silenceMs) {
      uselessSince.delete(master);
      master.disconnect(true);
    } else uselessSince.set(master, since);
  }
}
