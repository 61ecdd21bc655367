import { setTimeout as sleep } from "node:timers/promises";

/** Ends early, and quietly, when the signal aborts. */
export const pause = (ms: number, signal: AbortSignal | undefined): Promise<void> =>
  sleep(ms, undefined, { signal }).catch(() => {});

const FIRST_RETRY_MS = 100;

export const backoff = (failures: number, mostMs: number): number =>
  Math.min(mostMs, FIRST_RETRY_MS * 2 ** failures) * (0.75 + Math.random() / 4);

/** Wakes one loop. Calls that come while it is busy count as one, and are not lost. */
export class Wakeup {
  #isDue = false;
  #resolve: (() => void) | undefined;

  constructor(signal: AbortSignal) {
    signal.addEventListener("abort", this.wake, { once: true });
  }

  readonly wake = (): void => {
    this.#isDue = true;
    this.#resolve?.();
  };

  async wait(mostMs: number): Promise<void> {
    if (!this.#isDue) {
      const timer = setTimeout(this.wake, mostMs);
      await new Promise<void>((resolve) => (this.#resolve = resolve));
      clearTimeout(timer);
    }
    this.#isDue = false;
  }
}

export const BURST_QUIET_MS = 250;
export const BURST_LONGEST_MS = 5000;

/** Gathers changes until they pause, or have gone on for too long. */
export class Debouncer {
  readonly #onEnd: () => void;
  #quiet: NodeJS.Timeout | undefined;
  #longest: NodeJS.Timeout | undefined;

  constructor(onEnd: () => void) {
    this.#onEnd = onEnd;
  }

  note(): void {
    clearTimeout(this.#quiet);
    this.#quiet = setTimeout(this.#end, BURST_QUIET_MS).unref();
    this.#longest ??= setTimeout(this.#end, BURST_LONGEST_MS).unref();
  }

  readonly #end = (): void => {
    clearTimeout(this.#quiet);
    clearTimeout(this.#longest);
    this.#longest = undefined;
    this.#onEnd();
  };
}
