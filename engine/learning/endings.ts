/** How a PUR or a CLR ends a registration. */
import { hash } from "node:crypto";
import type { Inspection } from "../inspection/inspection.ts";
import { DIGEST_BYTES } from "../state/notes.ts";
import type { FormerRegistration, Registration, Roamer, ServingNode, SubscriberRecord } from "../state/record.ts";
import { amended, believed, formerOf, nodesOf, remembered } from "../state/record.ts";
import type { Message } from "../wire/message.ts";
import { AVP, Command } from "../wire/protocol.ts";
import { storable } from "./learner.ts";
import { SAME_PROCEDURE_MS } from "./registrations.ts";
import { CROSSING, HOURS_6, MINUTE } from "./rights.ts";

// TS 29.272, 7.3.24, 7.3.149 and 7.3.152.
export const CancellationType = { MmeUpdate: 0, SgsnUpdate: 1, Withdrawal: 2, IwfUpdate: 3, InitialAttach: 4 } as const;
const UPDATED: Readonly<Record<number, ServingNode>> = {
  [CancellationType.MmeUpdate]: "MME",
  [CancellationType.SgsnUpdate]: "SGSN",
};
const PURGED_IN: Readonly<Record<number, ServingNode>> = { 1: "MME", 2: "SGSN" };
const PURGED_IN_BITS = 3;
const CLR_IS_FOR_MME = 1;
const MAX_DIGESTS = 4;

export interface Ending {
  readonly cause: "purged" | "cancelled";
  /** The time of the newest registration that it can be about. */
  readonly latest: number;
  readonly roamer: Roamer;
  readonly sender: string;
  /** Absent: every host. */
  readonly host: string | undefined;
  /** Which side of a node is meant, when the request says. */
  readonly node: ServingNode | undefined;
  /** `node` holds only for a combined node. Any other has one side, whatever the request calls it. */
  readonly ifCombined: boolean;
}

const isPurge = (message: Message): boolean => message.commandCode === Command.PurgeUe;

export const cancellationTypeOf = ({ message }: Inspection): number | undefined =>
  message.unsigned32(AVP.CancellationType);

function flaggedNodeOf(message: Message): ServingNode | undefined {
  const flags = message.unsigned32(isPurge(message) ? AVP.PurFlags : AVP.ClrFlags);
  if (flags === undefined) return undefined;
  if (isPurge(message)) return PURGED_IN[flags & PURGED_IN_BITS];
  return flags & CLR_IS_FOR_MME ? "MME" : "SGSN";
}

/** A Session-Id is no secret, so a resend must also come from the same host and be about the same node. */
export function digestOf({ message, originHost, destinationHost: toHost }: Inspection): string | undefined {
  const { commandCode, sessionId } = message;
  if (sessionId === undefined) return undefined;
  const identity = [commandCode, sessionId, originHost, isPurge(message) ? null : toHost, flaggedNodeOf(message)];
  return hash("sha256", JSON.stringify(identity), "binary").slice(0, DIGEST_BYTES);
}

/**
 * Any foreign node can call itself combined, so a CLR is for one `side` only if the host holds that, or lately did.
 * The CLR that its own ULR causes may be for a registration that we never saw.
 */
function mayHold(record: SubscriberRecord, host: string | undefined, side: ServingNode | undefined, now: number) {
  const isAtHost = (each: { host: string }) => each.host === (host ?? each.host);
  const holds = ({ node, time, cancelledAt }: Registration) =>
    node === side ? now - (cancelledAt || now) < HOURS_6 : now - time < SAME_PROCEDURE_MS;
  return (
    nodesOf(record).some((each) => isAtHost(each) && holds(each)) ||
    record.former.some((each) => isAtHost(each) && now - each.time < HOURS_6)
  );
}

/** A PUR from nobody ends nothing. */
export function endingOf(request: Inspection): Ending | undefined {
  const { message, record, time } = request;
  const purges = isPurge(message);
  const host = purges ? request.originHost : request.destinationHost;
  if (host === undefined && purges) return undefined;
  const type = purges ? undefined : cancellationTypeOf(request);
  // These two are for both sides of a combined node, whose CLR-Flags then only ask for a new attach.
  const isForBoth = type === CancellationType.Withdrawal || type === CancellationType.IwfUpdate;
  const flagged = isForBoth ? undefined : flaggedNodeOf(message);
  // An initial attach at one side of a combined node cancels the other, and that is the SGSN unless the flags say.
  const typed = type === CancellationType.InitialAttach ? "SGSN" : UPDATED[type ?? -1];
  const [side, ifCombined] = [flagged ?? typed, !purges && flagged !== "MME"];
  const isForAll = ifCombined && request.roamer === "outbound" && record && !mayHold(record, host, side, time);
  return {
    cause: purges ? "purged" : "cancelled",
    latest: record === undefined ? time : Math.max(-1, ...nodesOf(record).map((each) => each.time)),
    roamer: request.roamer ?? "inbound",
    sender: storable(request.originHost),
    host,
    node: isForAll ? undefined : side,
    ifCombined,
  };
}

