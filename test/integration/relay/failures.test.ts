// What becomes of requests when the next peer is frozen, busy or gone.
import { expect, test } from "vitest";
import { MAX_FAILOVER_BYTES, RETRY_BURST } from "../../../engine/relay/retries.ts";
import { expectRefused, expectRelayed, startEngine, startLab } from "../../support/lab.ts";
import { until } from "../../support/process.ts";
import { countermeasure, peer, siteOf } from "../../support/site.ts";
import { HOME, PLMN, air, answerTo, avp, clr, realmOf, visitorHere } from "../../support/wire.ts";

const PATIENT = { site: { answerTimeoutMs: 60_000 } };
const RELAY = 0xffffffff;

const refuses = (agent, code) => {
  const { host, realm } = agent;
  agent.answer = (request) => answerTo(request, { avps: [avp(268, code)], flags: 0x60, host, realm });
};

test("a frozen carrier costs one timeout, and has its traffic back when it thaws", async () => {
  const { core, a, b, peerStatus } = await startLab([], { site: { answerTimeoutMs: 3000, watchdogSeconds: 3600 } });
  a.socket.pause();
  // Counted and not timed: the second request is sent as the first times out, and is answered within its own timeout.
  expect([await core.resultOf(air(visitorHere)), await core.resultOf(air(visitorHere))]).toEqual([3002, 2001]);
  expect([b.requests.length, (await peerStatus("ipx-a")).state]).toEqual([1, "Suspect"]);

  a.socket.resume();
  await until("the link to recover", async () => (await peerStatus("ipx-a")).state === "Open");
  await expectRelayed(core, a, air(visitorHere));
});

test("a sound carrier keeps its traffic though a partner behind it is dead", async () => {
  const { core, a, b, metrics } = await startLab([], { site: { answerTimeoutMs: 5000, watchdogSeconds: 3600 } });
  a.answer = () => undefined;
  expect(await core.resultOf(air(visitorHere))).toBe(3002);
  expect([a.baseRequests[0].command, b.requests]).toEqual([280, []]);
  expect(await metrics()).toContain("roamwall_watchdogs_missed_total 0");
});

test.each([3002, 3004])("after an agent's %i one other route is tried, without the T flag", async (code) => {
  const third = peer("ipx-c", "Foreign", "ipx-c.ipx.example", { routes: [{ realm: "*" }] });
  const { core, a, b, open } = await startLab([third], PATIENT);
  const c = await open("ipx-c.ipx.example");
  refuses(a, code);
  const { forwarded, answer } = await expectRelayed(core, b, air(visitorHere));
  expect([answer.result, forwarded.flags]).toEqual([2001, 0xc0]);

  refuses(b, code);
  const last = await core.ask(air(visitorHere));
  expect([last.result, last.text(264), a.requests.length, c.requests]).toEqual([code, b.host, 2, []]);
});

test("a request from abroad is tried on the core's other agent", async () => {
  const spare = peer("spare", "Home", `dra2.${HOME}`, { routes: [{ realm: HOME, priority: 20 }] });
  const { core, a, open } = await startLab([spare], PATIENT);
  refuses(core, 3004);
  expect((await expectRelayed(a, await open(`dra2.${HOME}`), air())).answer.result).toBe(2001);
});

test("the agent's own answer stands when the policy forbids the other route", async () => {
  const overrides = [{ peerSet: "only-a", mode: "Detect" }];
  const { core, a, b } = await startLab(
    [countermeasure("RealmAllowlist", { egressDestination: true }, { overrides })],
    PATIENT,
  );
  refuses(a, 3004);
  const request = air({ ...visitorHere, toRealm: realmOf(PLMN.jp) });
  expect((await expectRefused(core, b, request, 3004)).text(264)).toBe(a.host);
});

test("a carrier that refuses a flood does not pass all of it to the other", async () => {
  const { core, a, b, metrics } = await startLab([], PATIENT);
  refuses(a, 3004);
  const results = await Promise.all(Array.from({ length: 3000 }, () => core.resultOf(air(visitorHere))));
  const retried = b.requests.length;
  expect(retried).toBeGreaterThanOrEqual(RETRY_BURST);
  expect(retried).toBeLessThan(1500);
  expect(results.filter((result) => result === 3004)).toHaveLength(3000 - retried);
  expect(await metrics()).toContain(`roamwall_retries_total{outcome="over_budget"} ${3000 - retried}`);
});

test("a CLR for an MME that has gone is not answered by another, but an agent may take it", async () => {
  const names = ["mme1", "mme2", "relay"];
  const home = names.map((name, priority) =>
    peer(name, "Home", `${name}.${HOME}`, { routes: [{ realm: HOME, priority }] }),
  );
  const engine = await startEngine(siteOf(home, PATIENT.site));
  const [a, mme1, mme2] = await Promise.all(
    ["ipx-a.ipx.example", `mme1.${HOME}`, `mme2.${HOME}`].map((host) => engine.open(host)),
  );
  mme1.answer = () => void mme1.socket.destroy();
  await expectRefused(a, mme2, clr(), 3002);
  await expectRefused(a, mme2, clr(), 3002);

  const relay = await engine.dial(`relay.${HOME}`);
  await relay.hello([avp(258, RELAY)]);
  await expectRelayed(a, relay, clr());
});

test.each([
  ["an ordinary request costs two links", 0, 2],
  ["an unusually long one from abroad costs one", MAX_FAILOVER_BYTES, 1],
])("when nodes die of it, %s, and is reported", async (_, bytes, lost) => {
  const hosts = [1, 2, 3].map((n) => `hss${n}.${HOME}`);
  const home = hosts.map((host, n) => peer(`hss${n}`, "Home", host, { routes: [{ realm: HOME }] }));
  const engine = await startEngine(siteOf(home, PATIENT.site));
  const [a, ...servers] = await Promise.all(["ipx-a.ipx.example", ...hosts].map((host) => engine.open(host)));
  for (const hss of servers)
    hss.answer = (request) => (request.get(64000) ? void hss.socket.destroy() : answerTo(request));
  expect([await a.resultOf(air({ extra: [avp(64000, Buffer.alloc(bytes))] })), await a.resultOf(air())]).toEqual([
    3002, 2001,
  ]);
  expect(servers.filter(({ closed }) => closed)).toHaveLength(lost);
  expect(await engine.metrics()).toContain('roamwall_link_hazards_total{peer="ipx-a",cause="links_lost"} 1');
});

test("a carrier's rate sends the rest to the other carrier, but not against the policy", async () => {
  const limited = peer("ipx-a", "Foreign", "ipx-a.ipx.example", { routes: [{ realm: "*" }], maxRequestsPerSecond: 1 });
  const spare = peer("ipx-b", "Foreign", "ipx-b.ipx.example", { routes: [{ realm: "*", priority: 20 }] });
  const overrides = [{ peerSet: "only-a", mode: "Detect" }];
  const guard = countermeasure("RealmAllowlist", { egressDestination: true }, { overrides });
  const { core } = await startLab([limited, spare, guard], PATIENT);
  const resultsFor = async (plmn) =>
    new Set(
      await Promise.all(
        Array.from({ length: 50 }, () => core.resultOf(air({ ...visitorHere, toRealm: realmOf(plmn) }))),
      ),
    );
  expect(await resultsFor(PLMN.fr)).toEqual(new Set([2001]));
  expect([...(await resultsFor(PLMN.jp))].filter((result) => result !== 2001)).toEqual([3004]);
});
