import { expect, onTestFinished, test, vi } from "vitest";
import { RESETS_PER_TURN, ResetPacing, TURN_MS } from "../../../engine/state/redis/reset-pacing.ts";
import { MAX_RESETS } from "../../../engine/state/resets.ts";

test("a flood of RSRs reaches Redis a turn at a time, ends with its newest, and holds up no other partner's", () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const stored = [];
  const pacing = new ResetPacing((_roamer, resets, done) => {
    stored.push(...resets);
    done(true);
  });
  let finished = 0;
  const add = (partner, time) => pacing.add("inbound", [{ partner, time }], () => finished++);

  for (let time = 1; time <= 20_000; time++) add("flooder", time);
  expect(stored).toHaveLength(RESETS_PER_TURN);
  add("other", 1);
  expect(stored.at(-1).partner).toBe("other");
  vi.advanceTimersByTime(TURN_MS);
  expect(stored).toHaveLength(2 * RESETS_PER_TURN + 1);

  vi.runAllTimers();
  expect(stored.length).toBeLessThan(MAX_RESETS);
  expect([finished, stored.at(-1).time]).toEqual([20_001, 20_000]);
});
