import { describe, expect, onTestFinished, test } from "vitest";
import { openStore } from "../../../cli/flags/store.ts";
import { InProcess } from "../../../cli/simulation/carriers/in-process.ts";
import { MINUTE } from "../../../cli/simulation/script.ts";
import { describeWith } from "../../support/needs.ts";
import { PASTIMES } from "../../support/population/pastimes.ts";
import { simulate } from "../../support/population/population.ts";
import { populationSite } from "../../support/population/site.ts";
import { JOURNEYS } from "../../support/population/traveller.ts";
import { startRedis } from "../../support/redis.ts";

const SEED = Number(process.env.ROAMWALL_SEED ?? 1);

/** On the wire, these can be the same as an honest arrival. */
const BELIEVED = [
  "hijack a roamer from the next country",
  "hijack a roamer who has been silent for a day",
  "hijack a silent roamer again and again",
  "hijack a silent roamer in mid-flight",
  "hijack a subscriber at home on 3G",
  "register with no AIR after a voyage",
  "register with no AIR as a partner with MAP or N32",
];

function expectNoHarm({ refused, examples, failures, lockedOut, flagged }) {
  const stories = Object.keys(refused).map((key) => [key, refused[key], examples[`reject ${key}`]]);
  expect(stories).toEqual([]);
  expect(failures).toEqual({});
  expect(Object.keys(flagged).filter((key) => !key.startsWith("after an attack"))).toEqual([]);
  // Such a victim lands in a third place, which looks like one more forgery.
  expect(Object.keys(lockedOut).filter((attack) => attack !== "hijack a silent roamer in mid-flight")).toEqual([]);
}

const gotThrough = ({ attacks, stopped }) =>
  Object.keys(attacks).filter((name) => stopped[name] < attacks[name] && !BELIEVED.includes(name));

async function storeOn({ url }) {
  const store = openStore({ redis: url, redisTimeoutMs: 60_000 });
  onTestFinished(() => store.close());
  await store.ready;
  return store;
}

describe("10,000 roamers under the policy that init writes", () => {
  test("only what cannot be decided is refused, and only what cannot be known gets through", async () => {
    const tally = await simulate(new InProcess(populationSite()), { seed: SEED, size: 10_000 });
    expectNoHarm(tally);
    expect(gotThrough(tally)).toEqual(["hijack a subscriber at home"]);
    // Those attacks did displace their victims, who took themselves back.
    expect(tally.flagged["after an attack: ULR (attach) by TimeDistance"]).toBeGreaterThan(100);

    // The run was worth something: every kind of thing happened.
    expect(Object.keys(tally.honest)).toEqual(expect.arrayContaining(Object.keys({ ...JOURNEYS, ...PASTIMES })));
    expect(tally.honest["sleep for months"]).toBeGreaterThan(500);
    expect(tally.honest["keep trying with a dead SIM"]).toBeGreaterThan(2000);
    expect(Object.values(tally.events).filter((count) => count > 50)).toHaveLength(11);
    expect(Object.keys(tally.attacks).length).toBeGreaterThan(15);
  });
});

describeWith(["redis"], "3,000 roamers with the probe, over two engines that share a Redis", () => {
  test("the same holds, and a hijack at home is stopped too", async () => {
    const redis = await startRedis();
    const engines = [{ store: await storeOn(redis) }, { store: await storeOn(redis) }];
    const carrier = new InProcess(populationSite({ probe: true }), engines);
    const tally = await simulate(carrier, { seed: SEED + 1, size: 3000, windowMs: 60 * MINUTE });
    expectNoHarm(tally);
    expect(gotThrough(tally)).toEqual([]);
    expect(tally.stopped["hijack a subscriber at home"]).toBeGreaterThan(10);
    for (const { stateTally } of carrier.screeners) expect(stateTally.writes.ok).toBeGreaterThan(3000);
  });
});
