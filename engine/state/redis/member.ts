import { hash, randomBytes } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import type { Log } from "../../log.ts";
import { messageOf } from "../../text.ts";

/** A lease is renewed five times before it lapses. It is also the longest that a message is held, so it stays short. */
export const LEASE_MS = { least: 1000, most: 3000 };

const NOTE = /^([\da-f]{16})\.([\da-f]{16})\.behind$/;

/** This process, as the rolls know it. */
export class Member {
  /** Tells it from others of its name, before it or beside it. */
  readonly run = randomBytes(8).toString("hex");
  /** On the monotonic clock. */
  readonly startedAt = performance.now();
  readonly leaseMs: number;
  name = this.run;
  /** The Redis and the prefix under which it keeps state. */
  place = "";
  readonly #folder: string | undefined;
  readonly #log: Log;
  /** The notes of earlier processes, and whether each is still on the disk. */
  readonly #found = new Map<string, boolean>();
  #note = "";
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
    this.#note = `${this.#signature}.${this.run}.behind`;
    this.#inFolder((folder) => {
      mkdirSync(folder, { recursive: true, mode: 0o700 });
      writeFileSync(path.join(folder, this.#note), "", { flag: "wx" });
    });
  }

  caughtUp(): void {
    if (--this.#rollsBehind === 0) this.#remove(this.#note);
  }

  /** The earlier runs that have left a note here: those of this name and place, and any of `predecessors`. */
  diedBehind(predecessors: readonly string[]): string[] {
    const runIn = (note: string): string[] => {
      const [, signature, run = this.run] = NOTE.exec(note) ?? [];
      return run !== this.run && (signature === this.#signature || predecessors.includes(run)) ? [run] : [];
    };
    this.#inFolder((folder) => {
      for (const note of existsSync(folder) ? readdirSync(folder) : [])
        if (runIn(note).length > 0) this.#found.set(note, true);
    });
    return [...this.#found.keys()].flatMap(runIn);
  }

  /** Redis now tells of the losses that the notes did. */
  discardNotes(): void {
    for (const [note, isOnDisk] of this.#found) {
      if (isOnDisk) this.#remove(note);
      this.#found.set(note, false);
    }
  }

  get #signature(): string {
    return hash("sha256", `${this.name} ${this.place}`).slice(0, 16);
  }

  #remove(note: string): void {
    this.#inFolder((folder) => rmSync(path.join(folder, note), { force: true }));
  }

  #inFolder(use: (folder: string) => void): void {
    try {
      if (this.#folder !== undefined) use(this.#folder);
    } catch (error) {
      this.#log.warn({ error: messageOf(error) }, "cannot keep the note that changes are waiting for Redis");
    }
  }
}
