import { access, constants, mkdir, statfs } from "node:fs/promises";
import { messageOf } from "../text.ts";
import { CsvFile } from "./csv-file.ts";
import { Spool } from "./spool.ts";

const MAX_LINES_PER_FILE = 30_000;
const MAX_FILE_AGE_MS = 3_600_000;
export const MIN_FREE_DISK = 0.3;

/** As df reckons it, with the blocks reserved for root left out. Some file systems give no size at all. */
async function freeShareOf(folder: string): Promise<number> {
  const { blocks, bfree, bavail } = await statfs(folder);
  const usable = blocks - bfree + bavail;
  return usable > 0 ? bavail / usable : 1;
}

/** The findings as a series of CSV files in one folder. */
export class CsvLog {
  written = 0;
  readonly omitted = { rate: 0, blocked: 0, error: 0, disk: 0 };
  /** The share of the disk that was free when last looked at. */
  freeDisk = 1;
  /** Why the latest write failed, if it did. */
  fault: string | undefined;
  readonly #folder: string;
  readonly #engine: string;
  readonly #spool = new Spool((lines) => this.#write(lines));
  #file: CsvFile | undefined;
  #closing = false;

  private constructor(folder: string, engine: string) {
    this.#folder = folder;
    // A name is one part of a file's name, whatever it holds.
    this.#engine = engine.replace(/[^\w.-]/g, "-");
  }

  static async open(folder: string, engine: string): Promise<CsvLog> {
    const log = new CsvLog(folder, engine);
    try {
      await mkdir(folder, { recursive: true });
      await access(folder, constants.W_OK);
    } catch (error) {
      throw new Error(`cannot write CSV files in ${folder}: ${messageOf(error)}`);
    }
    // What goes wrong from here on, such as a full disk, is an alarm and no reason to keep an engine from starting.
    await CsvFile.recover(folder, log.#engine).catch((error: unknown) => (log.fault = messageOf(error)));
    await log.#spool.drain();
    return log;
  }

  get isDiskLow(): boolean {
    return this.freeDisk < MIN_FREE_DISK;
  }

  get isBlocked(): boolean {
    return this.#spool.isBlocked;
  }

  /** Whether there is room for a line. When there is none, it is counted as left out. */
  admits(partner: string | undefined): boolean {
    if (this.isDiskLow) this.omitted.disk++;
    else if (!this.#spool.hasRoom(partner)) this.omitted.blocked++;
    else return true;
    return false;
  }

  append(line: string, partner: string | undefined): void {
    this.#spool.push(partner, line);
  }

  /** Looks at the disk, and at the age of the open file. */
  tick(): void {
    this.#spool.flush();
  }

  async close(): Promise<void> {
    await this.#spool.drain();
    this.#closing = true;
    await this.#spool.drain();
  }

  async #write(lines: string[]): Promise<void> {
    let rest = lines;
    try {
      this.freeDisk = await freeShareOf(this.#folder);
      if (this.#closing || Date.now() - (this.#file?.started ?? Infinity) >= MAX_FILE_AGE_MS) await this.#closeFile();
      if (this.isDiskLow) this.omitted.disk += rest.splice(0).length;
      while (rest.length > 0) {
        const file = (this.#file ??= await CsvFile.open(this.#folder, this.#engine, Date.now()));
        const some = rest.slice(0, MAX_LINES_PER_FILE - file.lines);
        await file.append(some);
        this.written += some.length;
        this.fault = undefined;
        rest = rest.slice(some.length);
        if (file.lines === MAX_LINES_PER_FILE) await this.#closeFile();
      }
    } catch (error) {
      this.omitted.error += rest.length;
      this.fault = messageOf(error);
      // The next lines start a new file. One that cannot be closed now is closed at the next start.
      await this.#closeFile().catch(() => {});
    }
  }

  async #closeFile(): Promise<void> {
    const file = this.#file;
    this.#file = undefined;
    await file?.close(Date.now());
  }
}
