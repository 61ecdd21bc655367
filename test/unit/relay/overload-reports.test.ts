import { describe, expect, test } from "vitest";
import { MAX_REPORTS, RECOVERY_MS } from "../../../engine/relay/overload-reports.ts";
import { peer } from "../../support/site.ts";
import { HOME, PLMN, air, answerTo, avp, hssOf, parse, realmOf, visitorHere } from "../../support/wire.ts";
import { airOf, simulatedSite, ulrOf } from "./simulated-site.ts";

const [HOST, REALM] = [0, 1];
const [FEATURES, OLR] = [621, 623];
const unsigned64 = (value) => Buffer.from(value.toString(16).padStart(16, "0"), "hex");
const features = (vector = 1) => avp(FEATURES, [avp(622, unsigned64(vector))]);

const LOSS_ALONE = Buffer.from("0000026d000000180000026e000000100000000000000001", "hex");

/** A node that puts a report in its answer. */
function reporting(percent, { type = REALM, sequence = 1, seconds, vector, ...origin } = {}) {
  const members = [avp(624, unsigned64(sequence)), avp(626, type), avp(627, percent)];
  const report = avp(OLR, seconds === undefined ? members : [...members, avp(625, seconds)]);
  return (request) => answerTo(request, { avps: [avp(268, 2001), features(vector), report], ...origin });
}

async function site(options = {}) {
  const simulated = await simulatedSite({ engines: 1, ...options });
  /** How many of a hundred pass. */
  const passing = (request = airOf(0), how = {}) =>
    Array.from({ length: 100 }).filter(() => simulated.send(request, how).forwarded).length;
  return { ...simulated, passing };
}

