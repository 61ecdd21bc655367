// Whole engines around one HSS, on a simulated clock, with links and an exchange of rates in memory.
import { onTestFinished, vi } from "vitest";
import { Engine } from "../../../engine/engine.ts";
import { MemoryStore } from "../../../engine/state/memory/memory-store.ts";
import { Message } from "../../../engine/wire/message.ts";
import { partner, peer, snapshotOf } from "../../support/site.ts";
import { HOME, air, answerTo, parse, ulr } from "../../support/wire.ts";

export const STEP_MS = 5;
const PARTNERS = 40;
const REDIS_TRIP_MS = 2;

const plmnOf = (n) => `${60_010 + n}`;
export const airOf = (n, options = {}) => air({ at: plmnOf(n), ...options });
export const ulrOf = (n, options = {}) => ulr({ at: plmnOf(n), ...options });

function exchange() {
  const posted = new Map();
  const trip = () => new Promise((resolve) => setTimeout(resolve, REDIS_TRIP_MS));
  return async (_lua, _key, [engine, report]) => {
    await trip();
    if (report !== "") posted.set(engine, report);
    const reply = [Date.now(), ...[...posted].flatMap(([name, each]) => (name === engine ? [] : [each]))];
    return trip().then(() => reply);
  };
}

/** `core` and `carrier` are added to those DiameterPeers, and `more` to the site. The Home peer `mme` has no routes. */
export async function simulatedSite({ core = {}, carrier = {}, more = [], engines: count = 2 } = {}) {
  vi.useFakeTimers({ now: 1_800_000_000_000 });
  onTestFinished(() => void vi.useRealTimers());
  const snapshot = snapshotOf([
    peer("core", "Home", `dra.${HOME}`, { routes: [{ realm: HOME }], ...core }),
    peer("mme", "Home", `mme.${HOME}`),
    peer("ipx-a", "Foreign", "ipx-a.ipx.example", { routes: [{ realm: "*" }], ...carrier }),
    ...Array.from({ length: PARTNERS }, (_, n) => partner(`p${n}`, plmnOf(n))),
    ...more,
  ]);
  const runScript = exchange();
  const engines = [];
  for (let index = 0; index < count; index++) {
    const store = Object.assign(new MemoryStore(), { runScript });
    const engine = new Engine({ name: `fw-${index}`, store, now: () => Date.now() });
    engine.apply(snapshot);
    const written = [];
    const links = {};
    for (const each of snapshot.peers.filter(({ name }) => name !== "ipx-b")) {
      let hop = 0;
      const outbox = {
        reserve: (length) => (written.push({ link, bytes: (outbox.buffer = Buffer.allocUnsafe(length)) }), 0),
      };
      const link = { peer: each, identity: each.host, outbox, takesRequests: true, nextHopByHop: () => ++hop };
      engine.relay.opened((links[each.name] = link));
    }
    engines.push({ relay: engine.relay, links, written });
    await vi.advanceTimersByTimeAsync(17);
  }
  await vi.advanceTimersByTimeAsync(100);

  /** Sends a request, and has it answered at once by `answer`. `forwarded` is undefined if it was shed. */
  function send(bytes, { engine = 0, from = "ipx-a", answer = answerTo } = {}) {
    const { relay, links, written } = engines[engine];
    relay.clock.tick();
    relay.received(links[from], [new Message(bytes)]);
    const first = written.pop();
    if (first.link === links[from]) return { answer: first.bytes };
    relay.received(first.link, [new Message(answer(first.bytes))]);
    return { to: first.link.peer.name, forwarded: parse(first.bytes), answer: written.pop().bytes };
  }

  /**
   * Plays `flows`, each `{ request, perSecond, engine, from, start, followUp }`, where a follow-up comes a step after
   * each success. Gives what became of each flow, and how many requests went on in each step.
   */
  async function play(seconds, flows) {
    const outcomes = flows.map(() => ({ passed: 0, shed: 0, followUpsShed: 0, owed: 0 }));
    const steps = [];
    for (let ms = 0; ms < seconds * 1000; ms += STEP_MS) {
      let passed = 0;
      for (const [index, { request, perSecond, start = 0, followUp, ...how }] of flows.entries()) {
        const outcome = outcomes[index];
        for (; outcome.owed > 0; outcome.owed--) {
          if (send(followUp, how).forwarded) passed++;
          else outcome.followUpsShed++;
        }
        // Out of step with each other, as real senders are.
        const sentBy = (time) => Math.floor((perSecond * Math.max(0, time - start)) / 1000 + ((index * 0.618) % 1));
        for (let left = sentBy(ms + STEP_MS) - sentBy(ms); left > 0; left--) {
          const isPassed = send(request, how).forwarded !== undefined;
          outcome[isPassed ? "passed" : "shed"]++;
          passed += Number(isPassed);
          outcome.owed += Number(isPassed && followUp !== undefined);
        }
      }
      steps.push(passed);
      await vi.advanceTimersByTimeAsync(STEP_MS);
    }
    return { outcomes, steps };
  }

  return { send, play, tally: engines[0].relay.tally, wait: (ms) => vi.advanceTimersByTimeAsync(ms) };
}

/** How many went on in each second that starts at a step. */
export const secondsOf = (steps) =>
  steps
    .slice(0, 1 - 1000 / STEP_MS)
    .map((_, first) => steps.slice(first, first + 1000 / STEP_MS).reduce((a, b) => a + b));
