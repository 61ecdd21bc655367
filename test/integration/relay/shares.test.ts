// The bounds on what waits at a peer, and who pays when one is reached.
import { expect, test } from "vitest";
import { MAX_PENDING } from "../../../engine/relay/backlog.ts";
import { expectRelayed, startLab } from "../../support/lab.ts";
import { until } from "../../support/process.ts";
import { partner } from "../../support/site.ts";
import { PLMN, air, answerTo, avp, realmOf, visitorHere } from "../../support/wire.ts";

const ALONE = { requests: MAX_PENDING.Foreign.requests / 2, bytes: MAX_PENDING.Foreign.bytes / 2 };
const JAPAN = realmOf(PLMN.jp);
const lab = () => startLab([partner("japan", PLMN.jp)], { site: { answerTimeoutMs: 60_000 } });
const toJapan = () => air({ ...visitorHere, toRealm: JAPAN });
const ballast = (bytes) => avp(64000, Buffer.alloc(bytes));
const times = (count, make) => Array.from({ length: count }, make);

test.each([
  ["requests", ALONE.requests, []],
  ["bytes", Math.ceil(ALONE.bytes / 50_000), [ballast(50_000)]],
])("too many %s pending from a partner is 3004 for it alone, even after a reconnection", async (_, count, extra) => {
  const engine = await lab();
  const { core, a } = engine;
  core.answer = (request) => (request.text(296) === JAPAN ? undefined : answerTo(request));
  a.socket.write(Buffer.concat(times(count, () => air({ at: PLMN.jp, extra }))));
  expect([await a.resultOf(air({ at: PLMN.jp })), await a.resultOf(air())]).toEqual([3004, 2001]);

  a.socket.destroy();
  await until("the link to close", async () => (await engine.peerStatus("ipx-a")).state === "Closed");
  const again = await engine.open(a.host);
  expect(await again.resultOf(air({ at: PLMN.jp }))).toBe(3004);

  core.answer = (request) => answerTo(request);
  core.socket.write(Buffer.concat(core.requests.map((request) => answerTo(request))));
  await core.ping();
  expect([await again.resultOf(air({ at: PLMN.jp })), again.strayAnswers]).toEqual([2001, []]);
});

test("a partner that answers nothing fills its share of each carrier, and the others keep their first route", async () => {
  const { core, a, b } = await lab();
  a.answer = b.answer = (request) => (request.text(283) === JAPAN ? undefined : answerTo(request));
  for (const carrier of [a, b]) {
    for (let sent = 0; sent < ALONE.requests; sent += 1024) {
      core.socket.write(Buffer.concat(times(1024, toJapan)));
      await until("the requests to arrive", () => carrier.requests.length === sent + 1024);
    }
  }
  expect(await core.resultOf(toJapan())).toBe(3004);
  await expectRelayed(core, a, air(visitorHere));
});

test("a partner's long answers neither close the link of a core that is slow to read, nor cost another its own", async () => {
  const { core, a } = await lab();
  a.answer = (request) =>
    answerTo(request, { avps: [avp(268, 2001), ballast(request.text(283) === JAPAN ? 60_000 : 9000)] });
  core.socket.pause();
  const flood = times(2500, () => core.resultOf(toJapan()));
  const honest = times(20, () => core.resultOf(air(visitorHere)));
  await until("every request to be answered", () => a.requests.length === flood.length + honest.length);
  await a.ping();
  core.socket.resume();
  expect([new Set(await Promise.all(flood)), new Set(await Promise.all(honest))]).toEqual([
    new Set([2001, 3004]),
    new Set([2001]),
  ]);
});

test("a carrier that is behind with one partner's answers is still given requests for the others", async () => {
  const { core, a, b } = await lab();
  const held = [];
  core.answer = (request) => void held.push(answerTo(request, { avps: [avp(268, 2001), ballast(60_000)] }));
  const flood = times(1500, () => a.resultOf(air({ at: PLMN.jp })));
  await until("the flood to arrive", () => held.length === flood.length);
  a.socket.pause();
  core.socket.write(Buffer.concat(held));
  const honest = core.resultOf(air(visitorHere));
  await core.ping();
  a.socket.resume();
  expect([await honest, b.requests, new Set(await Promise.all(flood))]).toEqual([2001, [], new Set([2001, 3004])]);
});
