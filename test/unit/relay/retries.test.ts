import { expect, test } from "vitest";
import { RETRY_BURST, RetryBudget, isWorthRetrying } from "../../../engine/relay/retries.ts";
import { Message } from "../../../engine/wire/message.ts";
import { air, answerTo, avp } from "../../support/wire.ts";

const CARRIER = { host: "dea.ipx", realm: "ipx" };
const BEHIND = { host: "hub.ipx", realm: "ipx" };
const HSS = { host: "hss.far", realm: "far" };

test.each([
  ["the peer cannot deliver", 3002, CARRIER, undefined, true],
  ["the peer is busy", 3004, CARRIER, HSS.host, true],
  ["an agent behind it is busy", 3004, BEHIND, undefined, true],
  ["the far realm's agent cannot deliver", 3002, { host: "dea.far", realm: "far" }, HSS.host, true],
  ["a server that is the peer is busy, and any would do", 3004, { ...CARRIER, realm: "far" }, undefined, true],
  ["the far realm is busy", 3004, HSS, undefined, false],
  ["the far realm has no server to offer", 3002, HSS, undefined, false],
  ["the server that was named cannot", 3002, HSS, HSS.host, false],
  ["the peer was named", 3004, BEHIND, CARRIER.host, false],
  ["the realm is not served", 3003, CARRIER, undefined, false],
  ["the error is permanent", 5012, CARRIER, undefined, false],
])("when %s (%i)", (_, code, origin, toHost, expected) => {
  const request = air({ toRealm: "far", toHost });
  const answer = answerTo(request, { avps: [avp(268, code)], ...origin });
  expect(isWorthRetrying(new Message(request), new Message(answer), CARRIER)).toBe(expected);
});

test("a peer that refuses everything costs the others a fifth of its traffic, after a first burst", () => {
  const budget = new RetryBudget(new RetryBudget());
  const retried = (count, now) => Array.from({ length: count }).filter(() => (budget.earn(), budget.spend(now))).length;
  expect(retried(RETRY_BURST, 0)).toBe(RETRY_BURST);
  retried(1000, 0);
  expect(retried(10_000, 0)).toBe(2000);
});

test("a trickle is always retried, and a long calm saves up no more than a burst", () => {
  const budget = new RetryBudget(new RetryBudget());
  expect(Array.from({ length: 1000 }, (_, tenth) => budget.spend(tenth * 100))).not.toContain(false);
  for (let sent = 0; sent < 100_000; sent++) budget.earn();
  expect(Array.from({ length: 1000 }).filter(() => budget.spend(1e9))).toHaveLength(RETRY_BURST);
});

test("a party whose every request is refused leaves the others their burst, and many parties share the peer's", () => {
  const peer = new RetryBudget();
  const retried = (budget, count) =>
    Array.from({ length: count }).filter(() => (budget.earn(), budget.spend(0))).length;
  retried(new RetryBudget(peer), 10_000);
  expect(retried(new RetryBudget(peer), RETRY_BURST)).toBe(RETRY_BURST);
  const byMany = Array.from({ length: 100 }, () => retried(new RetryBudget(peer), 100)).reduce((a, b) => a + b);
  expect(byMany).toBeLessThan(2000 + RETRY_BURST);
});
