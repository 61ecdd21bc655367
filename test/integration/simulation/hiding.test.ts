// The simulated roamers through a whole engine that hides its core, beside a screener that sees the real names.
import { isDeepStrictEqual } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { InProcess } from "../../../cli/simulation/carriers/in-process.ts";
import { verdictOf } from "../../../cli/simulation/play.ts";
import { Engine } from "../../../engine/engine.ts";
import { Message } from "../../../engine/wire/message.ts";
import { AVP } from "../../../engine/wire/protocol.ts";
import { rewrite } from "../../../engine/wire/rewrite.ts";
import { KEY, keysOf } from "../../support/hiding.ts";
import { formOf } from "../../support/population/forms.ts";
import { HOME, PARTNERS } from "../../support/population/operators.ts";
import { simulate } from "../../support/population/population.ts";
import { populationResources } from "../../support/population/site.ts";
import { sumOf } from "../../support/population/tally.ts";
import { compiled, peer } from "../../support/site.ts";

const snapshot = compiled([...populationResources(), peer("pgw", "Home", `pgw1.${HOME.realm}`)]);
const hiding = {
  topologyHiding: { enabled: true, exemptRealmLists: [], realNames: "Refuse" },
  answerTimeoutMs: 600_000,
};

/** Any name in our realm but a pseudonym or the engine's own. */
const INNER_NAME = new RegExp(`(?<!h1[a-z2-7]{61}|fw)\\.${HOME.realm}`, "i");

const withText = (message, key, data) => rewrite(message, [{ at: message.find(key), data }]);

/** An engine on links in memory. `pass` gives the message that came out on the other side, and the verdict. */
function edge(site) {
  let [time, inspection, written] = [0, undefined, []];
  const engine = new Engine({ name: "fw", hidingKeys: keysOf(KEY), now: () => time });
  onTestFinished(() => engine.stop());
  engine.apply({ ...snapshot, site: { ...snapshot.site, ...site } });
  const inspect = engine.screener.inspect.bind(engine.screener);
  engine.screener.inspect = (...args) => (inspection = inspect(...args));

  const links = snapshot.peers.map((each) => {
    let hop = 0;
    const reserve = (length) => (written.push({ link, bytes: (link.outbox.buffer = Buffer.alloc(length)) }), 0);
    const link = {
      peer: each,
      identity: each.host,
      outbox: { reserve },
      takesRequests: true,
      nextHopByHop: () => ++hop,
    };
    engine.relay.opened(Object.assign(link, { sendWatchdog() {}, suspect() {} }));
    return link;
  });
  const left = { messages: 0, leaks: new Set() };

  function pass(from, message, now) {
    [time, written] = [now, []];
    engine.relay.received(from, [new Message(Buffer.from(message.bytes))]);
    for (const { bytes } of written.filter(({ link }) => link.peer.network === "Foreign")) {
      left.messages++;
      if (INNER_NAME.test(bytes.toString("latin1"))) left.leaks.add(bytes.toString("latin1"));
    }
    const far = written.find(({ link }) => link !== from);
    return { to: far?.link, out: far && new Message(far.bytes), verdict: verdictOf(inspection) };
  }

  const [carrier, pgw] = [
    links.find((link) => link.peer.network === "Foreign"),
    links.find((link) => link.peer.name === "pgw"),
  ];
  const core = links.find((link) => link !== carrier && link !== pgw);
  return { pass, left, senderOf: { ingress: carrier, egress: core, internal: pgw } };
}

/** The names that partners are given for our nodes, when each of those speaks through another engine. */
function namesGiven() {
  const { pass, senderOf } = edge({ ...hiding, screening: "Disabled" });
  const nodes = HOME.networks.flatMap(({ mmes, sgsns, frontEnds }) => [...mmes, ...sgsns, ...frontEnds]);
  const greeting = (node) => formOf("PUR", node, PARTNERS[0].networks[0].frontEnds[0]).fill("001010000000001", 1);
  return new Map(
    nodes.map((node) => [node.host, pass(senderOf.egress, new Message(greeting(node)), 0).out.originHost]),
  );
}

test("3,000 roamers get the same verdicts with hiding on, and no inner name leaves", async () => {
  const plain = new InProcess(snapshot);
  const { pass, left, senderOf } = edge(hiding);
  const given = namesGiven();
  const waiting = new Map();
  const differences = [];
  let addressed = 0;

  function compare(exchange, expected, { verdict, out }, isSound) {
    const isRelayed = expected.action === "pass" || expected.action === "detect";
    if (!isDeepStrictEqual(verdict, expected) || isRelayed !== (out !== undefined) || (out && !isSound(out)))
      differences.push([exchange.kind, expected, verdict]);
    return expected;
  }

  const carrier = {
    nodes: plain.nodes,
    async request(exchange) {
      const { request, direction, sentAt } = exchange;
      const isAddressed = direction === "ingress" && request.destinationHost !== undefined;
      addressed += Number(isAddressed);
      const sent = isAddressed ? withText(request, AVP.DestinationHost, given.get(request.destinationHost)) : request;
      const passed = pass(senderOf[direction], sent, sentAt);
      waiting.set(exchange, passed);
      return compare(
        exchange,
        await plain.request(exchange),
        passed,
        (out) => out.destinationHost === request.destinationHost,
      );
    },
    async answer(exchange, bytes) {
      const { to, out: asked } = waiting.get(exchange);
      waiting.delete(exchange);
      // A node answers what it was sent.
      const answer = Buffer.from(withText(new Message(bytes), AVP.SessionId, asked.sessionId).bytes);
      answer.writeInt32BE(asked.hopByHop, 12);
      const passed = pass(to, new Message(answer), exchange.answeredAt);
      return compare(
        exchange,
        await plain.answer(exchange, bytes),
        passed,
        (out) => out.sessionId === exchange.request.sessionId,
      );
    },
  };

  const tally = await simulate(carrier, { seed: Number(process.env.ROAMWALL_SEED ?? 1), size: 3000 });
  expect([differences.slice(0, 5), [...left.leaks].slice(0, 5)]).toEqual([[], []]);
  expect(sumOf(tally.stopped)).toBeGreaterThan(50);
  expect(addressed).toBeGreaterThan(3000);
  expect(left.messages).toBeGreaterThan(20_000);
});

test("the search would find a name that left", () => {
  const { pass, left, senderOf } = edge({ screening: "Disabled" });
  const request = formOf("AIR", HOME.networks[0].mmes[0], PARTNERS[0].networks[0].frontEnds[0]).fill(
    "001010000000001",
    1,
  );
  pass(senderOf.egress, new Message(request), 0);
  expect(left.leaks.size).toBe(1);
});
