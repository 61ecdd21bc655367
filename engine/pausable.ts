import { setTimeout as sleep } from "node:timers/promises";

const SLICE_MS = 2;
/** Long enough for a transaction that was held up to make all of its round trips. */
const PAUSE_MS = 8;

/** Long work that marks with `yield` where it may be paused. */
export type Pausable<Result> = Generator<void, Result, void>;

export function atOnce<Result>(work: Pausable<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

/** Does the work in slices, so that an engine goes on relaying meanwhile. */
export async function inSlices<Result>(work: Pausable<Result>): Promise<Result> {
  for (;;) {
    await sleep(PAUSE_MS);
    const end = performance.now() + SLICE_MS;
    do {
      const step = work.next();
      if (step.done) return step.value;
    } while (performance.now() < end);
  }
}
