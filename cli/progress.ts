import type { Input } from "./input.ts";
import { counted, figure } from "./words.ts";

const REDRAW_MS = 100;
const CLEAR_LINE = "\r\u001b[K";

interface Reading {
  readonly inputs: readonly Input[];
  readonly bytesRead: number;
  /** For a log, its findings. */
  readonly messages: number;
}

/** One line on standard error, when that is a terminal. */
export class Progress {
  readonly #reading: Reading;
  readonly #label: string;
  #drawnAt = -Infinity;
  #isDrawn = false;

  constructor(reading: Reading, label = "") {
    this.#label = label;
    this.#reading = reading;
  }

  draw(): void {
    if (!process.stderr.isTTY || performance.now() - this.#drawnAt < REDRAW_MS) return;
    const { bytesRead, messages, inputs } = this.#reading;
    const total = inputs.reduce((sum, { size = Number.NaN }) => sum + size, 0);
    const share = total > 0 ? `${Math.min(100, Math.floor((100 * bytesRead) / total))}%, ` : "";
    process.stderr.write(
      `${CLEAR_LINE}${this.#label}${share}${figure(Math.round(bytesRead / 1e6))} MB, ${counted(messages, "message")}`,
    );
    this.#drawnAt = performance.now();
    this.#isDrawn = true;
  }

  /** Call before anything else is written to the terminal. */
  clear(): void {
    if (this.#isDrawn) process.stderr.write(CLEAR_LINE);
    this.#isDrawn = false;
  }
}
