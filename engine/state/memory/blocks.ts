import { RecordBytes } from "../record-bytes.ts";

export const BLOCK_BYTES = 192;
export const NO_BLOCK = 0;

const PAGE_BITS = 12;
const PAGE_BLOCKS = 1 << PAGE_BITS;

// A block starts with these fields. The first four count only in the first block of a record.
const KEY = 0;
const EXPIRES = 8;
const NEXT_IN_BUCKET = 16;
const VERSION = 20;
const MORE = 24;
const LENGTH = 28;
const DATA = 32;
const DATA_BYTES = BLOCK_BYTES - DATA;

const offsetOf = (block: number): number => (block & (PAGE_BLOCKS - 1)) * BLOCK_BYTES;

export const blocksFor = (bytes: RecordBytes): number => Math.max(1, Math.ceil(bytes.length / DATA_BYTES));

/** Records as chains of equal blocks, numbered from 1, in pages that the garbage collector never looks into. */
export class Blocks {
  free: number;
  /** The highest number given out so far. */
  highest = 0;
  readonly #pages: RecordBytes[] = [];
  /** For a record of several blocks. */
  readonly #joined = new RecordBytes();
  #lastVersion = 0;
  #firstFree = NO_BLOCK;

  constructor(most: number) {
    this.free = most;
  }

  /** 0 in a block that is free or continues a record. */
  key(block: number): number {
    return this.#page(block).words.getFloat64(offsetOf(block) + KEY, true);
  }

  expires(block: number): number {
    return this.#page(block).words.getFloat64(offsetOf(block) + EXPIRES, true);
  }

  setExpires(block: number, time: number): void {
    this.#page(block).words.setFloat64(offsetOf(block) + EXPIRES, time, true);
  }

  nextInBucket(block: number): number {
    return this.#page(block).words.getInt32(offsetOf(block) + NEXT_IN_BUCKET, true);
  }

  setNextInBucket(block: number, next: number): void {
    this.#page(block).words.setInt32(offsetOf(block) + NEXT_IN_BUCKET, next, true);
  }

  /** No two writes within a billion have the same. */
  version(block: number): number {
    return this.#page(block).words.getInt32(offsetOf(block) + VERSION, true);
  }

  /** Reads from each cache line of the block. The result means nothing. */
  sample(block: number): number {
    const { words } = this.#page(block);
    const at = offsetOf(block);
    return words.getInt8(at) ^ words.getInt8(at + 64) ^ words.getInt8(at + 128) ^ words.getInt8(at + BLOCK_BYTES - 1);
  }

  read(first: number): RecordBytes {
    if (first !== NO_BLOCK && this.#more(first) === NO_BLOCK) return this.#dataOf(first);
    let end = 0;
    for (let block = first; block !== NO_BLOCK; block = this.#more(block)) {
      const data = this.#dataOf(block);
      this.#joined.buffer.set(data.view(), end);
      end += data.length;
    }
    return this.#joined.pointAt(0, end);
  }

  /** Takes `blocksFor(bytes)` of the free blocks, and returns the first. */
  store(key: number, bytes: RecordBytes): number {
    let more = NO_BLOCK;
    for (let part = blocksFor(bytes) - 1; part >= 0; part--) {
      const block = this.#take();
      this.#fill(block, bytes, part * DATA_BYTES);
      this.#page(block).words.setFloat64(offsetOf(block) + KEY, part === 0 ? key : 0, true);
      this.#setMore(block, more);
      more = block;
    }
    return more;
  }

  /** Replaces a record where it lies, if it takes as many blocks as before. */
  overwrite(first: number, bytes: RecordBytes): boolean {
    let spare = -blocksFor(bytes);
    for (let block = first; block !== NO_BLOCK; block = this.#more(block)) spare++;
    if (spare !== 0) return false;
    for (let block = first, start = 0; block !== NO_BLOCK; block = this.#more(block), start += DATA_BYTES)
      this.#fill(block, bytes, start);
    return true;
  }

  release(first: number): void {
    this.#page(first).words.setFloat64(offsetOf(first) + KEY, 0, true);
    for (let block = first; block !== NO_BLOCK;) {
      const more = this.#more(block);
      this.#setMore(block, this.#firstFree);
      this.#firstFree = block;
      this.free++;
      block = more;
    }
  }

  #dataOf(block: number): RecordBytes {
    const page = this.#page(block);
    const at = offsetOf(block);
    return page.pointAt(at + DATA, at + DATA + page.words.getUint8(at + LENGTH));
  }

  /** With as many as fit of the bytes from `start`. */
  #fill(block: number, bytes: RecordBytes, start: number): void {
    const { buffer, words } = this.#page(block);
    const at = offsetOf(block);
    const length = Math.min(bytes.length - start, DATA_BYTES);
    words.setInt32(at + VERSION, (this.#lastVersion = (this.#lastVersion + 1) & 0x3fff_ffff), true);
    words.setUint8(at + LENGTH, length);
    buffer.set(bytes.view(start, length), at + DATA);
  }

  #take(): number {
    this.free--;
    const block = this.#firstFree;
    if (block === NO_BLOCK) return ++this.highest;
    this.#firstFree = this.#more(block);
    return block;
  }

  #more(block: number): number {
    return this.#page(block).words.getInt32(offsetOf(block) + MORE, true);
  }

  #setMore(block: number, more: number): void {
    this.#page(block).words.setInt32(offsetOf(block) + MORE, more, true);
  }

  #page(block: number): RecordBytes {
    return (this.#pages[block >> PAGE_BITS] ??= new RecordBytes(PAGE_BLOCKS * BLOCK_BYTES));
  }
}
