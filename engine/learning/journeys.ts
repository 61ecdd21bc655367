/** Whether an outbound roamer can have got to a place. */
import { type Position, type Sighting, type SubscriberRecord, believed } from "../state/record.ts";
import type { Places } from "./places.ts";
import { HOURS_12, hasRight, mayTakeBack } from "./rights.ts";

/** Why a claim cannot be squared with the record. */
export interface Conflict {
  /** Where the subscriber was, too lately to have come from there. */
  readonly with: Sighting;
  /** The record may be the one that is wrong, so the claim is let through. */
  readonly isContest: boolean;
}

/** Whether a doubted position may be true all the same: it was in reach, or had a right to take the subscriber back. */
export const isPossible = (doubted: Position, head: Position | undefined, places: Places): boolean =>
  head === undefined || doubted.displacedAt > 0 || !places.conflict(head, doubted);

/** A journey from a position must be possible from its origin too. */
function obstacleIn(start: Position, claim: Sighting, places: Places): Sighting | undefined {
  if (!places.reaches(start, claim)) return start;
  return start.origin === undefined || places.reaches(start.origin, claim) ? undefined : start.origin;
}

/** A contest frees each side from the other's positions, so without an origin one could be walked round the world. */
export function originOf(seen: Sighting, here: Position | undefined, record: SubscriberRecord, places: Places) {
  const head = believed(record.positions);
  const mayBeTrue = (each: Position) => each === head || mayTakeBack(each, seen.time);
  const recent = (each?: Sighting) => (each !== undefined && seen.time - each.time < HOURS_12 ? each : undefined);
  if (here !== undefined && mayBeTrue(here)) return recent(here.origin);
  if (record.leftAt > 0 || !record.positions.some((each) => mayTakeBack(each, seen.time))) return undefined;
  const start = record.positions.find(
    (each) => mayBeTrue(each) && places.isLocated(each.plmn) && !obstacleIn(each, seen, places),
  );
  return start && (recent(start.origin) ?? recent({ plmn: start.plmn, time: start.time }));
}

/** The sighting from which there has been no time to get to the claim, if there is one. */
function outOfReach({ positions }: SubscriberRecord, claim: Sighting, places: Places): Sighting | undefined {
  const [last, head] = [positions[0], believed(positions)];
  for (const each of positions) {
    // One that conflicts with the believed one has lost a contest.
    const binds =
      each === head || (head && !each.doubted && places.isLocated(each.plmn) && !places.conflict(each, head));
    const obstacle = binds ? obstacleIn(each, claim, places) : undefined;
    if (obstacle !== undefined) return obstacle;
  }
  if (!last?.doubted || !isPossible(last, head, places)) return undefined;
  // If the doubted one is false, the subscriber was then where the record had them before.
  const before = positions.filter((each) => each === head || each.doubted).map(({ plmn }) => plmn);
  const starts = head === undefined ? [...before, ...places.home] : before;
  return starts.some((plmn) => places.reaches({ plmn, time: last.time }, claim)) ? undefined : last;
}

/** Whether the subscriber may never have left the place of the claim, or have come from one that a forger displaced. */
function mayContest(record: SubscriberRecord, claim: Sighting, places: Places): boolean {
  const { positions, leftAt } = record;
  const head = believed(positions);
  const isUnseen = leftAt > 0 && places.registersUnseen(claim.plmn);
  return positions.some((each) => {
    const isHere = places.areSame(each.plmn, claim.plmn);
    const leadsHere = head !== undefined && !obstacleIn(each, claim, places);
    // A handset that registers over MAP or N32 has our HSS cancel the forger.
    if (isUnseen && leadsHere && mayTakeBack(each, leftAt) && !places.adjoin(each.plmn, head.plmn)) return true;
    if (mayTakeBack(each, claim.time)) return isHere || (leadsHere && places.conflict(each, head));
    if (!isHere || (each.doubted && (each !== positions[0] || each.displacedAt === 0))) return false;
    // A ULR from an SGSN leaves the MME serving, so the handset there notices nothing, and the other way round.
    return hasRight(record, "takeBack", claim.time, ({ plmn }) => places.areSame(plmn, each.plmn));
  });
}

export function conflictOf(record: SubscriberRecord, claim: Sighting, places: Places): Conflict | undefined {
  const { positions, leftAt } = record;
  const [last] = positions;
  if (last === undefined || (positions.length === 1 && last.plmn === claim.plmn)) return undefined;
  const isFromHome = places.homeAt(leftAt).some((home) => places.reaches(home, claim));
  let obstacle = outOfReach(record, claim, places);
  // When they left, they were at home or where they had been, unless they may already have been in this very network.
  if (obstacle === undefined && leftAt > 0 && !isFromHome && !places.registersUnseen(claim.plmn)) {
    const stillAbroad = [last, believed(positions) ?? last].map(({ plmn }) => ({ plmn, time: leftAt }));
    if (!stillAbroad.some((each) => places.reaches(each, claim))) obstacle = stillAbroad[1];
  }
  return obstacle && { with: obstacle, isContest: isFromHome || mayContest(record, claim, places) };
}
