/** How registrations begin and end. */
import {
  type FormerRegistration,
  MAX_FORMER_REGISTRATIONS,
  type PendingUpdate,
  type Registration,
  type Roamer,
  type SubscriberRecord,
  amended,
  formerOf,
} from "../state/record.ts";
import { stillOfUse } from "./authentications.ts";
import type { Ending } from "./endings.ts";
import { LAPSE_MS, PENDING_MS, SAME_PROCEDURE_MS } from "./periods.ts";
import { believed } from "./positions.ts";

const MAX_ENDINGS = 4;

/** Puts `added` first, in place of those that it `replaces`, and notes a host that is both MME and SGSN. */
function withFirst(
  registrations: readonly Registration[],
  added: Registration,
  isLate: boolean,
  replaces: (added: Registration, other: Registration) => boolean,
): readonly Registration[] {
  const kept = [added];
  let { combined } = added;
  for (const other of registrations) {
    combined ||= other.host === added.host && (other.combined || other.node !== added.node);
    if (!replaces(added, other)) kept.push(other);
    else if (isLate && other.time > added.time) return registrations;
  }
  if (isLate) kept.sort((a, b) => b.time - a.time);
  return combined ? kept.map((each) => (each.host === added.host ? { ...each, combined } : each)) : kept;
}

const isSameNode = (a: Registration, b: Registration): boolean => a.node === b.node;
const isSamePair = (a: Registration, b: Registration): boolean => a.hss === b.hss && a.host === b.host;
const isSameSideOfPair = (a: Registration, b: Registration): boolean => isSameNode(a, b) && isSamePair(a, b);

/** The newest, with one entry for each host. */
const remembered = (former: readonly FormerRegistration[]): FormerRegistration[] =>
  former
    .filter((each, index) => former.findIndex(({ host }) => host === each.host) === index)
    .slice(0, MAX_FORMER_REGISTRATIONS);

/** Those that still count, once `host` has registered. */
const stillCounting = (former: readonly FormerRegistration[], host: string, now: number) =>
  former.length === 0 ? former : remembered(former.filter((each) => each.host !== host && now - each.time < LAPSE_MS));

/** The registration that another node of the same network made at about the same time. */
export const rivalOf = ({ registrations }: SubscriberRecord, added: Registration): Registration | undefined =>
  registrations.find(
    (each) =>
      isSameNode(each, added) &&
      each.plmn === added.plmn &&
      each.host !== added.host &&
      Math.abs(each.time - added.time) < SAME_PROCEDURE_MS,
  );

/** An outbound roamer has one MME and one SGSN, but for a `rival` that may be the one that our HSS holds. */
export function registeredAbroad(
  record: SubscriberRecord,
  added: Registration,
  isLate: boolean,
  rival?: Registration,
): SubscriberRecord {
  const replaces =
    rival === undefined ? isSameNode : (a: Registration, b: Registration) => b !== rival && isSameNode(a, b);
  const registrations = withFirst(record.registrations, added, isLate, replaces);
  if (registrations === record.registrations) return record;
  const old = record.registrations.find((each) => replaces(added, each) && each.host !== added.host);
  const former = old ? [formerOf(old, "outbound", "replaced", added.time), ...record.former] : record.former;
  return amended(record, {
    registrations,
    authentications: stillOfUse(record, registrations, added.time),
    former: stillCounting(former, added.host, added.time),
    pending: null,
    hasRegistered: true,
  });
}

/**
 * ULAs can come back out of order. When a later ULR has been accepted while this one waited, our HSS holds the later
 * node, and has cancelled this one. `before` is the record as this ULR found it, so no two clocks alone decide.
 */
export function isOvertaken(
  record: SubscriberRecord,
  added: Registration,
  askedAt: number,
  before: SubscriberRecord,
): boolean {
  if ((record.positions[0]?.time ?? 0) <= askedAt) return false;
  const [rival, earlier] = [record, before].map(({ registrations }) =>
    registrations.find((each) => isSameNode(each, added)),
  );
  return rival !== undefined && rival.time !== earlier?.time && rival.host !== added.host;
}

