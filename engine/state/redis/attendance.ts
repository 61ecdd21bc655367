import { LEASE_MS } from "./member.ts";
import { type Entry, type RollCall, entriesIn } from "./roll-call.ts";

/** From the best to the worst. */
const STANDINGS = ["storing", "behind", "silent"] as const;

/** How one process stands, for a person who looks at the roll. */
export interface Attendance extends Entry {
  readonly standing: (typeof STANDINGS)[number];
  readonly silentMs: number;
}

function attendanceOf(entry: Entry, time: number): Attendance {
  const silentMs = Math.max(0, time - entry.renewedAt);
  const isLeased = entry.leasedUntil > time && entry.leasedUntil <= time + LEASE_MS.most;
  const isHeard = Math.abs(time - entry.renewedAt) < LEASE_MS.least;
  return { ...entry, silentMs, standing: isLeased ? "storing" : isHeard ? "behind" : "silent" };
}

/** Each process as it stands in the partition where it does worst, in the order of their names. */
export function attendanceIn(calls: readonly RollCall[]): Attendance[] {
  const all = calls.flatMap(({ time, fields }) => entriesIn(fields).map((entry) => attendanceOf(entry, time)));
  all.sort((a, b) => STANDINGS.indexOf(a.standing) - STANDINGS.indexOf(b.standing) || +a.isBehind - +b.isBehind);
  return [...new Map(all.map((each) => [each.run, each])).values()].sort((a, b) => a.engine.localeCompare(b.engine));
}
