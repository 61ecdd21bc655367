// The promise that every right lapses. docs/testing.md says how to play more histories.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Networks } from "../../../engine/inspection/networks.ts";
import { Places } from "../../../engine/learning/places.ts";
import { describeWith } from "../../support/needs.ts";
import { ROOT } from "../../support/process.ts";
import { lastRelease } from "../../support/released.ts";
import { countermeasure, snapshotOf } from "../../support/site.ts";
import { DAY, HOUR, INITIAL_ATTACH, MINUTE, TOO_BUSY, WITHDRAWAL, gx, ofType, policy } from "../../support/story.ts";
import { PLMN, TGPP, air, answerTo, avp, clr, mmeOf, nor, pur, rsr } from "../../support/wire.ts";
import { towardsMme, ulr, visitedPlmn } from "../../support/wire.ts";

const { ROAMWALL_SEED = 1, ROAMWALL_RUNS = 300 } = process.env;
const OPTIONS = { seed: Number(ROAMWALL_SEED), numRuns: Number(ROAMWALL_RUNS), includeErrorInReport: true };
const MODULES = ["engine/pipeline/screener", "engine/state/memory/memory-store", "engine/wire/message"];

const { fr, au } = PLMN;
const WEEK = 7 * DAY;
const SITE = { resetEndsRegistrations: true, registrationTtlSeconds: 400 * 86_400 };
const snapshot = snapshotOf([...policy(), countermeasure("SessionIntegrity")], SITE);
const places = new Places(snapshot, new Networks(snapshot));

/** An engine of some build with nothing on record. `send` gives the action, and with the answer null there is none. */
function edgeOf({ Screener, MemoryStore, Message }) {
  const screener = new Screener({ store: new MemoryStore() });
  screener.apply(snapshot);
  const edge = { time: Date.UTC(2026, 0, 1), send, attach };
  const screen = (bytes, hop) =>
    new Promise((done) =>
      screener.screen(screener.inspect(new Message(bytes), { peer: "ipx-a", time: edge.time, ...hop }), done),
    );
  async function send(bytes, answer = {}, direction = "ingress") {
    const request = await screen(bytes, { direction });
    const back = direction === "ingress" ? "egress" : "ingress";
    if (request.isRelayed && answer !== null) await screen(answerTo(bytes, answer), { direction: back, request });
    return request.action;
  }
  async function attach(node, saysCombined = false) {
    const flags = avp(1405, (node.sgsn ? 0 : 2) | (saysCombined ? 0x10 : 0), TGPP);
    const own = [avp(1032, node.sgsn ? 1000 : 1004, TGPP), flags, avp(1407, visitedPlmn(node.at), TGPP)];
    return (await send(air(node))) !== "reject" && (await send(ulr({ ...node, own }))) !== "reject";
  }
  return edge;
}

const NODES = [au, fr].flatMap((at) => [1, 2, 3].map((n) => ({ at, host: mmeOf(at, n), sgsn: n === 3 })));
const ANSWERS = { confirms: {}, refuses: TOO_BUSY, ignores: null };
const history = fc.array(
  fc.record({
    after: fc.constantFrom(MINUTE, 5 * HOUR, DAY, 6 * DAY, 20 * DAY),
    event: fc.constantFrom("attach", "move", "go home", "withdraw", "reset", "purge", "resend its purge"),
    node: fc.constantFrom(...NODES),
    cancelledNode: fc.constantFrom(...Object.keys(ANSWERS)),
    saysCombined: fc.boolean(),
    isInOneSession: fc.boolean(),
  }),
  { maxLength: 16, size: "max" },
);

