import { emptyList } from "../lists.ts";

/** A visitor in our network, or a subscriber of ours. */
export type Roamer = "inbound" | "outbound";

/** What is known of one subscriber. Times are epoch milliseconds, hosts and realms lower case, lists newest first. */
export interface SubscriberRecord {
  /** The networks that have lately been given an outbound roamer's vectors. */
  readonly authentications: readonly Sighting[];
  /** Where an outbound roamer has been, with one entry for each country. */
  readonly positions: readonly Position[];
  /** An outbound roamer's MME and SGSN, or an inbound roamer's pairs of their HSS and our node. */
  readonly registrations: readonly Registration[];
  /** Those of an outbound roamer that our HSS has cancelled, at nodes that may still hold the subscription. */
  readonly superseded: readonly Registration[];
  /** The last registrations to have ended. */
  readonly former: readonly FormerRegistration[];
  /** Digests of the last PURs and CLRs that ended a registration, by which a resend is known. */
  readonly endings: readonly string[];
  /** A ULR that has had no answer: a visitor's, or one that would move our subscriber to another country. */
  readonly pending: PendingUpdate | null;
  /** Kept only where topology hiding is set up. */
  readonly reregistration?: Reregistration | undefined;
  /** When our HSS took an outbound roamer from a foreign node although no ULR had crossed the edge, or 0. */
  readonly leftAt: number;
  /** Whether a registration was ever learned. Until then, a lack of one may be the store's fault. */
  readonly hasRegistered: boolean;
}

export interface Sighting {
  readonly plmn: string;
  readonly time: number;
}

export interface Position extends Sighting {
  /** Its request had a finding, or TimeDistance did not judge it. */
  readonly doubted: boolean;
  /** When another place took the subscriber from here, or 0. */
  readonly displacedAt: number;
  /** Where the journey here began, if another place could then still take the subscriber back. */
  readonly origin: Sighting | undefined;
}

export type ServingNode = "MME" | "SGSN";

/** A name or PLMN that the messages did not give is empty. */
export interface Registration extends Sighting {
  readonly node: ServingNode;
  readonly host: string;
  readonly hss: string;
  /** Kept for inbound roamers only. */
  readonly hssRealm: string;
  readonly verified: boolean;
  /** The host says that it is both MME and SGSN, or has served this subscriber as both. */
  readonly combined: boolean;
  /** When our HSS sent the node a CLR, or 0. */
  readonly cancelledAt: number;
  /** The ULA's Reset-IDs, in hex. They are kept only where resets are heeded. */
  readonly resetIds: readonly string[];
}

/** A late PUR or CLR has `settled` a registration that had ended before. */
export const END_CAUSES = ["replaced", "cancelled", "purged", "reset", "settled"] as const;
export type EndCause = (typeof END_CAUSES)[number];

/** `time` is that of its end, or for a reset that of its start. */
export interface FormerRegistration extends Sighting {
  readonly cause: EndCause;
  /** The foreign end: an outbound roamer's node, or an inbound roamer's HSS. */
  readonly host: string;
  /** The realm of an inbound roamer's HSS. */
  readonly realm: string;
  readonly verified: boolean;
}

export interface PendingUpdate {
  readonly time: number;
  /** The realm at its foreign end. */
  readonly realm: string;
}

/** The last ULR of a visitor who had registered before. Their HSS may know our node by another name than it then gave. */
export interface Reregistration {
  readonly time: number;
  readonly host: string;
  /** The fingerprint of the key that hid the host, with a digest of any capitals, or empty if it left under its real name. */
  readonly naming: string;
}

export const NONE: readonly never[] = emptyList();
export const MAX_FORMER_REGISTRATIONS = 8;

export const NO_RECORD: SubscriberRecord = {
  authentications: NONE,
  positions: NONE,
  registrations: NONE,
  superseded: NONE,
  former: NONE,
  endings: NONE,
  pending: null,
  reregistration: undefined,
  leftAt: 0,
  hasRegistered: false,
};

/** `{ ...record, ...change }`, which V8 makes several times slower. */
export const amended = (record: SubscriberRecord, change: Partial<SubscriberRecord>): SubscriberRecord => ({
  authentications: change.authentications ?? record.authentications,
  positions: change.positions ?? record.positions,
  registrations: change.registrations ?? record.registrations,
  superseded: change.superseded ?? record.superseded,
  former: change.former ?? record.former,
  endings: change.endings ?? record.endings,
  pending: change.pending === undefined ? record.pending : change.pending,
  reregistration: change.reregistration ?? record.reregistration,
  leftAt: change.leftAt ?? record.leftAt,
  hasRegistered: change.hasRegistered ?? record.hasRegistered,
});

/** The newest position that is not doubted. */
export const believed = (positions: readonly Position[]): Position | undefined =>
  positions.find(({ doubted }) => !doubted);

/** The nodes that may hold the subscription. */
export const nodesOf = ({ registrations, superseded }: SubscriberRecord): readonly Registration[] =>
  superseded.length === 0 ? registrations : [...registrations, ...superseded];

/** The newest, with one entry for each host. */
export const remembered = (former: readonly FormerRegistration[]): FormerRegistration[] =>
  former
    .filter((each, index) => former.findIndex(({ host }) => host === each.host) === index)
    .slice(0, MAX_FORMER_REGISTRATIONS);

export function formerOf(ended: Registration, roamer: Roamer, cause: EndCause, time: number): FormerRegistration {
  const { plmn, host, hss, hssRealm, verified } = ended;
  return { plmn, time, cause, host: roamer === "outbound" ? host : hss, realm: hssRealm, verified };
}

/** A reset ends a registration, but the handset stays where it is. */
export const isStillThere = ({ registrations, former }: SubscriberRecord): boolean =>
  registrations.length > 0 || former.some(({ cause }) => cause === "reset");

/**
 * Returns `record` itself when it changes nothing. It holds no message, and may be applied again: to what another
 * engine wrote meanwhile, or late, when the store is back. A late change gives way to what has happened since.
 */
export type Change = (record: SubscriberRecord, isLate: boolean) => SubscriberRecord;

/** What a store knows one state of a record by, for a write to name. Undefined is no record. */
export type Version = number | Uint8Array | undefined;

/** A record as it was read or written. */
export interface Stored {
  readonly version: Version;
  readonly record: SubscriberRecord;
}

/** With a version that keeps no other bytes alive, such as the rest of the reply that brought it. */
export function detached(stored: Stored): Stored {
  const { version, record } = stored;
  const isShared = typeof version === "object" && version.buffer.byteLength > version.length;
  return isShared ? { version: new Uint8Array(version), record } : stored;
}
