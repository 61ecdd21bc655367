import { expect, test } from "vitest";
import { thinned } from "../../engine/fair-share.ts";

test.each([
  ["a1 b1 a2", 3, "a1 b1 a2"],
  ["b1 a1 a2 c1 a3 a4", 4, "b1 c1 a3 a4"],
  ["a1 a2 a3 b1 b2 b3 b4 c1", 5, "a2 a3 b3 b4 c1"],
  ["a1 b1 c1", 2, "b1 c1"],
])("%s is thinned to %i at the cost of those that have the most", (items, most, kept) => {
  expect(thinned(items.split(" "), most, (item) => item[0]).join(" ")).toBe(kept);
});
