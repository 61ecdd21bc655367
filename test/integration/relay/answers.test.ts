import { expect, test } from "vitest";
import { MAX_PENDING } from "../../../engine/relay/backlog.ts";
import { expectRefused, expectRelayed, startLab } from "../../support/lab.ts";
import { until } from "../../support/process.ts";
import { countermeasure } from "../../support/site.ts";
import { HOME, S6A, air, answerTo, avp, visitorHere } from "../../support/wire.ts";

const PATIENT = { site: { answerTimeoutMs: 60_000 } };
const silence = () => undefined;

test("an answer must come on the right link, with its request's command, application and ids", async () => {
  const { core, a, b } = await startLab([], PATIENT);
  a.answer = silence;
  const request = air(visitorHere);
  const answer = core.ask(request);
  const forwarded = await a.receives(request);

  const forged = (options) => answerTo(forwarded, { avps: [avp(268, 5001)], ...options });
  b.socket.write(forged());
  for (const wrong of [{ command: 316 }, { app: 4 }, { end: 1 }, { hop: forwarded.hop ^ 0x10000 }])
    a.socket.write(forged(wrong));
  await Promise.all([a.ping(), b.ping()]);
  a.socket.write(answerTo(forwarded, { host: "another.host" }));
  a.socket.write(forged());

  expect((await answer).result).toBe(2001);
  await a.ping();
  await core.ping();
  expect(core.strayAnswers).toEqual([]);
});

test("a malformed answer becomes 3002", async () => {
  const { core, a } = await startLab([], PATIENT);
  a.answer = (request) => answerTo(request, { avps: [Buffer.from("0000006340000000", "hex")] });
  expect(await core.resultOf(air(visitorHere))).toBe(3002);
});

test("no answer in time is 3002, and the late one is discarded", async () => {
  const { core, a } = await startLab([], { site: { answerTimeoutMs: 200 } });
  core.answer = silence;
  const request = air();
  expect(await a.resultOf(request)).toBe(3002);
  core.socket.write(answerTo(await core.receives(request)));
  await core.ping();
  await a.ping();
  expect(a.strayAnswers).toEqual([]);
});

test("a vulnerable answer is replaced or dropped", async () => {
  const rule = (commandCode, name) => ({ applicationId: S6A, commandCode, messageType: "Answer", avp: name });
  const { core, a, host } = await startLab(
    [
      countermeasure("AvpCount", { rules: [{ ...rule(318, "Class"), max: 0 }] }),
      countermeasure(
        "AvpValueDenylist",
        { rules: [{ ...rule(318, "Result-Code"), values: ["5999"] }] },
        { mode: "Drop" },
      ),
    ],
    PATIENT,
  );
  a.answer = (request) => answerTo(request, { avps: [avp(25, "x")] });
  const request = air({ ...visitorHere, session: "ours;1" });
  const { answer } = await expectRelayed(core, a, request);
  expect([answer.result, answer.text(263), answer.text(264)]).toEqual([5003, "ours;1", host]);

  a.answer = (asked) => answerTo(asked, { avps: [avp(268, 5999)] });
  const dropped = air(visitorHere);
  core.socket.write(dropped);
  await a.receives(dropped);
  await a.ping();
  await core.ping();
  expect(core.strayAnswers).toEqual([]);
});

test("a dropped request gets no answer at all", async () => {
  const { core, a } = await startLab([countermeasure("DistinctRealms", undefined, { mode: "Drop" })], {
    site: { answerTimeoutMs: 100 },
  });
  a.socket.write(air({ realm: HOME }));
  core.answer = silence;
  // This one's timer starts later, so the first would have been answered by now.
  expect(await a.resultOf(air())).toBe(3002);
  await core.ping();
  expect([core.requests.length, a.strayAnswers]).toEqual([1, []]);
});

test("when a link breaks, its pending requests take another route with the T flag", async () => {
  const { core, a, b } = await startLab([], PATIENT);
  a.answer = silence;
  const request = air(visitorHere);
  const answer = core.ask(request);
  const first = await a.receives(request);
  a.socket.destroy();

  expect((await answer).result).toBe(2001);
  const second = b.received(request);
  expect([first.flags, second.flags]).toEqual([0xc0, 0xd0]);
  expect(second.bytes.subarray(16)).toEqual(first.bytes.subarray(16));
});

test("with no other route they are answered 3002 at once", async () => {
  const { core, a } = await startLab([], PATIENT);
  core.answer = () => void core.socket.destroy();
  expect(await a.resultOf(air())).toBe(3002);
  expect(await a.resultOf(air())).toBe(3002);
});

test("a request that fails over is screened for its new peer", async () => {
  const guard = countermeasure(
    "RealmAllowlist",
    { egressDestination: true },
    { overrides: [{ peerSet: "only-a", mode: "Detect" }] },
  );
  const { core, a, b } = await startLab([guard], PATIENT);
  a.answer = () => void a.socket.destroy();
  await expectRefused(core, b, air({ ...visitorHere, toRealm: "epc.mnc010.mcc440.3gppnetwork.org" }), 5003);
  expect(a.requests).toHaveLength(1);
});

test("too much pending from a peer is 3004 for that peer alone, even after it reconnects", async () => {
  const engine = await startLab([], PATIENT);
  const { core, a, b } = engine;
  core.answer = (request) => (request.text(282) === a.host ? undefined : answerTo(request));
  a.socket.write(Buffer.concat(Array.from({ length: MAX_PENDING.Foreign.requests }, () => air())));
  expect(await a.resultOf(air())).toBe(3004);
  await expectRelayed(b, core, air());

  a.socket.destroy();
  await until("the link to close", async () => (await engine.peerStatus("ipx-a")).state === "Closed");
  const again = await engine.open(a.host);
  expect(await again.resultOf(air())).toBe(3004);

  core.answer = (request) => answerTo(request);
  core.socket.write(Buffer.concat(core.requests.map((request) => answerTo(request))));
  await core.ping();
  expect([await again.resultOf(air()), again.strayAnswers]).toEqual([2001, []]);
});

test("too much pending to a peer is 3004, and the core can still reach the others", async () => {
  const { core, a, b } = await startLab([], PATIENT);
  a.answer = silence;
  for (let sent = 0; sent < MAX_PENDING.Foreign.requests; sent += 1024) {
    core.socket.write(Buffer.concat(Array.from({ length: 1024 }, () => air(visitorHere))));
    await until("the requests to arrive", () => a.requests.length === sent + 1024);
  }
  expect(await core.resultOf(air(visitorHere))).toBe(3004);
  await expectRelayed(core, b, air({ ...visitorHere, toHost: b.host }));
});

test("a partner's huge answers cannot close the link of a core that is slow to read", async () => {
  const { core, a } = await startLab([], PATIENT);
  const ballast = avp(64000, Buffer.alloc(250_000));
  a.answer = (request) => answerTo(request, { avps: [avp(268, 2001), ballast] });
  core.socket.pause();
  const results = Array.from({ length: 400 }, () => core.resultOf(air(visitorHere)));
  await until("every request to be answered", () => a.requests.length === results.length);
  await a.ping();
  core.socket.resume();
  expect(new Set(await Promise.all(results))).toEqual(new Set([2001, 3004]));
});
