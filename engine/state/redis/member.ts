import { randomBytes } from "node:crypto";
import { existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import type { Log } from "../../log.ts";
import { messageOf } from "../../text.ts";

/** A lease is renewed five times before it lapses. It is also the longest that a message is held, so it stays short. */
export const LEASE_MS = { least: 1000, most: 3000 };

/** This process, as the rolls know it. */
export class Member {
  /** Tells it from others of its name, before it or beside it. */
  readonly run = randomBytes(8).toString("hex");
  /** On the monotonic clock. */
  readonly startedAt = performance.now();
  readonly leaseMs: number;
  name = this.run;
  readonly #folder: string | undefined;
  readonly #log: Log;
  readonly #diedBehind = new Set<string>();
  #rollsBehind = 0;

  /**
   * To Redis, an engine that was killed looks like one that was cut off first. So while it is behind, it keeps an empty
   * file in `folder`, for the next process on this machine to find.
   */
  constructor(timeoutMs: number, folder: string | undefined, log: Log) {
    this.leaseMs = Math.min(Math.max(4 * timeoutMs, LEASE_MS.least), LEASE_MS.most);
    this.#folder = folder;
    this.#log = log;
  }

  fellBehind(): void {
    if (this.#rollsBehind++ > 0) return;
    this.#withNoteOf(this.run, (note) => {
      mkdirSync(path.dirname(note), { recursive: true, mode: 0o700 });
      writeFileSync(note, "", { flag: "wx" });
    });
  }

  caughtUp(): void {
    if (--this.#rollsBehind === 0) this.#withNoteOf(this.run, (note) => rmSync(note, { force: true }));
  }

  /** Whether an earlier process has left its note here. */
  diedBehind(run: string): boolean {
    this.#withNoteOf(run, (note) => {
      if (existsSync(note)) this.#diedBehind.add(run);
      rmSync(note, { force: true });
    });
    return this.#diedBehind.has(run);
  }

  #withNoteOf(run: string, use: (note: string) => void): void {
    try {
      if (this.#folder !== undefined) use(path.join(this.#folder, `${run}.behind`));
    } catch (error) {
      this.#log.warn({ error: messageOf(error) }, "cannot keep the note that changes are waiting for Redis");
    }
  }
}
