/** How an outbound roamer's positions change. */
import { type Position, type Registration, type Sighting, type SubscriberRecord, amended } from "../state/record.ts";
import { CONTEST_MS, LAST_PLACE_MS, REDATING_MS } from "./periods.ts";
import type { Places } from "./places.ts";

/** So that neither a chain of neighbours nor a stop on a ship's network hides where the subscriber was. */
export const COUNTRIES_KEPT = 4;
/** With those that may still take the subscriber back, which forged attaches must not push out. */
export const MAX_POSITIONS = 200;

/** The newest position that is not doubted. */
export const believed = (positions: readonly Position[]): Position | undefined =>
  positions.find(({ doubted }) => !doubted);

export const mayTakeBack = ({ displacedAt }: Position, now: number): boolean =>
  displacedAt > 0 && now < displacedAt + CONTEST_MS;

/** Whether a doubted position may be true all the same: it was in reach, or had a right to take the subscriber back. */
export const isPossible = (doubted: Position, head: Position | undefined, places: Places): boolean =>
  head === undefined || doubted.displacedAt > 0 || !places.conflict(head, doubted);

/** Whether the network holds a registration that our HSS has not taken from it. */
export function isServing({ registrations }: SubscriberRecord, plmn: string, places: Places): boolean {
  for (const each of registrations)
    if (!each.superseded && each.plmn !== "" && places.areOneNetwork(each.plmn, plmn)) return true;
  return false;
}

function pruned(positions: readonly Position[], record: SubscriberRecord, now: number, places: Places): Position[] {
  const head = believed(positions);
  let countries = 0;
  const kept = positions.filter((each, index) => {
    // A doubted position pushes no believed one out.
    const counts = places.isLocated(each.plmn) && (index === 0 || !each.doubted || head === undefined);
    const isRecent = counts && ++countries <= COUNTRIES_KEPT && now - each.time < LAST_PLACE_MS;
    return index === 0 || each === head || isRecent || mayTakeBack(each, now) || isServing(record, each.plmn, places);
  });
  return kept.slice(0, MAX_POSITIONS);
}

/**
 * Whether a position cannot be true as well as `seen`, or as a stay at home on the way there. It is doubted for good,
 * since a later position that happens to agree with it would not clear it.
 */
function isBelied(position: Position, seen: Sighting, record: SubscriberRecord, places: Places): boolean {
  if (position.doubted || isServing(record, position.plmn, places)) return false;
  const homes = record.leftAt === 0 ? [] : places.home.map((plmn) => ({ plmn, time: record.leftAt }));
  return (
    places.conflict(position, seen) ||
    homes.some((home) => places.reaches(home, seen) && places.conflict(position, home))
  );
}

/** The position in the same area as the network. */
function positionIn({ positions }: SubscriberRecord, plmn: string, places: Places): Position | undefined {
  for (const each of positions) if (places.areOneArea(each.plmn, plmn)) return each;
  return undefined;
}

/** The positions once `added` has taken the subscriber from the others. It replaces the one that is `here`. */
function displacedBy(
  added: Position,
  here: Position | undefined,
  record: SubscriberRecord,
  places: Places,
): Position[] {
  const { positions } = record;
  const { doubted, time } = added;
  const head = believed(positions);
  const isDisplaced = (each: Position) =>
    each === head ? !doubted : each === positions[0] && isPossible(each, head, places);
  const others = positions
    .filter((each) => each !== here)
    .map((each) => (isDisplaced(each) ? { ...each, displacedAt: time } : each))
    .map((each) => (!doubted && isBelied(each, added, record, places) ? { ...each, doubted: true } : each));
  return pruned([added, ...others], record, time, places);
}

/** The handset has been heard at `seen`, which takes it from wherever else it was. */
export function sighted(
  record: SubscriberRecord,
  { plmn, time }: Sighting,
  doubted: boolean,
  places: Places,
  isLate: boolean,
): SubscriberRecord {
  const { positions } = record;
  const last = positions[0];
  if (isLate && last !== undefined && last.time > time) return record;
  const here = positionIn(record, plmn, places);
  if (doubted && here !== undefined && here === believed(positions)) return record;
  // A doubted sighting takes away no right to be here.
  const hasRight = doubted && here !== undefined && (here === last || mayTakeBack(here, time));
  const added = { plmn, time, doubted, displacedAt: hasRight ? here.displacedAt : 0 };
  const isOnly = positions.length === (here === undefined ? 0 : 1);
  return amended(record, {
    positions: isOnly ? [added] : displacedBy(added, here, record, places),
    leftAt: doubted ? record.leftAt : 0,
  });
}

/**
 * A network may serve on while the position is elsewhere, as an MME does after another network's SGSN has registered.
 * Its handset notices nothing until that registration goes, so the time for a contest starts only then.
 */
export function losing(
  record: SubscriberRecord,
  isLost: (registration: Registration) => boolean,
  time: number,
  places: Places,
): SubscriberRecord {
  const { positions, registrations } = record;
  if (positions.length < 2) return record;
  const head = believed(positions);
  const isDisplaced = (position: Position) =>
    position !== head &&
    !position.doubted &&
    registrations.some(
      (each) => !each.superseded && each.plmn !== "" && isLost(each) && places.areSame(each.plmn, position.plmn),
    );
  if (!positions.some(isDisplaced)) return record;
  return amended(record, {
    positions: positions.map((each) => (isDisplaced(each) ? { ...each, displacedAt: time } : each)),
  });
}

/** A sign of the handset counts only from a network that serves it. With no `doubted`, it is as its position was. */
export function dated(
  record: SubscriberRecord,
  seen: Sighting,
  doubted: boolean | undefined,
  places: Places,
  isLate: boolean,
): SubscriberRecord {
  if (!isServing(record, seen.plmn, places)) return record;
  const head = believed(record.positions);
  // Nothing has judged such a sign, so it must not move the subscriber.
  if (doubted === undefined && head !== undefined && places.conflict(head, seen)) return record;
  const here = positionIn(record, seen.plmn, places);
  const isDoubted = doubted ?? here?.doubted ?? true;
  const isFresh = here === record.positions[0] && here?.doubted === isDoubted && seen.time - here.time < REDATING_MS;
  return isFresh ? record : sighted(record, seen, isDoubted, places, isLate);
}

/** Our own core has seen the handset. That settles every earlier contest. */
export function seenAtHome(record: SubscriberRecord, seen: Sighting, places: Places): SubscriberRecord {
  const home = { plmn: seen.plmn, time: seen.time, doubted: false, displacedAt: 0 };
  const others = record.positions.filter(({ plmn }) => !places.areSame(plmn, home.plmn));
  const later = others.filter(({ time }) => time > home.time);
  const earlier = others
    .filter((each) => each.time <= home.time && !places.conflict(each, home))
    .map((each) => ({ ...each, displacedAt: 0 }));
  const positions = pruned([...later, home, ...earlier], record, home.time, places);
  return amended(record, { positions, leftAt: believed(later) === undefined ? 0 : record.leftAt });
}
