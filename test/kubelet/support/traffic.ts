// A core and a carrier, each linked to every engine of a site. The carrier attaches roamers, and tries to hijack some.
import { randomInt } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished } from "vitest";
import { until } from "../../support/process.ts";
import { REJECTED } from "../../support/site.ts";
import { PLMN, air, ulr } from "../../support/wire.ts";
import { eventually } from "./site.ts";

/** Tc of RFC 6733. An engine is back in a few seconds, so an eager peer would hide every outage. */
const REDIAL_MS = 30_000;
/** Tw of RFC 3539. A link is given up when a watchdog request is still unanswered at the next. */
const WATCHDOG_MS = 30_000;
const DPR = 282;
/** As a real agent does, the carrier tries these once more on another link. Undefined is a link that was cut. */
const RETRIED = [3002, 3004, undefined];

/** `peer` is its open link, while it has one. */
async function keepLink(open, signal) {
  const link = { peer: undefined, opened: 0 };
  const redial = () =>
    sleep(REDIAL_MS, undefined, { signal })
      .then(open)
      .then(adopt, () => signal.aborted || void redial());
  function adopt(peer) {
    const { answerBase, socket } = Object.assign(peer, { keepsRequests: false });
    peer.answerBase = (request) => {
      if (request.command === DPR) link.peer = undefined;
      return answerBase(request);
    };
    let isAnswered = true;
    const watchdog = setInterval(() => {
      if (!isAnswered) return socket.destroy();
      isAnswered = false;
      void peer.ping().then(() => (isAnswered = true));
    }, WATCHDOG_MS);
    socket.once("close", () => {
      clearInterval(watchdog);
      link.peer = undefined;
      void redial();
    });
    Object.assign(link, { peer, opened: link.opened + 1 });
  }
  adopt(await eventually("a link", open));
  signal.addEventListener("abort", () => link.peer?.socket.destroy());
  return link;
}

/**
 * `cores` and `carriers` have a link for each engine, for a test's own requests. `journey` takes the place of the
 * usual one: it is given `send(name, bytes, expectedResult)` and a new IMSI. `carrierOptions` are for `site.open`.
 */
export async function startTraffic(
  site,
  { journey = attachAndHijack, carrierOptions = () => ({}), everyMs = 40 } = {},
) {
  const [linked, sending] = [new AbortController(), new AbortController()];
  onTestFinished(() => [sending, linked].forEach((each) => each.abort()));
  const linksOf = (who, optionsOf) =>
    Promise.all(
      site.engines.map(async (engine) => {
        const address = await eventually("an address", () => site.addressOf(engine));
        return keepLink(() => site.open(who, address, optionsOf(engine)), linked.signal);
      }),
    );
  const [cores, carriers] = [await linksOf("core", () => ({})), await linksOf("a", carrierOptions)];

  const traffic = { cores, carriers, sent: 0, wrong: {} };
  let turn = 0;
  async function send(name, bytes, expected) {
    const pick = (but) => {
      const open = carriers.map(({ peer }) => peer).filter((peer) => peer && peer !== but);
      return open[turn++ % (open.length || 1)];
    };
    const first = pick();
    let result = first ? await first.resultOf(bytes) : "no link";
    if (RETRIED.includes(result)) result = (await pick(first)?.resultOf(bytes)) ?? result;
    traffic.sent++;
    if (result !== expected) traffic.wrong[`${name}: ${result}`] = (traffic.wrong[`${name}: ${result}`] ?? 0) + 1;
    return result === expected;
  }
  const journeys = [];
  const running = (async () => {
    for (let n = randomInt(1000, 9000) * 1e6; !sending.signal.aborted; await sleep(everyMs))
      journeys.push(journey(send, `26201${n++}`));
  })();
  await until("traffic to flow", () => traffic.sent >= 30);

  return Object.assign(traffic, {
    /** Until every link has been cut and opened again this many times in all. */
    awaitRedials: (times) =>
      until(
        "the peers to be back",
        () => [...cores, ...carriers].every(({ peer, opened }) => peer && opened > times),
        240_000,
      ),
    /** A fault may let hijacks through. Waits until a long run of them has been refused, and forgets those before it. */
    async forgiveHijacks() {
      await eventually("hijacks to be refused again", async () => {
        delete traffic.wrong["hijack: 2001"];
        const { sent } = traffic;
        await until("more traffic", () => traffic.sent >= sent + 150);
        return !("hijack: 2001" in traffic.wrong);
      });
    },
    /** Stops sending. The links stay until the test ends. */
    async expectNoLoss() {
      const { sent } = traffic;
      await until("more traffic", () => traffic.sent >= sent + 30);
      sending.abort();
      await running;
      await Promise.all(journeys);
      expect(traffic.wrong).toEqual({});
    },
  });
}

/** Each request takes the next link, so every verdict here rests on state that the engines share. */
export async function attachAndHijack(send, imsi) {
  if ((await send("AIR", air({ imsi }), 2001)) && (await send("ULR", ulr({ imsi }), 2001)))
    await send("hijack", air({ imsi, at: PLMN.au }), REJECTED);
}