describe("a report from the core", () => {
  test("is obeyed until it expires, and does not leave", async () => {
    const { send, passing, wait, tally } = await site();
    expect(parse(send(airOf(0), { answer: reporting(75, { seconds: 5 }) }).answer).get(OLR)).toBeUndefined();
    const passed = passing();
    expect(Math.abs(passed - 25)).toBeLessThanOrEqual(3);
    expect([tally.of("core").shed.report, tally.of("core").reports.percent]).toEqual([100 - passed, 75]);
    await wait(5100 + RECOVERY_MS);
    expect(passing()).toBe(100);
  });

  test("is replaced only by a later one, and ended by a validity of 0", async () => {
    const { send, passing, wait } = await site();
    const hear = (percent, options) => send(air({ toHost: hssOf(PLMN.home) }), { answer: reporting(percent, options) });
    hear(100, { sequence: 5 });
    expect(parse(send(airOf(0)).answer).result).toBe(5012);
    hear(0, { sequence: 4 });
    hear(0, { sequence: 5 });
    expect(passing()).toBe(0);
    hear(100, { sequence: 6, seconds: 0 });
    hear(100, { sequence: 5 });
    await wait(RECOVERY_MS + 100);
    expect(passing()).toBe(100);
  });

  test.each([
    ["runs out", [[1, 1]], 1000],
    ["is ended, however often", [[1, 60], ...Array(3).fill([2, 0])], 0],
  ])("gives way by degrees when it %s", async (_, reports, lastsMs) => {
    const { send, play, wait } = await site();
    for (const [sequence, seconds] of reports)
      send(air({ toHost: hssOf(PLMN.home) }), { answer: reporting(100, { sequence, seconds }) });
    await wait(lastsMs);
    const passed = [];
    for (let second = 0; second < 7; second++)
      passed.push((await play(1, [{ request: airOf(0), perSecond: 1000 }])).outcomes[0].passed);
    [100, 300, 500, 700, 900, 1000, 1000].forEach((due, second) =>
      expect(Math.abs(passed[second] - due), `${passed.join()}`).toBeLessThan(60),
    );
  });

  const MOST = 2n ** 64n - 1n;
  test.each([
    ["rolls over", [MOST - 5n, 3n], 0, 0],
    ["has not come near the end", [MOST / 2n, 3n], 0, 100],
    ["is from before it rolled over", [3n, MOST - 5n], 0, 100],
    ["starts again after the last report ran out", [7, 0], 2100, 0],
    ["is the same, after the last report ran out", [7, 7], 2100, 0],
  ])("whose sequence number %s", async (_, [first, second], waitMs, passed) => {
    const { send, passing, wait } = await site();
    send(airOf(0), { answer: reporting(0, { sequence: first, seconds: 2 }) });
    await wait(waitMs);
    send(airOf(0), { answer: reporting(100, { sequence: second }) });
    expect(passing()).toBe(passed);
  });

  test("under another algorithm does not replace one under loss", async () => {
    const { send, passing } = await site();
    const addressed = air({ toHost: hssOf(PLMN.home) });
    send(addressed, { answer: reporting(100) });
    send(addressed, { answer: reporting(0, { sequence: 2, vector: 4 }) });
    expect(passing()).toBe(0);
  });

  test("covers a host's own requests or a realm's unaddressed ones, in one application", async () => {
    const kinds = [
      airOf(0),
      airOf(0, { toHost: `hss7.${HOME}` }),
      airOf(0, { toHost: `hss8.${HOME}` }),
      airOf(0, { app: 4 }),
    ];
    for (const [options, expected] of [
      [{ type: REALM }, [0, 100, 100, 100]],
      [{ type: HOST, host: `hss7.${HOME}` }, [100, 0, 100, 100]],
      [{ type: HOST, host: `dra.${HOME}` }, [0, 100, 100, 100]],
      [{ type: 2 }, [100, 100, 100, 100]],
    ]) {
      const { send, passing } = await site();
      send(airOf(0), { answer: reporting(100, options) });
      expect(kinds.map((request) => passing(request))).toEqual(expected);
    }
  });

  test("is met from the heaviest partner's new attaches", async () => {
    const { send, play } = await site();
    send(airOf(0), { answer: reporting(50) });
    const flows = [
      { request: airOf(0), perSecond: 1600 },
      { request: ulrOf(0), perSecond: 200 },
      { request: airOf(1), perSecond: 200 },
    ];
    await play(1, flows);
    const { outcomes } = await play(2, flows);
    expect(outcomes.slice(1).map(({ shed }) => shed)).toEqual([0, 0]);
    expect(Math.abs(outcomes[0].shed - 2000)).toBeLessThan(40);
  });

  test.each([10, 50, 90])("of %i percent is met by any mix of senders and requests", async (percent) => {
    const mixes = [[airOf(0)], [ulrOf(0)], Array.from({ length: 20 }, (_, n) => (n % 2 ? airOf(n) : ulrOf(n)))];
    for (const requests of mixes) {
      const { send, play } = await site();
      send(airOf(0), { answer: reporting(percent) });
      const flows = requests.map((request) => ({ request, perSecond: 400 / requests.length }));
      await play(3, flows);
      const shed = (await play(3, flows)).outcomes.reduce((sum, each) => sum + each.shed, 0);
      expect(Math.abs(shed / 12 - percent)).toBeLessThan(3);
    }
  });

  test("is left to a node of ours that reacts for itself", async () => {
    const { send, passing } = await site();
    const able = air({ at: PLMN.home, extra: [features()] });
    expect(parse(send(able, { from: "mme", answer: reporting(100) }).answer).get(OLR)).toBeDefined();
    expect([able, air({ at: PLMN.home })].map((request) => passing(request, { from: "mme" }))).toEqual([100, 0]);
    expect(passing(airOf(0, { extra: [features()] }))).toBe(0);
  });

  test("is passed over when it is malformed, or one too many for its partner", async () => {
    const { send, tally } = await site();
    send(airOf(0), { answer: reporting(101) });
    send(airOf(0), {
      answer: (request) => answerTo(request, { avps: [avp(OLR, [avp(624, 1), avp(626, REALM), avp(627, 9)])] }),
    });
    for (let n = 0; n < MAX_REPORTS; n++)
      send(airOf(0), { answer: reporting(0, { type: HOST, host: `hss${n}.${HOME}` }) });
    send(airOf(0), { answer: reporting(100) });
    expect(tally.of("core").reports.percent).toBe(0);
    send(airOf(1), { answer: reporting(100) });
    expect(tally.of("core").reports.percent).toBe(100);
  });

  test.each([
    [undefined, [LOSS_ALONE], true],
    ["Solicit", [LOSS_ALONE], false],
    ["Relay", [features(5)], true],
    ["Discard", [], true],
  ])("under %s, is invited only by an algorithm that will be obeyed", async (overloadReports, announced, isEchoed) => {
    const { send } = await site({ core: { overloadReports } });
    const { forwarded, answer } = send(airOf(0, { extra: [features(5)] }), { answer: reporting(0) });
    const sent = forwarded.avps.filter(({ code }) => code === FEATURES).map(({ data }) => data);
    expect([sent, parse(answer).get(FEATURES) !== undefined]).toEqual([
      announced.map((each) => each.subarray(8)),
      isEchoed,
    ]);
  });
});

