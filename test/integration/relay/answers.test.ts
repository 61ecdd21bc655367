import { expect, test } from "vitest";
import { expectRefused, expectRelayed, startLab } from "../../support/lab.ts";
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
