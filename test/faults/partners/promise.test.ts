// A partner costs the others nothing: whatever it sends, no link closes, every honest transaction of another partner
// succeeds, and with hiding no name of ours leaves.
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { describeWith } from "../../support/needs.ts";
import { patiently, startRedis } from "../../support/redis.ts";
import { lastRelease } from "../../support/released.ts";
import { interconnect } from "./interconnect.ts";
import { play, stories, withinFreeDiameter } from "./moves.ts";

const RUNS = Number(process.env.ROAMWALL_RUNS ?? 100);
const SEED = Number(process.env.ROAMWALL_SEED ?? 1);
const DEADLINE_MS = 600_000 + RUNS * 5000;

/** Plays stories until one breaches the promise. The site is used again until then, so what a story leaves behind counts. */
async function hunt(options, { tame = (move) => move, ...parameters } = {}) {
  const chores = [];
  const clear = async () => {
    for (const chore of chores.splice(0)) await chore();
  };
  onTestFinished(clear);
  let net;
  const holds = fc.asyncProperty(stories, async (story) => {
    net ??= await interconnect({ ...options, cleanUp: (chore) => chores.unshift(chore) });
    let breaches = await net.check();
    for (const move of story) {
      if (breaches.length > 0) break;
      play(tame(move), net);
      breaches = await net.check();
    }
    net.release();
    if (breaches.length === 0) return;
    net = undefined;
    await clear();
    throw new Error(breaches.join("; "));
  });
  await fc.assert(holds, { seed: SEED, numRuns: RUNS, includeErrorInReport: true, ...parameters });
}

test("it holds while the policy only detects", () => hunt({ mode: "Detect", hides: true }), DEADLINE_MS);

describeWith(["redis"], "with Redis", () => {
  test(
    "it holds under the enforcing baseline",
    async () => {
      const flags = patiently((await startRedis()).url);
      await hunt({ mode: "Reject", hides: false, flags }, { seed: SEED + 1 });
    },
    DEADLINE_MS,
  );
});

describeWith(["freediameter", "openssl"], "with freeDiameter as both carriers and both core nodes", () => {
  test(
    "it holds",
    () => hunt({ mode: "Detect", hides: true, freeDiameter: true }, { tame: withinFreeDiameter, seed: SEED + 2 }),
    DEADLINE_MS,
  );
});

describeWith(["released"], "the hunt", () => {
  test("finds a breach in the last release", async () => {
    const hunting = hunt(
      { mode: "Detect", hides: true, bin: lastRelease.bin },
      { endOnFailure: true, seed: 1, numRuns: 100 },
    );
    await expect(hunting).rejects.toThrow(/closes its link|link to \w+ closed|the name \S+ left/);
  });
});
