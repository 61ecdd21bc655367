/** Of one source. All together have less than twice as much. */
export const MAX_SPOOLED_BYTES = 4 * 1024 * 1024;
const BATCH_MS = 25;

/** Whose lines they are: a partner's name, undefined for all senders that are no partner, or the caller's own symbol. */
export type Source = string | symbol | undefined;

/**
 * Lines on their way to a destination that may be slow or stuck. They go in batches, one write at a time, so the
 * caller never waits. It is the caller who keeps the bound, by asking for room before it goes to the cost of a line.
 */
export class Spool {
  readonly #write: (lines: string[]) => Promise<void>;
  #lines: string[] = [];
  /** Waiting or being written. Lines are ASCII, so a character is a byte. */
  #bytes = 0;
  #waiting = new Map<Source, number>();
  #beingWritten = new Map<Source, number>();
  #timer: NodeJS.Timeout | undefined;
  #writing: Promise<void> | undefined;

  /** `write` deals with its own errors. It may be given no lines, by `flush`. */
  constructor(write: (lines: string[]) => Promise<void>) {
    this.#write = write;
  }

  bytesOf(source: Source): number {
    return (this.#waiting.get(source) ?? 0) + (this.#beingWritten.get(source) ?? 0);
  }

  /** A source may hold only as much as is still free, so it always leaves room for those that hold less. */
  hasRoom(source: Source): boolean {
    return this.bytesOf(source) < 2 * MAX_SPOOLED_BYTES - this.#bytes;
  }

  /** Whether any source has no room. */
  get isBlocked(): boolean {
    return [...this.#waiting.keys(), ...this.#beingWritten.keys()].some((source) => !this.hasRoom(source));
  }

  push(source: Source, line: string): void {
    this.#lines.push(line);
    this.#bytes += line.length;
    this.#waiting.set(source, (this.#waiting.get(source) ?? 0) + line.length);
    this.#timer ??= setTimeout(() => this.flush(), BATCH_MS).unref();
  }

  /** Starts a write now, unless one is under way: what waits then goes when that one ends. */
  flush(): void {
    if (this.#writing !== undefined) return;
    clearTimeout(this.#timer);
    this.#timer = undefined;
    [this.#beingWritten, this.#waiting] = [this.#waiting, this.#beingWritten];
    this.#writing = this.#write(this.#lines.splice(0)).then(() => {
      for (const bytes of this.#beingWritten.values()) this.#bytes -= bytes;
      this.#beingWritten.clear();
      this.#writing = undefined;
      if (this.#lines.length > 0) this.flush();
    });
  }

  /** Resolves when nothing is left, which a stuck destination puts off for ever. */
  async drain(): Promise<void> {
    this.flush();
    while (this.#writing !== undefined) await this.#writing;
  }
}
