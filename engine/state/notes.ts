/**
 * What format 1 has no field for travels as notes in its list of endings. The first release takes a note for a digest
 * that matches nothing, and keeps it while it changes the rest of the record. So each note names what it is about, and
 * counts only while that is still there.
 */
import { putByte, putSighting, putText, putTime, readSighting, scratch } from "./fields.ts";
import type { RecordBytes } from "./record-bytes.ts";
import type { FormerRegistration, Position, Registration, SubscriberRecord } from "./record.ts";
import { END_CAUSES, amended, nodesOf } from "./record.ts";

/** No note has this length. */
export const DIGEST_BYTES = 8;
const MAX_NOTE_BYTES = 255;

const Note = { Position: 1, Left: 2, Former: 3, Pending: 4, ResetIds: 5, Reregistration: 6, Cancelled: 7 } as const;

/** Stands for the time of a CLR until the notes have been read. */
export const UNDATED = 1;

/** A CLR with no note, as the last release stores them, counts from the record's last change of node. */
const lastChangeOf = (nodes: readonly Registration[], former: readonly FormerRegistration[], leftAt: number): number =>
  Math.max(leftAt, ...[...nodes, ...former].map(({ time }) => time));

/** In the header. */
const ENDINGS_COUNT_AT = 6;

const opening = (start: number, kind: number): number => putByte(start + 1, kind);

/** Counts the note that lies from `start` to `end` among the endings, unless it is too long and is left out. */
function closing(start: number, end: number): number {
  if (end - start - 1 > MAX_NOTE_BYTES) return start;
  putByte(start, end - start - 1);
  putByte(ENDINGS_COUNT_AT, (scratch.buffer[ENDINGS_COUNT_AT] ?? 0) + 1);
  return end;
}

export function putNotes(start: number, record: SubscriberRecord): number {
  const { positions, former, pending, reregistration: again, leftAt } = record;
  const nodes = nodesOf(record);
  let at = leftAt === 0 ? start : closing(start, putTime(opening(start, Note.Left), leftAt));
  for (const each of positions) {
    if (each === positions[0] && !each.doubted && each.displacedAt === 0 && each.origin === undefined) continue;
    const flagged = putByte(opening(at, Note.Position), +each.doubted);
    const end = putSighting(putTime(flagged, each.displacedAt), each);
    at = closing(at, each.origin === undefined ? end : putSighting(end, each.origin));
  }
  for (const each of former) {
    const flagged = putByte(putByte(opening(at, Note.Former), END_CAUSES.indexOf(each.cause)), +each.verified);
    at = closing(at, putText(putText(putSighting(flagged, each), each.host), each.realm));
  }
  if (pending !== null && pending.realm !== "")
    at = closing(at, putText(putTime(opening(at, Note.Pending), pending.time), pending.realm));
  if (again !== undefined)
    at = closing(at, putText(putText(putTime(opening(at, Note.Reregistration), again.time), again.host), again.naming));
  for (const { time, node, resetIds, cancelledAt } of nodes) {
    if (cancelledAt > 0 && cancelledAt !== lastChangeOf(nodes, former, leftAt))
      at = closing(at, putTime(putTime(putByte(opening(at, Note.Cancelled), +(node === "MME")), time), cancelledAt));
    if (resetIds.length === 0) continue;
    const counted = putByte(putByte(opening(at, Note.ResetIds), +(node === "MME")), resetIds.length);
    at = closing(at, resetIds.reduce(putText, putTime(counted, time)));
  }
  return at;
}

/** Reads the `count` endings and notes that come next. A note of an unknown kind is a later release's, and is passed over. */
export function withNotesRead(record: SubscriberRecord, bytes: RecordBytes, count: number): SubscriberRecord {
  const endings = [];
  const former: FormerRegistration[] = [];
  const noted: Position[] = [];
  let { registrations, pending, reregistration, leftAt } = record;
  for (let left = count; left > 0; left--) {
    const length = bytes.byte();
    const end = bytes.at + length;
    const kind = length === DIGEST_BYTES || length === 0 ? undefined : bytes.byte();
    // Digests are all different, and would only push names out of the table that `text` keeps.
    if (length === DIGEST_BYTES) endings.push(bytes.buffer.toString("latin1", bytes.at, end));
    else if (kind === Note.Left) leftAt = bytes.time();
    else if (kind === Note.Position) noted.push(readPosition(bytes, end));
    else if (kind === Note.Former) former.push(readFormer(bytes));
    else if (kind === Note.Pending) pending = { time: bytes.time(), realm: bytes.text() };
    else if (kind === Note.Reregistration)
      reregistration = { time: bytes.time(), host: bytes.text(), naming: bytes.text() };
    else if (kind === Note.ResetIds) registrations = withResetIdsRead(registrations, bytes);
    else if (kind === Note.Cancelled) registrations = withCancellationRead(registrations, bytes);
    // A note may be longer than this release knows it to be. One that is shorter makes the record corrupt.
    bytes.at = bytes.at > end ? bytes.end + 1 : end;
  }
  // Without a note, a position is believed, and was displaced by the one after it.
  const positions = record.positions.map(
    (plain, index) =>
      noted.find((each) => each.time === plain.time && each.plmn === plain.plmn) ??
      (index === 0 ? plain : { ...plain, displacedAt: record.positions[index - 1]?.time ?? 0 }),
  );
  if (positions.some((each) => !each.doubted && each.time > leftAt)) leftAt = 0;
  const dated = (each: Registration) =>
    each.cancelledAt > UNDATED ? each : { ...each, cancelledAt: lastChangeOf(registrations, former, leftAt) };
  const superseded = registrations.filter(({ cancelledAt }) => cancelledAt > 0).map(dated);
  if (superseded.length > 0) registrations = registrations.filter(({ cancelledAt }) => cancelledAt === 0);
  return amended(record, { positions, registrations, superseded, former, endings, pending, reregistration, leftAt });
}

function readPosition(bytes: RecordBytes, end: number): Position {
  const doubted = bytes.byte() !== 0;
  const displacedAt = bytes.time();
  const time = bytes.time();
  const plmn = bytes.text();
  return { plmn, time, doubted, displacedAt, origin: bytes.at < end ? readSighting(bytes) : undefined };
}

function readFormer(bytes: RecordBytes): FormerRegistration {
  const cause = END_CAUSES[bytes.byte()] ?? "cancelled";
  const verified = bytes.byte() !== 0;
  const time = bytes.time();
  return { plmn: bytes.text(), time, cause, host: bytes.text(), realm: bytes.text(), verified };
}

function withCancellationRead(registrations: readonly Registration[], bytes: RecordBytes): readonly Registration[] {
  const [node, time, cancelledAt] = [bytes.byte() ? "MME" : "SGSN", bytes.time(), bytes.time()];
  const isNoted = (each: Registration) => each.cancelledAt > 0 && each.time === time && each.node === node;
  return registrations.map((each) => (isNoted(each) ? { ...each, cancelledAt } : each));
}

function withResetIdsRead(registrations: readonly Registration[], bytes: RecordBytes): readonly Registration[] {
  const [node, count, time] = [bytes.byte() ? "MME" : "SGSN", bytes.byte(), bytes.time()];
  const resetIds = bytes.list(count, () => bytes.text());
  return registrations.map((each) => (each.time === time && each.node === node ? { ...each, resetIds } : each));
}
