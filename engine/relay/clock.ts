/** The time, read once for all the messages of one read. */
export class Clock {
  /** Epoch milliseconds. */
  time: number;
  /** Monotonic milliseconds. */
  now = performance.now();
  readonly #epoch: () => number;

  constructor(epoch: () => number) {
    this.#epoch = epoch;
    this.time = epoch();
  }

  tick(): void {
    this.time = this.#epoch();
    this.now = performance.now();
  }
}
