/** How the fields of a record are written and read. Each `put` gives the place after its field. */
import { encodeText } from "../wire/texts.ts";
import { RecordBytes } from "./record-bytes.ts";
import type { Sighting } from "./record.ts";

/** Up to this length, which takes in PLMNs and digests, a text is copied by a loop and not remembered. */
const SHORT_TEXT = 8;

/** Every record is written here. */
export const scratch = new RecordBytes();
const { buffer, words } = scratch;

export function putByte(at: number, value: number): number {
  buffer[at] = value;
  return at + 1;
}

export function putTime(at: number, value: number): number {
  words.setUint16(at, value / 2 ** 32);
  words.setUint32(at + 2, value);
  return at + 6;
}

/** `value` has a character for each byte, and at most 255. */
export function putText(at: number, value: string): number {
  const { length } = value;
  buffer[at++] = length;
  if (length > SHORT_TEXT) buffer.set(encodeText(value), at);
  else for (let index = 0; index < length; index++) buffer[at + index] = value.charCodeAt(index);
  return at + length;
}

export const putSighting = (at: number, { time, plmn }: Sighting): number => putText(putTime(at, time), plmn);

export function readSighting(bytes: RecordBytes): Sighting {
  const time = bytes.time();
  return { plmn: bytes.text(), time };
}
