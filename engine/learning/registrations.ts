/** How a network comes to authenticate a subscriber, and a node to serve them. */
import type { FormerRegistration, Registration, Sighting, SubscriberRecord } from "../state/record.ts";
import { amended, formerOf, nodesOf, remembered } from "../state/record.ts";
import { HOURS_6, RIGHTS, gives } from "./rights.ts";

/** Beside those of the networks that hold a registration. */
export const MAX_AUTHENTICATIONS = 16;
/** An HSS cancels the old node as it takes the new one's ULR. */
export const SAME_PROCEDURE_MS = 10_000;

export const isCurrent = ({ time }: Sighting, now: number) => gives("authenticated", time, RIGHTS.register, now);

/** The newest stays, to show that the record is not an emptied one, and the first release needs those of the serving networks. */
function ofUse(authentications: readonly Sighting[], registrations: readonly Sighting[], now: number) {
  if (authentications.length < 2) return authentications;
  let room = MAX_AUTHENTICATIONS - 1;
  return authentications.filter(
    (each, index) =>
      index === 0 || registrations.some(({ plmn }) => plmn === each.plmn) || (isCurrent(each, now) && room-- > 0),
  );
}

export function authenticated(record: SubscriberRecord, seen: Sighting, isLate: boolean): SubscriberRecord {
  const all = [seen];
  for (const other of record.authentications) {
    if (other.plmn !== seen.plmn) all.push(other);
    else if (isLate && other.time > seen.time) return record;
  }
  if (isLate) all.sort((a, b) => b.time - a.time);
  return amended(record, { authentications: ofUse(all, record.registrations, seen.time) });
}

type Replaces = (added: Registration, other: Registration) => boolean;

/** Puts `added` first, in place of those that it `replaces`, and notes a host that is both MME and SGSN. */
function withFirst(nodes: readonly Registration[], added: Registration, isLate: boolean, replaces: Replaces) {
  const kept = [added];
  let { combined } = added;
  for (const other of nodes) {
    combined ||= other.host === added.host && (other.combined || other.node !== added.node);
    if (!replaces(added, other)) kept.push(other);
    else if (isLate && other.time > added.time) return nodes;
  }
  if (isLate) kept.sort((a, b) => b.time - a.time);
  return combined ? kept.map((each) => (each.host === added.host ? { ...each, combined } : each)) : kept;
}

const isSameNode: Replaces = (a, b) => a.node === b.node;
const isSamePair: Replaces = (a, b) => a.hss === b.hss && a.host === b.host;
const isSameSideOfPair: Replaces = (a, b) => isSameNode(a, b) && isSamePair(a, b);

/** Those that still count, once `host` has registered. */
function stillCounting(former: readonly FormerRegistration[], host: string, now: number) {
  const counts = ({ cause, time }: FormerRegistration) =>
    cause !== "reset" && (now - time < HOURS_6 || gives(cause, time, RIGHTS.purge, now));
  return former.length === 0 ? former : remembered(former.filter((each) => each.host !== host && counts(each)));
}

/** A ULR that is learned after a later one. Its node may yet purge. */
function alreadyReplaced(record: SubscriberRecord, added: Registration): SubscriberRecord {
  const former = [formerOf(added, "outbound", "replaced", added.time), ...record.former];
  return amended(record, { former: remembered(former.sort((a, b) => b.time - a.time)) });
}

/** An outbound roamer has one MME and one SGSN. Two ULRs that overlap in an outage are `unordered`, so both stand. */
export function registeredAbroad(record: SubscriberRecord, added: Registration, isLate: boolean, unordered = false) {
  const isRival = ({ plmn, host, time }: Registration) =>
    plmn === added.plmn && host !== added.host && Math.abs(time - added.time) < SAME_PROCEDURE_MS;
  const rival = unordered ? record.registrations.find((each) => isSameNode(each, added) && isRival(each)) : undefined;
  const replaces: Replaces = rival === undefined ? isSameNode : (a, b) => b !== rival && isSameNode(a, b);
  const before = nodesOf(record);
  const nodes = withFirst(before, added, isLate, replaces);
  if (nodes === before) return before.some(({ host }) => host === added.host) ? record : alreadyReplaced(record, added);
  let { former } = record;
  for (const old of before)
    if (old.host !== added.host && replaces(added, old))
      former = [formerOf(old, "outbound", "replaced", old.cancelledAt || added.time), ...former];
  const isWhole = before === record.registrations;
  return amended(record, {
    registrations: isWhole ? nodes : nodes.filter(({ cancelledAt }) => cancelledAt === 0),
    superseded: isWhole ? record.superseded : nodes.filter(({ cancelledAt }) => cancelledAt > 0),
    authentications: ofUse(record.authentications, nodes, added.time),
    former: stillCounting(former, added.host, added.time),
    pending: null,
    hasRegistered: true,
  });
}

/**
 * ULAs can come back out of order. When a later ULR has been accepted while this one waited, our HSS holds the later
 * node, and has cancelled this one. `before` is the record as this ULR found it, so no two clocks alone decide.
 */
export function overtaken(record: SubscriberRecord, added: Registration, askedAt: number, before: SubscriberRecord) {
  if ((record.positions[0]?.time ?? 0) <= askedAt) return undefined;
  const [later, earlier] = [record, before].map((each) => nodesOf(each).find((node) => isSameNode(node, added)));
  const isSince = later !== undefined && later.time !== earlier?.time && later.host !== added.host;
  return isSince ? alreadyReplaced(record, added) : undefined;
}

/** The two sides of a combined node count as one of an inbound roamer's pairs. */
export function registeredHere(record: SubscriberRecord, added: Registration, mostPairs: number, isLate: boolean) {
  const pairs: Registration[] = [];
  const registrations = withFirst(record.registrations, added, isLate, isSameSideOfPair).filter(
    (each) => pairs.some((pair) => isSamePair(pair, each)) || (pairs.length < mostPairs && pairs.push(each) > 0),
  );
  const former = stillCounting(record.former, added.hss, added.time);
  return amended(record, { registrations, former, pending: null, hasRegistered: true });
}
