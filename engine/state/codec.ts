/** The stored form of a record, laid out in docs/state.md. */
import { putByte, putSighting, putText, putTime, readSighting, scratch } from "./fields.ts";
import { UNDATED, putNotes, withNotesRead } from "./notes.ts";
import type { RecordBytes } from "./record-bytes.ts";
import { NONE, NO_RECORD, type Position, type Registration, type SubscriberRecord, nodesOf } from "./record.ts";

const RECORD_FORMAT = 1;
const MAGIC = 0xa7;

const HAS_REGISTERED = 1;
const RegistrationFlag = { Mme: 1, Verified: 2, Combined: 4, Superseded: 8 } as const;

export type Unreadable = "corrupt" | "newer";

export const WHY_UNREADABLE: Readonly<Record<Unreadable, string>> = {
  corrupt: "the subscriber's record is corrupt",
  newer: "the subscriber's record is in the format of a newer release",
};

function putRegistration(start: number, each: Registration): number {
  const flags =
    (each.node === "MME" ? RegistrationFlag.Mme : 0) |
    (each.verified ? RegistrationFlag.Verified : 0) |
    (each.combined ? RegistrationFlag.Combined : 0) |
    (each.cancelledAt > 0 ? RegistrationFlag.Superseded : 0);
  let at = putTime(putByte(start, flags), each.time);
  at = putText(at, each.plmn);
  at = putText(at, each.host);
  at = putText(at, each.hss);
  return putText(at, each.hssRealm);
}

/** The bytes last until the next call. No text in `record` is longer than 255, and nor is any list, with its notes. */
export function encodeRecord(record: SubscriberRecord): RecordBytes {
  const { authentications, positions, endings } = record;
  const registrations = nodesOf(record);
  let at = putByte(0, MAGIC);
  at = putByte(at, RECORD_FORMAT);
  at = putByte(at, record.hasRegistered ? HAS_REGISTERED : 0);
  at = putByte(at, authentications.length);
  at = putByte(at, positions.length);
  at = putByte(at, registrations.length);
  at = putByte(at, endings.length);
  for (const each of authentications) at = putSighting(at, each);
  for (const each of positions) at = putSighting(at, each);
  for (const each of registrations) at = putRegistration(at, each);
  at = putNotes(at, record);
  for (const each of endings) at = putText(at, each);
  return scratch.pointAt(0, at);
}

function readPosition(bytes: RecordBytes): Position {
  const time = bytes.time();
  return { plmn: bytes.text(), time, doubted: false, displacedAt: 0, origin: undefined };
}

function readRegistration(bytes: RecordBytes): Registration {
  const flags = bytes.byte();
  return {
    time: bytes.time(),
    plmn: bytes.text(),
    host: bytes.text(),
    hss: bytes.text(),
    hssRealm: bytes.text(),
    node: flags & RegistrationFlag.Mme ? "MME" : "SGSN",
    verified: (flags & RegistrationFlag.Verified) !== 0,
    combined: (flags & RegistrationFlag.Combined) !== 0,
    cancelledAt: flags & RegistrationFlag.Superseded ? UNDATED : 0,
    resetIds: NONE,
  };
}

const isSuperseded = ({ cancelledAt }: Registration): boolean => cancelledAt > 0;

/** No bytes are no record. */
export function decodeRecord(bytes: RecordBytes): SubscriberRecord | Unreadable {
  if (bytes.length === 0) return NO_RECORD;
  bytes.at = bytes.start;
  if (bytes.byte() !== MAGIC) return "corrupt";
  const format = bytes.byte();
  if (format !== RECORD_FORMAT) return format > RECORD_FORMAT ? "newer" : "corrupt";
  const flags = bytes.byte();
  const authentications = bytes.byte();
  const positions = bytes.byte();
  const registrations = bytes.byte();
  const endings = bytes.byte();
  const plain = {
    authentications: bytes.list(authentications, readSighting),
    positions: bytes.list(positions, readPosition),
    registrations: bytes.list(registrations, readRegistration),
    superseded: NONE,
    former: NONE,
    endings: NONE,
    pending: null,
    reregistration: undefined,
    leftAt: 0,
    hasRegistered: (flags & HAS_REGISTERED) !== 0,
  };
  const isPlain = endings === 0 && positions <= 1 && !plain.registrations.some(isSuperseded);
  const record = isPlain ? plain : withNotesRead(plain, bytes, endings);
  return bytes.at === bytes.end ? record : "corrupt";
}