export const overtaken = (record: SubscriberRecord, added: Registration): SubscriberRecord =>
  amended(record, { former: remembered([formerOf(added, "outbound", "replaced", added.time), ...record.former]) });

/** The two sides of a combined node count as one of an inbound roamer's pairs. */
export function registeredHere(
  record: SubscriberRecord,
  added: Registration,
  mostPairs: number,
  isLate: boolean,
): SubscriberRecord {
  const pairs: Registration[] = [];
  const registrations = withFirst(record.registrations, added, isLate, isSameSideOfPair).filter(
    (each) => pairs.some((pair) => isSamePair(pair, each)) || (pairs.length < mostPairs && pairs.push(each) > 0),
  );
  const former = stillCounting(record.former, added.hss, added.time);
  return amended(record, { registrations, former, pending: null, hasRegistered: true });
}

export const awaiting = (record: SubscriberRecord, pending: PendingUpdate, isLate: boolean): SubscriberRecord =>
  isLate ? record : amended(record, { pending });

/** A ULR that is stored late may come after the CLR that it caused, which was then taken for a journey home. */
export function explainedBy(record: SubscriberRecord, askedAt: number): SubscriberRecord {
  const { leftAt } = record;
  return leftAt >= askedAt && leftAt - askedAt < PENDING_MS ? amended(record, { leftAt: 0 }) : record;
}

/** A later ULR may still be waiting. */
export const notAwaiting = (record: SubscriberRecord, askedAt: number): SubscriberRecord =>
  record.pending !== null && record.pending.time <= askedAt ? amended(record, { pending: null }) : record;

/** One that was made after the request is not meant. */
export const isMeant = ({ host, node, ifCombined, latest }: Ending, each: Registration): boolean =>
  each.time <= latest &&
  (host === undefined || each.host === host) &&
  (node === undefined || each.node === node || (ifCombined && !each.combined));

export function ended(
  record: SubscriberRecord,
  ending: Ending,
  digest: string | undefined,
  roamer: Roamer,
  time: number,
): SubscriberRecord {
  const { cause, host } = ending;
  const wasReset = (each: FormerRegistration) =>
    each.cause === "reset" && (roamer === "inbound" || host === undefined || each.host === host);

  // A resend has had its effect, and must not end a registration made since.
  if (digest !== undefined && record.endings.includes(digest)) return record;
  const gone = record.registrations.filter((each) => isMeant(ending, each));
  if (gone.length === 0 && !record.former.some(wasReset)) return record;
  return amended(record, {
    registrations: record.registrations.filter((each) => !gone.includes(each)),
    former: remembered([
      ...gone.map((each) => formerOf(each, roamer, cause, time)),
      ...record.former.map((each) => (wasReset(each) ? { ...each, cause, time } : each)),
    ]),
    endings: digest === undefined ? record.endings : [digest, ...record.endings].slice(0, MAX_ENDINGS),
  });
}

/** Whether another node's ULR has just crossed the edge. Its ULA may have passed, be on its way, or be lost. */
function hasMovedAbroad(
  { registrations, pending }: SubscriberRecord,
  told: readonly Registration[],
  now: number,
): boolean {
  const [newest] = registrations;
  if (newest !== undefined && !told.includes(newest) && now - newest.time < SAME_PROCEDURE_MS) return true;
  return pending !== null && now - pending.time < PENDING_MS;
}

/**
 * Our HSS tells a node that the subscriber has moved on, which holds whatever the node answers. With no ULR to explain
 * it, they have moved to where we see none: home, or 2G and 3G over MAP.
 */
export function superseded(record: SubscriberRecord, ending: Ending, time: number, isLate: boolean): SubscriberRecord {
  const { registrations, positions, leftAt } = record;
  const told = registrations.filter((each) => isMeant(ending, each));
  const isNews = told.some((each) => !each.superseded) || (registrations.length === 0 && leftAt === 0);
  const lastSeen = believed(positions)?.time ?? 0;
  if (!isNews || positions.length === 0 || (isLate && lastSeen > time)) return record;
  return amended(record, {
    registrations: registrations.map((each) => (told.includes(each) ? { ...each, superseded: true } : each)),
    leftAt: hasMovedAbroad(record, told, time) ? leftAt : Math.max(time, lastSeen),
  });
}
