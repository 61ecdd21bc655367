/** What we failed to see is no evidence: when a finding may come of the store's own gaps. */
import type { Objection } from "../inspection/check.ts";
import type { Inspection } from "../inspection/inspection.ts";
import type { History } from "../state/store.ts";

export const isRecovering = (lostAt: number, recoveryMs: number, now: number): boolean =>
  lostAt > 0 && recoveryMs > 0 && now < lostAt + recoveryMs;

/** Whether a write that is missing from before `time` could have made the message right. */
const restsOnGap = ({ kind, learnedAt = Infinity }: Objection, time: number): boolean =>
  kind === "unknown" || learnedAt < time;

/** The change that would clear the message may be waiting in another engine. */
export const mayBeUnstored = (objection: Objection, { isIncomplete = false }: History): boolean =>
  isIncomplete && restsOnGap(objection, Infinity);

/** The change that would clear the message may have been lost, within the last `recoveryMs`. */
export function mayBeLost(objection: Objection, history: History, request: Inspection, recoveryMs: number): boolean {
  const { lostAt, staleBefore = 0, partnerLosses = [] } = history;
  const { time, direction, partner } = request;
  if (isRecovering(lostAt, recoveryMs, time) && restsOnGap(objection, staleBefore)) return true;
  // A request between Home peers names no partner, and may be about any one's roamer.
  const isAbout = (name: string) => direction === "internal" || name === (partner?.name ?? "");
  for (const [name, givenUpAt] of partnerLosses)
    if (isAbout(name) && isRecovering(givenUpAt, recoveryMs, time) && restsOnGap(objection, givenUpAt)) return true;
  return false;
}
