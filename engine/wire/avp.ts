/** AVPs read in place. `at` is the offset of an AVP's header in `buffer`. */
import { decodeIdentity } from "./texts.ts";
import type { AvpKey } from "./protocol.ts";
import { viewOf } from "./view.ts";

export const AVP_HEADER_BYTES = 8;
export const VENDOR_FLAG = 0x80;
export const MANDATORY_FLAG = 0x40;

/** No such AVP. */
export const ABSENT = -1;

const byte = (buffer: Buffer, at: number): number => buffer[at] ?? 0;

// Buffer's own readers validate their arguments on every call.
export const uint24 = (buffer: Buffer, at: number): number =>
  (byte(buffer, at) << 16) | (byte(buffer, at + 1) << 8) | byte(buffer, at + 2);
export const int32 = (buffer: Buffer, at: number): number => (byte(buffer, at) << 24) | uint24(buffer, at + 1);
export const uint32 = (buffer: Buffer, at: number): number => int32(buffer, at) >>> 0;

export function putInt32(buffer: Buffer, at: number, value: number): void {
  buffer[at] = value >> 24;
  buffer[at + 1] = value >> 16;
  buffer[at + 2] = value >> 8;
  buffer[at + 3] = value;
}

export const padded = (length: number): number => (length + 3) & ~3;

const hasVendor = (buffer: Buffer, at: number): boolean => (byte(buffer, at + 4) & VENDOR_FLAG) !== 0;

export const avpCode = uint32;
export const avpVendor = (buffer: Buffer, at: number): number => (hasVendor(buffer, at) ? uint32(buffer, at + 8) : 0);
export const dataStart = (buffer: Buffer, at: number): number => at + (hasVendor(buffer, at) ? 12 : 8);
export const dataEnd = (buffer: Buffer, at: number): number => at + uint24(buffer, at + 5);
export const nextAvp = (buffer: Buffer, at: number): number => at + padded(uint24(buffer, at + 5));

/** One byte tells most AVPs apart. */
export const isAvp = (buffer: Buffer, at: number, key: AvpKey): boolean =>
  buffer[at + 3] === (key.code & 255) && avpCode(buffer, at) === key.code && avpVendor(buffer, at) === key.vendorId;

/** The step of every walk: the AVP's length, or 0 when that is less than its header's, or takes it past `end`. */
export function soundLength(words: DataView, at: number, end: number): number {
  const flagsAndLength = at + 8 <= end ? words.getInt32(at + 4) : 0;
  const length = flagsAndLength & 0xff_ffff;
  // The V flag is the sign bit.
  return length < (flagsAndLength < 0 ? 12 : 8) || at + length > end ? 0 : length;
}

/** `avpVendor` within a walk. */
export const vendorIn = (words: DataView, at: number): number =>
  words.getInt32(at + 4) < 0 ? words.getUint32(at + 8) : 0;

/** `isAvp` within a walk. */
export const isAvpIn = (words: DataView, at: number, { code, vendorId }: AvpKey): boolean =>
  words.getUint32(at) === code && vendorIn(words, at) === vendorId;

export const fits = (buffer: Buffer, at: number, end: number): boolean =>
  soundLength(viewOf(buffer).words, at, end) > 0;

/** The first `key` from `start`, looking no further than `end` or a broken AVP. */
export function findAvp(words: DataView, start: number, end: number, key: AvpKey): number {
  for (let at = start, length; (length = soundLength(words, at, end)) > 0; at += padded(length))
    if (isAvpIn(words, at, key)) return at;
  return ABSENT;
}

/** The next `key` after the AVP at `at`. */
export const findNextAvp = (buffer: Buffer, at: number, end: number, key: AvpKey): number =>
  findAvp(viewOf(buffer).words, nextAvp(buffer, at), end, key);

/** The first `key` inside the group at `group`, which may be absent. */
export const findMember = (buffer: Buffer, group: number, key: AvpKey): number =>
  group === ABSENT ? ABSENT : findAvp(viewOf(buffer).words, dataStart(buffer, group), dataEnd(buffer, group), key);

export function findMembers(buffer: Buffer, group: number, key: AvpKey): number[] {
  const found = [];
  const end = dataEnd(buffer, group);
  for (let at = findMember(buffer, group, key); at !== ABSENT; at = findNextAvp(buffer, at, end, key)) found.push(at);
  return found;
}

export const avpData = (buffer: Buffer, at: number): Buffer =>
  buffer.subarray(dataStart(buffer, at), dataEnd(buffer, at));

/** One character for each byte, so that no two byte strings read the same. */
export const avpText = (buffer: Buffer, at: number): string | undefined =>
  at === ABSENT ? undefined : buffer.toString("latin1", dataStart(buffer, at), dataEnd(buffer, at));

/** A host or realm, in lower case. */
export const avpIdentity = (buffer: Buffer, at: number): string | undefined =>
  at === ABSENT ? undefined : decodeIdentity(viewOf(buffer), dataStart(buffer, at), dataEnd(buffer, at));

export function avpUnsigned32(buffer: Buffer, at: number): number | undefined {
  if (at === ABSENT) return undefined;
  const start = dataStart(buffer, at);
  return dataEnd(buffer, at) - start === 4 ? uint32(buffer, start) : undefined;
}
