import { expect, test } from "vitest";
import { Stage, inStages } from "../../engine/stages.ts";

function twoStages() {
  const done = [];
  const second = new Stage((item: string, context: number) => done.push(`second ${item}${context}`));
  const first = new Stage((item: string, context: number) => {
    done.push(`first ${item}${context}`);
    if (item === "throws") throw new Error("a fault");
    second.take(item, context);
  });
  return { first, done };
}

test("all items pass one stage before any enters the next, in order, even from a nested call", () => {
  const { first, done } = twoStages();
  inStages(() => {
    first.take("a", 1);
    inStages(() => first.take("b", 2));
    expect(done).toEqual([]);
  });
  expect(done).toEqual(["first a1", "first b2", "second a1", "second b2"]);
});

test("otherwise an item goes all the way at once", () => {
  const { first, done } = twoStages();
  first.take("a", 1);
  expect(done).toEqual(["first a1", "second a1"]);
});

test("a fault does not leave later work waiting", () => {
  const { first, done } = twoStages();
  expect(() => inStages(() => first.take("throws", 1))).toThrow("a fault");
  first.take("a", 2);
  expect(done).toEqual(["first throws1", "first a2", "second a2"]);
});
