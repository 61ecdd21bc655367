import { decodeText } from "../wire/texts.ts";
import { NONE } from "./record.ts";

/** More than the longest record that the format's counts and lengths can describe. */
const MAX_RECORD_BYTES = 512 * 1024;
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

  pointAt(start: number, end: number): this {
    this.start = start;
    this.end = end;
    return this;
  }

  /** Bytes that are too many are cut short, which no record survives. */
  copyFrom(bytes: Uint8Array): this {
    const kept = bytes.length > MAX_RECORD_BYTES ? bytes.subarray(0, MAX_RECORD_BYTES) : bytes;
    this.buffer.set(kept);
    return this.pointAt(0, kept.length);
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
    return (this.at += 6) > this.end ? 0 : words.getUint16(at) * 2 ** 32 + words.getUint32(at + 2);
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