describe("with a twin", () => {
  const [CORE, TWIN] = [`dra.${HOME}`, `twin.${HOME}`];

  async function twins(core, twin = {}) {
    const simulated = await site({
      core,
      more: [peer("twin", "Home", TWIN, { routes: [{ realm: HOME, priority: 20 }], ...twin })],
    });
    const takers = (request) => Array.from({ length: 100 }, () => simulated.send(request).to);
    return { ...simulated, takers: (request = airOf(0)) => [...new Set(takers(request))] };
  }

  test("what a host has no room for goes there, unless it names that host", async () => {
    const { send, takers, tally } = await twins();
    send(airOf(0), { answer: reporting(100, { type: HOST, host: CORE }) });
    expect([takers(), takers(airOf(0, { toHost: CORE }))]).toEqual([["twin"], [undefined]]);
    expect([tally.of("core").diverted, tally.of("core").shed.report]).toEqual([100, 100]);
  });

  test.each([
    ["a whole realm", { type: REALM }, undefined],
    ["a host that lies behind both", { type: HOST, host: hssOf(PLMN.home) }, hssOf(PLMN.home)],
  ])("what %s has no room for does not", async (_, report, toHost) => {
    const { send, takers } = await twins();
    send(airOf(0), { answer: reporting(100, report) });
    expect(takers(airOf(0, { toHost }))).toEqual([undefined]);
  });

  test("two rates add up, and only the rest is shed", async () => {
    const { play } = await twins({ maxRequestsPerSecond: 500 }, { maxRequestsPerSecond: 500 });
    const shedOf = async (perSecond) => (await play(3, [{ request: ulrOf(0), perSecond }])).outcomes[0].shed / 3;
    expect(await shedOf(800)).toBe(0);
    expect(Math.abs((await shedOf(2000)) - 1000)).toBeLessThan(150);
  });
});

describe("a report from abroad", () => {
  const ours = air({ ...visitorHere, extra: [features()] });
  const plain = air(visitorHere);

  test.each([
    [undefined, false, 100],
    ["Relay", true, 100],
    ["Obey", true, 0],
  ])("under %s reaches a node that asked: %s, and lets %i pass", async (overloadReports, isRelayed, passed) => {
    const { send, passing } = await site({ carrier: { overloadReports } });
    const { answer } = send(ours, { from: "mme", answer: reporting(100) });
    expect([parse(answer).get(OLR) !== undefined, passing(plain, { from: "mme" })]).toEqual([isRelayed, passed]);
  });

  test("may be invited by a node of ours, whose request is left as it is", async () => {
    expect((await site()).send(ours, { from: "mme" }).forwarded.get(FEATURES)).toEqual(features().subarray(8));
  });

  test("never silences another partner than the one that was asked", async () => {
    const { send, tally } = await site({ carrier: { overloadReports: "Obey" } });
    send(plain, { from: "mme", answer: reporting(100, { realm: realmOf(PLMN.es) }) });
    send(plain, { from: "mme", answer: reporting(100, { type: HOST, host: hssOf(PLMN.es) }) });
    expect(tally.of("ipx-a").reports.areAny).toBe(false);
  });
});
