import type { ProbeTally } from "../../probe/prober.ts";
import type { Screener } from "../../pipeline/screener.ts";
import { type Family, byKey, counter, gauge, histogram } from "./family.ts";

const MAX_ENGINES_BEHIND = 64;

export function stateMetrics(screener: Screener, now: number): Family[] {
  const { health } = screener.store;
  const tally = screener.stateTally;
  const operations = [
    ...byKey("result", tally.reads, { operation: "read" }),
    ...byKey("result", tally.writes, { operation: "write" }),
  ];
  return [
    gauge("state_up", "Whether the state store answers, and takes writes.", [
      [{ store: health.kind }, Number(health.up)],
    ]),
    histogram("state_duration_seconds", "Calls that Redis answered.", health.latency),
    counter("state_operations_total", "Reads and writes of a subscriber's record.", operations),
    counter("state_unreadable_total", "Records that could not be decoded.", byKey("reason", tally.unreadable)),
    counter("state_conflicts_total", "Writes made again after another engine's change.", tally.conflicts),
    counter("state_queue_overflows_total", "Messages that found their subscriber's queue full.", tally.overflows),
    counter("state_resets_total", "Reset requests recorded.", tally.resets),
    gauge("state_changes_waiting", "Changes that wait for the store to come back.", tally.lateChanges),
    counter("state_changes_lost_total", "Changes that were given up.", tally.lostChanges),
    counter("state_evictions_total", "Records, or Redis's keys, that were evicted for want of room.", health.evictions),
    gauge("state_may_evict", "Whether Redis has a policy that evicts.", Number(health.evictingPolicy !== undefined)),
    counter("state_losses_total", "Times that the store was found to have lost data.", health.losses),
    gauge(
      "state_engine_behind",
      "The engines that are, or may be, not storing what they learn.",
      health
        .enginesBehind()
        .slice(0, MAX_ENGINES_BEHIND)
        .map((engine) => [{ engine }, 1]),
    ),
    gauge(
      "state_recovering",
      "Whether findings on missing records are only detected.",
      Number(screener.isRecovering(now)),
    ),
  ];
}

export const probeMetrics = ({ sent, answered, failed, skipped }: ProbeTally): Family[] => [
  counter("probes_sent_total", "Location probes begun.", sent),
  counter("probes_answered_total", "Location probes that got their answers.", answered),
  counter("probes_failed_total", "Location probes that ended in an error or a timeout.", failed),
  counter("probes_skipped_total", "Location probes that the bound on their rate stopped.", skipped),
];
