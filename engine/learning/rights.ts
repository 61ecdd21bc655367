/** The dated facts of a record, and what each entitles its holder to. docs/state.md prints the same table. */
import { countryOf } from "../geography/countries.ts";
import type {
  EndCause,
  FormerRegistration,
  Position,
  Registration,
  Sighting,
  SubscriberRecord,
} from "../state/record.ts";
import { NONE, believed } from "../state/record.ts";
import { mccOf } from "../wire/plmn.ts";

/** No ULA is waited for as long as this. */
export const MINUTE = 60_000;
/** A request that was on its way when its registration ended, with its retries. */
export const CROSSING = 5 * MINUTE;
/** An MME holds unused vectors for a while, and tries again in a new session. */
export const HOURS_6 = 360 * MINUTE;
/** A handset that has lost its registration finds out at its next periodic update, or when it is next switched on. */
export const HOURS_12 = 2 * HOURS_6;
/** A node purges on a timer, and a roamer may stay on 2G or 3G for days. */
export const WEEK = 14 * HOURS_12;
/** A node that has not had our CLR may serve for a week before that timer starts. */
const FORTNIGHT = 2 * WEEK;
const ALWAYS = Infinity;

type Cause = EndCause | "authenticated" | "asked" | "registered" | "superseded" | OfPlace;
type OfPlace = "heard" | "left" | "displaced";
type Row = Readonly<Partial<Record<Cause, number>>>;

const ended = (ms: number) => ({ replaced: ms, cancelled: ms, purged: ms });

/** For how long each fact gives each right. */
export const RIGHTS = {
  // Those of a foreign node or network, over our subscriber.
  notify: { registered: ALWAYS, superseded: WEEK, replaced: CROSSING, cancelled: CROSSING },
  purge: { registered: ALWAYS, superseded: FORTNIGHT, ...ended(HOURS_6), replaced: WEEK, settled: CROSSING },
  openSession: { registered: ALWAYS, superseded: WEEK },
  fallBack: { left: WEEK },
  charge: { registered: ALWAYS, reset: ALWAYS, superseded: WEEK, ...ended(CROSSING) },
  register: { registered: ALWAYS, reset: ALWAYS, authenticated: HOURS_6, superseded: WEEK, ...ended(HOURS_6) },
  handOver: { registered: ALWAYS, reset: ALWAYS, heard: WEEK, displaced: HOURS_12 },
  keepPlace: { registered: ALWAYS, reset: ALWAYS, heard: WEEK },
  takeBack: { registered: ALWAYS, displaced: HOURS_12 },
  passLimits: { registered: ALWAYS, superseded: HOURS_6 },
  beKnown: { registered: ALWAYS, reset: ALWAYS, authenticated: WEEK, superseded: WEEK, ...ended(WEEK) },
  // Those of a visitor's HSS.
  changeProfile: { registered: ALWAYS, asked: MINUTE, purged: CROSSING },
  cancel: { registered: ALWAYS, asked: WEEK, cancelled: WEEK, purged: ALWAYS, settled: CROSSING },
} satisfies Record<string, Row>;
type Right = keyof typeof RIGHTS;

/** Its host and realm are the foreign end's, and empty where it names none. An ended registration is one as it is stored. */
export interface Fact extends Omit<FormerRegistration, "cause"> {
  readonly cause: Cause;
  /** Only while that stands. */
  readonly registration?: Registration | undefined;
}

function fact(cause: Cause, plmn: string, time: number, verified = true, host = "", realm = "", at?: Registration) {
  return { cause, plmn, time, verified, host, realm, registration: at };
}

const inOneCountry = (a: Sighting, b: Sighting) => countryOf(mccOf(a.plmn)) === countryOf(mccOf(b.plmn));

/** Only our HSS or the next node of its type ends a registration. A move does not, since it may be forged. */
function standing(each: Registration, isHss: boolean): Fact {
  const { plmn, time, verified, host, hss, hssRealm } = each;
  return fact("registered", plmn, time, verified, isHss ? hss : host, isHss ? hssRealm : "", each);
}

/** The last place is dated by the end of its registration too, but not by a late word from its node. */
function lastPlace({ plmn, time, doubted }: Position, ends: readonly Fact[], leftAt: number): Fact[] {
  const there = ends.filter((each) => each.cause !== "settled" && inOneCountry(each, { plmn, time }));
  const latest = (facts: Fact[]) => Math.max(leftAt, ...facts.map((each) => each.time));
  const left = latest(there.filter(({ cause }) => cause === "cancelled" || cause === "superseded"));
  const heard = fact("heard", plmn, Math.max(time, latest(there)), !doubted || there.some((each) => each.verified));
  return left >= time ? [heard, fact("left", plmn, left)] : [heard];
}

/** A node that has not had our CLR may serve on, unless another network has the subscriber. */
const endsOf = ({ superseded, former, positions: [last] }: SubscriberRecord): Fact[] => [
  ...superseded.map(({ plmn, cancelledAt, verified, host }) =>
    fact(plmn === last?.plmn ? "superseded" : "replaced", plmn, cancelledAt, verified, host),
  ),
  ...former,
];

const placesOf = ({ positions, leftAt }: SubscriberRecord, ends: readonly Fact[], head = believed(positions)): Fact[] =>
  positions.flatMap((each, index) => [
    ...(index === 0 || each === head ? lastPlace(each, ends, index === 0 ? leftAt : 0) : NONE),
    ...(each.displacedAt > 0 ? [fact("displaced", each.plmn, each.displacedAt)] : NONE),
  ]);

/** Another engine's clock may be ahead of ours. */
export const gives = (cause: Cause, time: number, row: Row, now: number): boolean =>
  Math.max(0, now - time) < (row[cause] ?? 0);

/** Whether a holder whom `picks` accepts has the right now. */
export function hasRight(record: SubscriberRecord, right: Right, now: number, picks: (fact: Fact) => boolean): boolean {
  const { registrations, authentications, pending } = record;
  const row: Row = RIGHTS[right];
  const isHss = right === "changeProfile" || right === "cancel";
  const counts = (each: Fact) => gives(each.cause, each.time, row, now) && picks(each);
  // Most messages are settled by the first two, and cost no more.
  for (const each of registrations) if (counts(standing(each, isHss))) return true;
  for (const { plmn, time } of row.authenticated === undefined ? NONE : authentications)
    if (counts(fact("authenticated", plmn, time))) return true;
  if (pending !== null && counts(fact("asked", "", pending.time, true, "", pending.realm))) return true;
  const ends = record.superseded.length === 0 ? record.former : endsOf(record);
  const isOfPlaces = (row.heard ?? row.left ?? row.displaced) !== undefined;
  return ends.some(counts) || (isOfPlaces && placesOf(record, ends).some(counts));
}

/** The networks that have the right now. `isVerified` leaves out those that never authenticated the subscriber. */
export function networksWith(record: SubscriberRecord, right: Right, now: number, isVerified = true): string[] {
  const plmns = new Set<string>();
  hasRight(record, right, now, ({ plmn, verified }) => {
    if (plmn !== "" && (verified || !isVerified)) plmns.add(plmn);
    return false;
  });
  return [...plmns];
}

export const mayTakeBack = ({ displacedAt }: Position, now: number): boolean =>
  displacedAt > 0 && gives("displaced", displacedAt, RIGHTS.takeBack, now);
