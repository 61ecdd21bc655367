/** The fields of a stored record. */
import { decodeText, encodeText } from "../wire/texts.ts";
import { NONE, type Sighting } from "./record.ts";

/** More than the longest record that the format's counts and lengths can describe. */
export const MAX_RECORD_BYTES = 512 * 1024;

const WORD = 2 ** 32;
/** Up to this length, a loop copies a text sooner than a call does. */
const SHORT_TEXT = 6;
const MAX_KEPT_VIEW = 1023;

/** One record's bytes, where they lie. The place is used again for the next record, so they are only ever lent. */
export class RecordBytes {
  readonly buffer: Buffer;
  readonly words: DataView;
  start = 0;
  end = 0;
  /** Where the next field is read. Past `end`, fields are empty and this shows it. */
  at = 0;
  /** Of the first bytes, by their number. Making a view costs more than copying through it. */
  readonly #views: Uint8Array[] = [];

  constructor(room = MAX_RECORD_BYTES) {
    this.buffer = Buffer.from(new ArrayBuffer(room));
    this.words = new DataView(this.buffer.buffer);
  }

  get length(): number {
    return this.end - this.start;
  }

  lying(start: number, end: number): this {
    this.start = start;
    this.end = end;
    return this;
  }

  /** Bytes that are too many are cut short, which no record survives. */
  holding(bytes: Uint8Array): this {
    const kept = bytes.length > MAX_RECORD_BYTES ? bytes.subarray(0, MAX_RECORD_BYTES) : bytes;
    this.buffer.set(kept);
    return this.lying(0, kept.length);
  }

  /** Some of them, from an offset in the record. */
  view(offset = 0, length = this.length): Uint8Array {
    const from = this.start + offset;
    if (from > 0 || length > MAX_KEPT_VIEW) return this.buffer.subarray(from, from + length);
    return (this.#views[length] ??= this.buffer.subarray(0, length));
  }

  byte(): number {
    return this.at++ < this.end ? this.words.getUint8(this.at - 1) : 0;
  }

  time(): number {
    const { words, at } = this;
    return (this.at += 6) > this.end ? 0 : words.getUint16(at) * WORD + words.getUint32(at + 2);
  }

  text(): string {
    const length = this.byte();
    const { at } = this;
    return length === 0 || (this.at += length) > this.end ? "" : decodeText(this.buffer, this.words, at, at + length);
  }

  list<Item>(count: number, read: (bytes: RecordBytes) => Item): readonly Item[] {
    if (count === 0) return NONE;
    const items = [read(this)];
    while (items.length < count) items.push(read(this));
    return items;
  }
}

/** Every record is written here. Each `put` gives the place after its field. */
export const written = new RecordBytes();
const { buffer, words } = written;

export function putByte(at: number, value: number): number {
  buffer[at] = value;
  return at + 1;
}

export function putTime(at: number, value: number): number {
  words.setUint16(at, value / WORD);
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
