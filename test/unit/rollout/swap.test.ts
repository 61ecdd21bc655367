import { setImmediate as nextTurn } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { Engine } from "../../../engine/engine.ts";
import { atOnce, inSlices } from "../../../engine/pausable.ts";
import { Message } from "../../../engine/wire/message.ts";
import { countermeasure, exception, snapshotOf } from "../../support/site.ts";
import { OURS, air } from "../../support/wire.ts";

/** Makes every step seem long, so that work pauses wherever it may. */
function slowSteps() {
  let now = 0;
  const clock = vi.spyOn(performance, "now").mockImplementation(() => (now += 1000));
  onTestFinished(() => clock.mockRestore());
}

/** What `look` gives in each turn of the event loop until `work` is done. */
async function meanwhile(work, look) {
  const seen = [];
  const finished = work.then(() => true);
  while (!(await Promise.race([finished, nextTurn(false)]))) seen.push(look());
  return seen;
}

test("work in slices lets the event loop turn between its steps, and gives the same result", async () => {
  slowSteps();
  let step = 0;
  function* work() {
    for (step = 1; step < 4; step++) yield;
    return "done";
  }
  const sliced = inSlices(work());
  expect([...new Set(await meanwhile(sliced, () => step))].filter(Boolean)).toEqual([1, 2, 3]);
  expect([await sliced, atOnce(work())]).toEqual(["done", "done"]);
});

test("during a swap, every message meets the old policy whole, and none of its hits is lost", async () => {
  const policy = (mode) =>
    snapshotOf([
      countermeasure("OriginHostInRealm", undefined, { mode, answer: undefined }),
      countermeasure("DistinctRealms"),
      exception("ours", ["DistinctRealms"], { imsis: [{ from: OURS }] }),
    ]);
  const [before, after] = [policy("Detect"), policy("Drop")];
  const engine = new Engine({ name: "fw" });
  onTestFinished(() => engine.stop());
  await engine.swap(before);

  function look() {
    const { screener } = engine;
    const forged = new Message(air({ host: "mme.attacker.example" }));
    const inspection = screener.inspect(forged, { direction: "ingress", peer: "ipx-a", time: 0 });
    screener.screen(inspection, () => {});
    return `${engine.status().policyVersion} ${inspection.action}`;
  }
  slowSteps();
  const seen = await meanwhile(engine.swap(after), look);

  expect([...new Set(seen), look()]).toEqual([`${before.version} detect`, `${after.version} drop`]);
  expect(engine.screener.tally.exceptions.get("ours").hits).toBe(seen.length);
});
