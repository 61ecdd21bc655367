import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { BURST_LONGEST_MS, BURST_QUIET_MS, Debouncer } from "../../../operator/timing.ts";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/** When the bursts end, for `count` changes that are `gapMs` apart. */
function endsOf(count, gapMs) {
  const [start, ends] = [Date.now(), []];
  const debouncer = new Debouncer(() => ends.push(Date.now() - start));
  for (let n = 0; n < count; n++) {
    debouncer.note();
    vi.advanceTimersByTime(gapMs);
  }
  vi.runAllTimers();
  return ends;
}

test("changes that follow closely are one burst", () => {
  expect(endsOf(20, 200)).toEqual([19 * 200 + BURST_QUIET_MS]);
});

test("changes with a pause between them are two", () => {
  expect(endsOf(2, 1000)).toEqual([BURST_QUIET_MS, 1000 + BURST_QUIET_MS]);
});

test("changes that never pause are still rolled out", () => {
  expect(endsOf(120, 100)).toEqual([BURST_LONGEST_MS, 2 * BURST_LONGEST_MS, 119 * 100 + BURST_QUIET_MS]);
});