/** What our HSS does is modelled here, and the limits are written out, so that neither comes from the engine. */
const lapse = (build) =>
  fc.asyncProperty(history, async (steps) => {
    const edge = edgeOf(build);
    const [held, serving, cancelledAt] = [new Set(), new Set(), new Map()];
    let [authenticatedAt, isHome] = [0, false];

    async function cancel(nodes, typeOf, { after, cancelledNode, isInOneSession }) {
      // So soon after a ULR, such a CLR is the same as a resend.
      const session = isInOneSession && after > MINUTE ? { session: "s" } : {};
      for (const node of nodes) {
        const request = clr({ ...towardsMme(node.at), toHost: node.host, ...ofType(typeOf(node)), ...session });
        await edge.send(request, ANSWERS[cancelledNode], "egress");
        held.delete(node);
        serving.delete(node);
        cancelledAt.set(node, edge.time);
      }
    }
    const since = (node) => (held.has(node) ? 0 : edge.time - (cancelledAt.get(node) ?? 0));

    async function expectLapsed() {
      const act = (bytes, direction?) => edge.send(bytes, null, direction);
      for (const { at, host } of serving) expect(await act(gx(at), "internal"), `a session at ${host}`).toBe("pass");
      for (const node of NODES.filter((each) => cancelledAt.has(each) && since(each) >= WEEK)) {
        expect(await act(nor(node)), `a NOR from ${node.host}`).toBe("reject");
        if (since(node) < 2 * WEEK + 5 * MINUTE) continue;
        expect(await act(pur({ ...node, session: "s" })), `a PUR from ${node.host}`).toBe("reject");
      }
      const away = Math.min(...NODES.filter(({ at }) => at === au).map(since));
      if (away >= WEEK) expect(await act(gx(au), "internal"), "a session from Australia").toBe("reject");
      if (away < WEEK + 12 * HOUR || isHome) return;
      expect(await act(air({ at: au })), "a contest from Australia").not.toBe("detect");
      if (edge.time - authenticatedAt < 6 * HOUR) return;
      expect(await act(ulr({ at: au })), "a ULR from Australia with no AIR").toBe("reject");
    }

    for (const step of steps) {
      const { after, event, node, cancelledNode, saysCombined } = step;
      edge.time += after;
      await expectLapsed();
      if (event === "attach" || event === "move") {
        if (node.at === au) authenticatedAt = edge.time;
        if (!(await edge.attach(node, saysCombined))) continue;
        const old = [...held].filter((each) => each !== node && (each.sgsn === node.sgsn || event === "attach"));
        await cancel(old, ({ sgsn }) => (sgsn === node.sgsn ? Number(sgsn) : INITIAL_ATTACH), step);
        held.add(node);
        serving.add(node);
        isHome = false;
      } else if (event === "go home" || event === "withdraw") {
        await cancel([...held], ({ sgsn }) => (event === "withdraw" ? WITHDRAWAL : Number(sgsn)), step);
        isHome = true;
      } else if (event === "reset") {
        await edge.send(
          rsr({ ...towardsMme(node.at), toHost: node.host, imsi: null }),
          ANSWERS[cancelledNode],
          "egress",
        );
        serving.delete(node);
      } else {
        await edge.send(pur(event === "purge" ? node : { ...node, session: "s" }));
        serving.delete(node);
      }
      await expectLapsed();
    }
  });

// From Austria to Australia by land, and some short cuts by sea.
const ROUTE = ["23201", "21630", "25501", "25001", "46000", "45701", "52001", "50212", "51010", "53701", au];
const walk = fc.array(
  fc.record({
    after: fc.constantFrom(0, MINUTE, 20 * MINUTE),
    forged: fc.array(fc.constantFrom("one further", "the same", "two further", "a ship"), { maxLength: 3 }),
  }),
  { maxLength: 25, size: "max" },
);

/** The handset stays in France, and attaches again after each round. The forger has Austria for a start. */
const noWalk = (build) =>
  fc.asyncProperty(walk, async (rounds) => {
    const edge = edgeOf(build);
    await edge.attach({ at: fr });
    const starts = [
      { plmn: fr, time: edge.time },
      { plmn: ROUTE[0], time: (edge.time += 5 * MINUTE) },
    ];
    expect(await edge.attach({ at: ROUTE[0] })).toBe(true);
    let reached = 0;
    for (const { after, forged } of rounds) {
      expect(await edge.attach({ at: fr }), "the handset is let back").toBe(true);
      edge.time += after;
      for (const where of forged) {
        const next = Math.min(reached + ({ "one further": 1, "two further": 2 }[where] ?? 0), ROUTE.length - 1);
        const plmn = where === "a ship" ? "90112" : ROUTE[next];
        if (!(await edge.attach({ at: plmn }))) continue;
        reached = next;
        const isPossible = starts.some((start) => places.reaches(start, { plmn, time: edge.time }));
        expect(isPossible, `${plmn} can have been reached`).toBe(true);
      }
    }
  });

const PROMISES = [
  ["once our HSS has cancelled a node, nothing that it says or withholds prolongs its rights", lapse],
  ["a contest is not walked further than a traveller could have gone", noWalk],
];
const buildBy = async (load) => Object.assign({}, ...(await Promise.all(MODULES.map(load))));

describe("every right lapses", () => {
  test.for(PROMISES)("%s", async ([, promise]) => {
    await fc.assert(promise(await buildBy((file) => import(`${ROOT}/${file}.ts`))), OPTIONS);
  });
});

describeWith(["released"], "the last release breaks the promise", () => {
  test.for(PROMISES)("%s", async ([, promise]) => {
    const { errorInstance } = await fc.check(promise(await buildBy(lastRelease.module)), { ...OPTIONS, numRuns: 300 });
    expect(errorInstance).toMatchObject({ name: "AssertionError" });
  });
});