/** One that was made after the request is not meant. */
export const isMeant = ({ host, node, ifCombined, latest }: Ending, each: Registration): boolean =>
  each.time <= latest &&
  (host === undefined || each.host === host) &&
  (node === undefined || each.node === node || (ifCombined && !each.combined));

/**
 * A resend has had its effect, and must not end a registration made since. But our HSS may write every CLR in a session
 * that the node chose, and resends none for longer than a request is on its way.
 */
export function isResend(record: SubscriberRecord, ending: Ending, digest: string | undefined, now: number): boolean {
  if (digest === undefined || !record.endings.includes(digest)) return false;
  const isOurs = ending.roamer === "outbound" && ending.cause === "cancelled";
  return !isOurs || !nodesOf(record).some((each) => isMeant(ending, each) && now - each.time >= CROSSING);
}

/**
 * Our HSS's CLR holds from when it leaves, whatever the node answers. If it is for a move, and no other node's ULR has
 * just crossed the edge, the subscriber has left for where we see none: home, or a network that speaks MAP or N32.
 */
export function cancelled(record: SubscriberRecord, ending: Ending, time: number, isMove: boolean): SubscriberRecord {
  const { registrations, superseded, former, positions, pending, leftAt } = record;
  const [newest] = registrations;
  const told = registrations.filter((each) => isMeant(ending, each));
  const isToldReset = ({ cause, host }: FormerRegistration) => cause === "reset" && host === (ending.host ?? host);
  const isExplained =
    (newest !== undefined && !told.includes(newest) && time - newest.time < SAME_PROCEDURE_MS) ||
    (pending !== null && time - pending.time < MINUTE);
  const isNews = told.length > 0 || (newest === undefined && leftAt === 0);
  const hasLeft = isMove && isNews && !isExplained && positions.length > 0;
  if (told.length === 0 && !hasLeft && !former.some(isToldReset)) return record;
  return amended(record, {
    registrations: registrations.filter((each) => !told.includes(each)),
    superseded: [...told.map((each) => ({ ...each, cancelledAt: time })), ...superseded],
    former: former.map((each) => (isToldReset(each) ? { ...each, cause: "cancelled", time } : each)),
    leftAt: hasLeft ? Math.max(time, believed(positions)?.time ?? 0) : leftAt,
  });
}

/** A PUR or CLR has succeeded. What had ended already keeps its date, so that nobody can prolong a right. */
export function ended(record: SubscriberRecord, ending: Ending, digest: string | undefined, time: number) {
  if (isResend(record, ending, digest, time)) return record;
  const [{ cause, host, roamer, sender }, { pending }] = [ending, record];
  const gone = nodesOf(record).filter((each) => isMeant(ending, each));
  const isForeign = (cause === "purged") === (roamer === "outbound");
  // After a lost message the foreign end has one late word.
  const isLate = (since: number) => isForeign && time - since >= HOURS_6;
  function afterwards(each: FormerRegistration): FormerRegistration {
    if (roamer === "outbound" && each.host !== (host ?? each.host)) return each;
    if (each.cause === "reset") return { ...each, cause, time };
    if (each.cause !== "replaced" && each.cause !== cause) return each;
    if (isLate(each.time)) return { ...each, cause: "settled", time };
    return each.cause === cause ? each : { ...each, cause };
  }
  const fresh = gone.map((each) => formerOf(each, roamer, cause, each.cancelledAt || time));
  const former = [...fresh, ...record.former].map(afterwards);
  const wasAsked = roamer === "inbound" && gone.length === 0 && pending !== null && isLate(pending.time);
  if (wasAsked)
    former.unshift({ plmn: "", time, cause: "settled", host: sender, realm: pending.realm, verified: true });
  if (former.every((each, index) => each === record.former[index])) return record;
  return amended(record, {
    registrations: record.registrations.filter((each) => !gone.includes(each)),
    superseded: record.superseded.filter((each) => !gone.includes(each)),
    former: remembered(former),
    pending: wasAsked ? null : pending,
    endings: digest === undefined ? record.endings : [digest, ...record.endings].slice(0, MAX_DIGESTS),
  });
}
