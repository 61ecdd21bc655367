import type { Imsi } from "../../wire/imsi.ts";
import type { RecordBytes } from "../record-bytes.ts";
import type { Roamer, Version } from "../record.ts";
import { type Reset, Resets } from "../resets.ts";
import type { History, Reader, StateStore, StoreSettings, Writer } from "../store.ts";
import { StoreHealth } from "../tally.ts";
import { RecordTable } from "./record-table.ts";

/** Taken as it is needed. */
export const MAX_MEMORY_STORE_BYTES = 512 * 1024 * 1024;

/** One engine's own state. It calls back at once, and knows no time but the one that it is given. */
export class MemoryStore implements StateStore {
  readonly ready = Promise.resolve();
  readonly health = new StoreHealth("memory");
  ttlSeconds = Infinity;
  onAnswering = (): void => {};
  readonly #history: History = { resets: new Resets(), lostAt: 0 };
  readonly #table: RecordTable;

  constructor(mostBytes = MAX_MEMORY_STORE_BYTES) {
    this.#table = new RecordTable(mostBytes, () => this.health.evictions++);
    this.health.up = true;
  }

  configure({ stateTtlSeconds }: StoreSettings): void {
    this.ttlSeconds = stateTtlSeconds;
  }

  prefetch(imsi: Imsi): void {
    this.#table.prefetch(imsi);
  }

  read(imsi: Imsi, now: number, reader: Reader): void {
    const { bytes, version } = this.#table.get(imsi, now);
    reader.loaded(bytes, version, this.#history);
  }

  write(imsi: Imsi, expected: Version, bytes: RecordBytes, now: number, lifetimeSeconds: number, writer: Writer): void {
    const version = this.#table.replace(imsi, expected, bytes, now, now + lifetimeSeconds * 1000);
    if (version !== undefined) return writer.written(version);
    const found = this.#table.get(imsi, now);
    writer.conflicted(found.bytes, found.version, this.#history);
  }

  touch(imsi: Imsi, now: number): void {
    this.#table.extend(imsi, now, now + this.ttlSeconds * 1000);
  }

  addResets(roamer: Roamer, resets: readonly Reset[], done: (stored: boolean) => void): void {
    for (const reset of resets) this.#history.resets.add(roamer, reset);
    done(true);
  }

  async secondsLeft(imsi: Imsi, now: number): Promise<number | undefined> {
    const expiry = this.#table.expiryOf(imsi, now);
    return expiry === undefined ? undefined : Math.round((expiry - now) / 1000);
  }

  /** With those that have expired, since it takes a time to know them. They read as empty. */
  async *subscribers(): AsyncIterable<string> {
    yield* this.#table.imsis();
  }

  async remove(imsi: Imsi): Promise<boolean> {
    return this.#table.delete(imsi);
  }

  close(): void {}
}
