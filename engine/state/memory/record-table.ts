import { Imsi } from "../../wire/imsi.ts";
import type { RecordBytes } from "../record-bytes.ts";
import type { Version } from "../record.ts";
import { BLOCK_BYTES, Blocks, NO_BLOCK, blocksFor } from "./blocks.ts";

/** When the table is full, the record to go is the oldest of so many. */
const EVICTION_SAMPLE = 16;
/** About the messages of one full read. Any more are not prefetched. */
const MAX_WANTED = 512;

/** A hash table from IMSI to bytes that lies outside the JavaScript heap, and never has to grow by rehashing. */
export class RecordTable {
  readonly #blocks: Blocks;
  /** The first record of each bucket. */
  readonly #buckets: Int32Array;
  readonly #bucketBits: number;
  readonly #evicted: () => void;
  /** The buckets that are about to be used, and then their first blocks. */
  readonly #wanted = new Int32Array(MAX_WANTED);
  #wantedCount = 0;
  #hand = 0;
  /** Or V8 would leave out what `#fetchWanted` reads. */
  fetched = 0;

  constructor(mostBytes: number, evicted: () => void) {
    const blocks = Math.floor(mostBytes / BLOCK_BYTES);
    const bits = Math.max(1, Math.floor(Math.log2(blocks)));
    this.#blocks = new Blocks(blocks);
    this.#buckets = new Int32Array(2 ** bits);
    this.#bucketBits = bits;
    this.#evicted = evicted;
  }

  /** Has the record brought near at the next lookup, together with the others that were asked for. */
  prefetch(imsi: Imsi): void {
    if (this.#wantedCount < MAX_WANTED) this.#wanted[this.#wantedCount++] = imsi.bucket(this.#bucketBits);
  }

  /** The live record's bytes and version, or none. */
  get(imsi: Imsi, now: number): { bytes: RecordBytes; version: Version } {
    const block = this.#findLive(imsi, now);
    return { bytes: this.#blocks.read(block), version: this.#versionOf(block) };
  }

  /** Sets `bytes`, which are far smaller than the table, if `get` gives `expected`. If so, gives their version. */
  replace(imsi: Imsi, expected: Version, bytes: RecordBytes, now: number, expires: number): Version {
    const blocks = this.#blocks;
    let block = this.#findLive(imsi, now);
    if (expected !== this.#versionOf(block)) return undefined;
    if (block === NO_BLOCK || !blocks.overwrite(block, bytes)) block = this.#insert(imsi, bytes, now);
    blocks.setExpires(block, expires);
    return blocks.version(block);
  }

  expiryOf(imsi: Imsi, now: number): number | undefined {
    const block = this.#findLive(imsi, now);
    return block === NO_BLOCK ? undefined : this.#blocks.expires(block);
  }

  extend(imsi: Imsi, now: number, expires: number): void {
    const block = this.#findLive(imsi, now);
    if (block !== NO_BLOCK && expires > this.#blocks.expires(block)) this.#blocks.setExpires(block, expires);
  }

  *imsis(): Iterable<string> {
    for (let block = 1; block <= this.#blocks.highest; block++) {
      const key = this.#blocks.key(block);
      if (key !== 0) yield Imsi.ofKey(key).digits;
    }
  }

  delete(imsi: Imsi): boolean {
    return this.#remove(imsi);
  }

  #versionOf(block: number): Version {
    return block === NO_BLOCK ? undefined : this.#blocks.version(block);
  }

  /** In loops this short, the processor waits for many reads from memory at once. */
  #fetchWanted(): void {
    const [wanted, count] = [this.#wanted, this.#wantedCount];
    this.#wantedCount = 0;
    for (let index = 0; index < count; index++) wanted[index] = this.#buckets[wanted[index] ?? 0] ?? NO_BLOCK;
    for (let index = 0; index < count; index++) this.fetched ^= this.#blocks.sample(wanted[index] ?? NO_BLOCK);
  }

  #findLive(imsi: Imsi, now: number): number {
    if (this.#wantedCount > 0) this.#fetchWanted();
    const { key } = imsi;
    const blocks = this.#blocks;
    let block = this.#buckets[imsi.bucket(this.#bucketBits)] ?? NO_BLOCK;
    while (block !== NO_BLOCK && blocks.key(block) !== key) block = blocks.nextInBucket(block);
    return block !== NO_BLOCK && now < blocks.expires(block) ? block : NO_BLOCK;
  }

  #insert(imsi: Imsi, bytes: RecordBytes, now: number): number {
    const blocks = this.#blocks;
    this.#remove(imsi);
    while (blocks.free < blocksFor(bytes)) this.#evict(now);
    const bucket = imsi.bucket(this.#bucketBits);
    const block = blocks.store(imsi.key, bytes);
    blocks.setNextInBucket(block, this.#buckets[bucket] ?? NO_BLOCK);
    return (this.#buckets[bucket] = block);
  }

  #remove(imsi: Imsi): boolean {
    const { key } = imsi;
    const blocks = this.#blocks;
    const bucket = imsi.bucket(this.#bucketBits);
    let previous = NO_BLOCK;
    let block = this.#buckets[bucket] ?? NO_BLOCK;
    while (block !== NO_BLOCK && blocks.key(block) !== key) block = blocks.nextInBucket((previous = block));
    if (block === NO_BLOCK) return false;
    if (previous === NO_BLOCK) this.#buckets[bucket] = blocks.nextInBucket(block);
    else blocks.setNextInBucket(previous, blocks.nextInBucket(block));
    blocks.release(block);
    return true;
  }

  #evict(now: number): void {
    const blocks = this.#blocks;
    let oldest = NO_BLOCK;
    for (let sampled = 0; sampled < EVICTION_SAMPLE;) {
      const block = (this.#hand = (this.#hand % blocks.highest) + 1);
      if (blocks.key(block) === 0) continue;
      if (oldest === NO_BLOCK || blocks.expires(block) < blocks.expires(oldest)) oldest = block;
      sampled++;
    }
    if (now < blocks.expires(oldest)) this.#evicted();
    this.#remove(Imsi.ofKey(blocks.key(oldest)));
  }
}
