/** How an outbound roamer's positions change. */
import type { Position, Registration, Sighting, SubscriberRecord } from "../state/record.ts";
import { amended, believed } from "../state/record.ts";
import { isPossible, originOf } from "./journeys.ts";
import type { Places } from "./places.ts";
import { MINUTE, WEEK, hasRight, mayTakeBack } from "./rights.ts";

/** So that neither a chain of neighbours nor a stop on a ship's network hides where the subscriber was. */
const COUNTRIES_KEPT = 4;
/** With those that may still take the subscriber back, which forged attaches must not push out. */
const MAX_POSITIONS = 200;

const isServing = ({ registrations }: SubscriberRecord, plmn: string, places: Places): boolean =>
  registrations.some((each) => each.plmn !== "" && places.areOneNetwork(each.plmn, plmn));

const positionIn = ({ positions }: SubscriberRecord, plmn: string, places: Places): Position | undefined =>
  positions.find((each) => places.areOneArea(each.plmn, plmn));

function pruned(positions: readonly Position[], record: SubscriberRecord, now: number, places: Places): Position[] {
  const head = believed(positions);
  let countries = 0;
  const kept = positions.filter((each, index) => {
    // A doubted position pushes no believed one out.
    const counts = places.isLocated(each.plmn) && (index === 0 || !each.doubted || head === undefined);
    const isRecent = counts && ++countries <= COUNTRIES_KEPT && now - each.time < WEEK;
    return index === 0 || each === head || isRecent || mayTakeBack(each, now) || isServing(record, each.plmn, places);
  });
  return kept.slice(0, MAX_POSITIONS);
}

/** Whether a position cannot be true as well as `seen`, or as a stay at home on the way there. */
function contradicts(position: Position, seen: Sighting, record: SubscriberRecord, places: Places): boolean {
  if (isServing(record, position.plmn, places)) return false;
  const wasHome = (home: Sighting) => places.reaches(home, seen) && places.conflict(position, home);
  return places.conflict(position, seen) || places.homeAt(record.leftAt).some(wasHome);
}

/** The handset is at `seen`, which takes it from wherever else it was. `before` has the registrations until then. */
export function placed(
  record: SubscriberRecord,
  seen: Sighting,
  doubted: boolean,
  places: Places,
  isLate: boolean,
  before = record,
): SubscriberRecord {
  const [{ positions }, { plmn, time }] = [record, seen];
  const [last, head, here] = [positions[0], believed(positions), positionIn(record, plmn, places)];
  if (isLate && last !== undefined && last.time > time) return record;
  if (doubted && here !== undefined && here === head) return record;
  // A doubted sighting takes away no right to be here.
  const displacedAt =
    doubted && here !== undefined && (here === last || mayTakeBack(here, time)) ? here.displacedAt : 0;
  const leftAt = doubted ? record.leftAt : 0;
  if (positions.length === (here === undefined ? 0 : 1))
    return amended(record, { positions: [{ plmn, time, doubted, displacedAt, origin: undefined }], leftAt });

  const isDisplaced = (each: Position) =>
    (each === head ? !doubted : each === last && isPossible(each, head, places)) &&
    hasRight(before, "keepPlace", time, (fact) => places.areSame(fact.plmn, each.plmn));
  // The doubt is for good, since a later position that happens to agree would not clear it.
  const others = positions
    .filter((each) => each !== here)
    .map((each) => (isDisplaced(each) ? { ...each, displacedAt: time } : each))
    .map((each) => (doubted || each.doubted ? each : { ...each, doubted: contradicts(each, seen, record, places) }));
  const added = { plmn, time, doubted, displacedAt, origin: originOf(seen, here, record, places) };
  return amended(record, { positions: pruned([added, ...others], record, time, places), leftAt });
}

/**
 * A network may serve on while the position is elsewhere, as an MME does after another network's SGSN has registered.
 * Its handset notices nothing until that registration goes, so the place is displaced again then.
 */
export function displacedWith(
  record: SubscriberRecord,
  isLost: (registration: Registration) => boolean,
  time: number,
  places: Places,
): SubscriberRecord {
  const { positions } = record;
  if (positions.length < 2) return record;
  const head = believed(positions);
  const isDisplaced = (position: Position) =>
    position !== head &&
    !position.doubted &&
    hasRight(record, "takeBack", time, ({ registration: held }) =>
      held === undefined || held.plmn === "" ? false : isLost(held) && places.areSame(held.plmn, position.plmn),
    );
  if (!positions.some(isDisplaced)) return record;
  return amended(record, {
    positions: positions.map((each) => (isDisplaced(each) ? { ...each, displacedAt: time } : each)),
  });
}

/** A sign of the handset counts only from a network that serves it. With no `doubted`, it is as its position was. */
export function heard(
  record: SubscriberRecord,
  seen: Sighting,
  doubted: boolean | undefined,
  places: Places,
  isLate: boolean,
): SubscriberRecord {
  if (!isServing(record, seen.plmn, places)) return record;
  const head = believed(record.positions);
  const here = positionIn(record, seen.plmn, places);
  // Nothing has judged such a sign, so it must not move the subscriber, not even where they could have gone.
  const isElsewhere = head !== undefined && here !== head;
  if (doubted === undefined && isElsewhere && (here !== record.positions[0] || places.conflict(head, seen)))
    return record;
  const isDoubted = doubted ?? here?.doubted ?? true;
  // A talkative node must cost no writes.
  const isFresh = here === record.positions[0] && here?.doubted === isDoubted && seen.time - here.time < MINUTE;
  return isFresh ? record : placed(record, seen, isDoubted, places, isLate);
}

/** Our own core has seen the handset. That settles every earlier contest. */
export function seenAtHome(record: SubscriberRecord, seen: Sighting, places: Places): SubscriberRecord {
  const home = { plmn: seen.plmn, time: seen.time, doubted: false, displacedAt: 0, origin: undefined };
  const others = record.positions.filter(({ plmn }) => !places.areSame(plmn, home.plmn));
  const later = others.filter(({ time }) => time > home.time);
  const earlier = others
    .filter((each) => each.time <= home.time && !places.conflict(each, home))
    .map((each) => ({ ...each, displacedAt: 0, origin: undefined }));
  const positions = pruned([...later, home, ...earlier], record, home.time, places);
  return amended(record, { positions, leftAt: believed(later) === undefined ? 0 : record.leftAt });
}
