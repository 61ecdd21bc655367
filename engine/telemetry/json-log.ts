import { type Logger, pino } from "pino";
import type { Log } from "../log.ts";
import { messageOf } from "../text.ts";
import { type Entry, jsonMembers } from "./entry.ts";
import { inertJson, inertString } from "./escaping.ts";
import { Spool } from "./spool.ts";
import type { Output } from "./standard-output.ts";
import { timestamp } from "./timestamp.ts";

const EVENTS = Symbol("events");
/** Always theirs, so that no flood of findings can crowd out the news that a link is down. */
const BYTES_FOR_EVENTS = 1024 * 1024;

/** The engine's own events and its findings, as lines of JSON on one output. */
export class JsonLog implements Log {
  written = 0;
  readonly omitted = { rate: 0, blocked: 0, error: 0 };
  /** Why the latest write failed, if it did. */
  fault: string | undefined;
  readonly info = this.#eventsAt("info");
  readonly warn = this.#eventsAt("warn");
  readonly error = this.#eventsAt("error");
  readonly #output: Output;
  readonly #spool = new Spool((lines) => this.#write(lines));
  readonly #pino: Logger;
  readonly #engine: string;

  constructor(engine: string, output: Output) {
    this.#output = output;
    this.#engine = inertString(engine);
    this.#pino = pino(
      {
        base: { engine },
        timestamp: () => `,"time":"${timestamp(Date.now())}"`,
        formatters: { level: (level) => ({ level }) },
      },
      { write: (line) => this.#spool.push(EVENTS, inertJson(line)) },
    );
  }

  /** Whether there is room for a finding. When there is none, it is counted as left out. */
  admits(partner: string | undefined): boolean {
    if (this.#spool.hasRoom(partner)) return true;
    this.omitted.blocked++;
    return false;
  }

  get isBlocked(): boolean {
    return this.#spool.isBlocked;
  }

  /** Writes the line that `warn(entry, "finding")` would, and returns its length. */
  finding(entry: Entry): number {
    const start = `{"level":"warn","time":"${timestamp(Date.now())}","engine":${this.#engine}`;
    // Joined, the line is one string. As a chain of its pieces it would take three times what the spool counts.
    const line = [start, jsonMembers(entry), ',"msg":"finding"}\n'].join("");
    this.#spool.push(entry.partner, line);
    return line.length;
  }

  close(): Promise<void> {
    return this.#spool.drain();
  }

  #eventsAt(level: keyof Log): Log[keyof Log] {
    return (fields, message) => {
      if (this.#spool.bytesOf(EVENTS) < BYTES_FOR_EVENTS || this.#spool.hasRoom(EVENTS))
        this.#pino[level](fields, message);
      else this.omitted.blocked++;
      this.#spool.flush();
    };
  }

  async #write(lines: string[]): Promise<void> {
    if (lines.length === 0) return;
    try {
      await this.#output(lines.join(""));
      this.written += lines.length;
      this.fault = undefined;
    } catch (error) {
      this.omitted.error += lines.length;
      this.fault = messageOf(error);
    }
  }
}
