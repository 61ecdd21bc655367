// What `subscriber show` says, in the form that `-o json` prints.
import { COUNTRIES } from "../../engine/geography/countries.ts";
import { conflictOf } from "../../engine/learning/journeys.ts";
import type { Places } from "../../engine/learning/places.ts";
import { MINUTE, RIGHTS, mayTakeBack, networksWith } from "../../engine/learning/rights.ts";
import type { EndCause, Position, Roamer, ServingNode, Sighting, SubscriberRecord } from "../../engine/state/record.ts";
import { believed, nodesOf } from "../../engine/state/record.ts";
import { timestamp } from "../../engine/telemetry/timestamp.ts";
import { mccOf } from "../../engine/wire/plmn.ts";

export interface Seen {
  readonly plmn: string | null;
  readonly country: string | null;
  /** RFC 3339, as every time here is. */
  readonly time: string;
}

export interface Placed extends Seen {
  readonly standing: "believed" | "earlier" | "contested" | "doubted";
  readonly mayReturnUntil: string | null;
}

export interface Registered extends Seen {
  readonly node: ServingNode;
  readonly host: string;
  readonly hss: string | null;
  /** Only an outbound roamer's can be false. */
  readonly verified: boolean;
  readonly superseded: boolean;
}

export interface Ended extends Seen {
  readonly host: string;
  readonly cause: EndCause;
}

/** `from` is null when there never was a wait, or when the wait has no end. */
export interface Arrival {
  readonly plmn: string;
  readonly allowed: boolean;
  readonly contest: boolean;
  readonly from: string | null;
  /** The position that decides. */
  readonly after: Seen | null;
}

interface Facts {
  readonly registrations: readonly Registered[];
  readonly endedRegistrations: readonly Ended[];
  readonly pendingUpdate: { readonly realm: string; readonly time: string } | null;
  readonly positions: readonly Placed[];
  readonly leftAt: string | null;
  readonly authentications: readonly (Seen & { readonly lapsed: boolean })[];
}

export interface Report extends Facts {
  readonly imsi: string;
  readonly roamer: Roamer | null;
  readonly statePrefix: string;
  readonly found: boolean;
  readonly expiresAt: string | null;
  /** Set while findings that rest on a missing record are only detected. */
  readonly recoveringUntil: string | null;
  readonly arrival?: Arrival | undefined;
}

const seen = ({ plmn, time }: Sighting): Seen => ({
  plmn: plmn || null,
  country: COUNTRIES.get(mccOf(plmn))?.name ?? null,
  time: timestamp(time),
});

function standingOf(position: Position, head: Position | undefined, places: Places): Placed["standing"] {
  if (position === head) return "believed";
  // One that was believed until it lost a contest is doubted from then on.
  if (head !== undefined && position.displacedAt > 0 && places.conflict(position, head)) return "contested";
  return position.doubted ? "doubted" : "earlier";
}

export function factsOf(record: SubscriberRecord, roamer: Roamer | undefined, places: Places, now: number): Facts {
  const { former, pending, positions, leftAt, authentications } = record;
  const holders = networksWith(record, "register", now);
  return {
    registrations: nodesOf(record).map((each) => ({
      node: each.node,
      host: each.host,
      hss: each.hss || null,
      ...seen(each),
      verified: each.verified || roamer === "inbound",
      superseded: each.cancelledAt > 0,
    })),
    endedRegistrations: former.map((each) => ({ host: each.host, cause: each.cause, ...seen(each) })),
    pendingUpdate:
      pending && now - pending.time < MINUTE ? { realm: pending.realm, time: timestamp(pending.time) } : null,
    positions: positions.map((each) => ({
      ...seen(each),
      standing: standingOf(each, believed(positions), places),
      mayReturnUntil: mayTakeBack(each, now) ? timestamp(each.displacedAt + RIGHTS.takeBack.displaced) : null,
    })),
    leftAt: leftAt === 0 ? null : timestamp(leftAt),
    authentications: authentications.map((each) => ({ ...seen(each), lapsed: !holders.includes(each.plmn) })),
  };
}

/** When TimeDistance lets the subscriber into a network, if nothing else happens. Exceptions are left aside. */
export function arrivalIn(plmn: string, record: SubscriberRecord, places: Places, now: number): Arrival {
  const conflictAt = (time: number) => conflictOf(record, { plmn, time }, places);
  const present = conflictAt(now);
  if (present?.isContest) return { plmn, allowed: true, contest: true, from: null, after: seen(present.with) };

  // The verdict changes only when a wait runs out.
  const { positions, leftAt } = record;
  const whenLeft = leftAt === 0 ? [] : [...places.home, ...positions.map((each) => each.plmn)];
  const waits = [
    ...positions,
    ...positions.flatMap(({ origin }) => origin ?? []),
    ...whenLeft.map((each) => ({ plmn: each, time: leftAt })),
  ]
    .map((start) => ({ start, end: Math.ceil(start.time + places.waitMs(start.plmn, plmn)) }))
    .filter(({ start, end }) => end > start.time && end < Infinity)
    .sort((a, b) => a.end - b.end);
  const isOpenAt = (time: number) => conflictAt(time)?.isContest ?? true;
  const wait = present
    ? waits.find(({ end }) => end > now && isOpenAt(end))
    : waits.findLast(({ end }) => end <= now && conflictAt(end - 1) !== undefined);
  const after = wait?.start ?? present?.with;
  return {
    plmn,
    allowed: !present,
    contest: false,
    from: wait ? timestamp(wait.end) : null,
    after: after ? seen(after) : null,
  };
}
