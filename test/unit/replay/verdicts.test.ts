import { expect, test } from "vitest";
import { MAX_UNANSWERED_BYTES } from "../../../cli/replay/unanswered.ts";
import {
  MINUTE,
  OTHER_CARRIER,
  answered,
  cer,
  conversation,
  dwr,
  inward,
  outward,
  replayed,
} from "../../support/replay.ts";
import { countermeasure, exception, snapshotOf } from "../../support/site.ts";
import { OURS, PLMN, S6A, air, answerTo, avp, parse, pur, ulr } from "../../support/wire.ts";

const actions = async (file, extra, site = {}) =>
  (await replayed(file, snapshotOf(extra, site))).map(({ action }) => action);
const lastAction = async (...args) => (await actions(...args)).at(-1);
const PREVIOUS_LOCATION = [countermeasure("PreviousLocation")];

test("travel is timed on the capture's clock", async () => {
  const trip = (minutes) => conversation(answered(inward(ulr())), minutes * MINUTE, inward(ulr({ at: PLMN.au })));
  expect(await lastAction(trip(3), [countermeasure("TimeDistance")])).toBe("reject");
  expect(await lastAction(trip(3000), [countermeasure("TimeDistance")])).toBe("pass");
});

test("so are rates, the life of a record and the expiry of an exception", async () => {
  const rate = [countermeasure("MessageRate", { limits: [{ applicationId: S6A, commandCode: 318, perSecond: 2 }] })];
  const burst = () => [inward(air()), inward(air()), inward(air())];
  expect((await actions(conversation(burst(), 2000, burst()), rate)).join()).toBe("pass,pass,reject,pass,pass,reject");

  const stay = conversation(answered(inward(ulr())), 120 * MINUTE, inward(pur()));
  expect(await lastAction(stay, PREVIOUS_LOCATION)).toBe("pass");
  expect(await lastAction(stay, PREVIOUS_LOCATION, { stateTtlSeconds: 3600 })).toBe("reject");

  const until = exception("trial", ["PreviousLocation"], { plmns: [PLMN.home] }, { expiresAt: "2026-01-05T10:30:00Z" });
  const purges = conversation(inward(pur()), 60 * MINUTE, inward(pur()));
  expect(await actions(purges, [...PREVIOUS_LOCATION, until])).toEqual(["pass", "reject"]);
});

test.each([
  ["Reject", "reject"],
  ["Drop", "reject"],
  ["Detect", "pass"],
])("the answer to a request that %s flags decides a later purge: %s", async (mode, action) => {
  const file = conversation(answered(inward(ulr({ visited: PLMN.es }))), inward(pur()));
  expect(
    await lastAction(file, [countermeasure("VisitedPlmnMatchesRealm", undefined, { mode }), ...PREVIOUS_LOCATION]),
  ).toBe(action);
});

test.each([
  ["on another connection", (request) => outward(answerTo(request), OTHER_CARRIER)],
  ["in the request's own direction", (request) => inward(answerTo(request))],
  ["with another Hop-by-Hop id", (request) => outward(answerTo(request, { hop: 0 }))],
  ["with another End-to-End id", (request) => outward(answerTo(request, { end: 0 }))],
  ["with another command", (request) => outward(answerTo(request, { command: 318 }))],
])("an answer %s is no answer, and teaches nothing", async (_, answer) => {
  const request = ulr();
  const screened = await replayed(
    conversation(inward(request), answer(request), inward(pur())),
    snapshotOf(PREVIOUS_LOCATION),
  );
  expect(screened).toMatchObject([{ imsi: OURS }, { imsi: undefined }, { action: "reject" }]);
});

test("answers find their requests out of order, across reads, and when Hop-by-Hop ids repeat", async () => {
  const imsis = ["262010000000001", "262010000000002", "262010000000003"];
  const requests = imsis.map((imsi, end) => ulr({ imsi, hop: 1, end }));
  const file = conversation(
    requests.map((each) => inward(each)),
    requests.toReversed().map((each) => outward(answerTo(parse(each)))),
  );
  expect((await replayed(file, snapshotOf(), 100)).map(({ imsi }) => imsi)).toEqual([...imsis, ...imsis.toReversed()]);
});

test("past the bound on unanswered requests, the oldest are forgotten", async () => {
  const extra = [avp(9999, Buffer.alloc(250_000))];
  const requests = Array.from({ length: MAX_UNANSWERED_BYTES / 250_000 + 4 }, () => air({ extra }));
  const file = conversation(
    requests.map((each) => inward(each)),
    outward(answerTo(requests[0])),
    outward(answerTo(requests.at(-1))),
  );
  expect((await replayed(file, snapshotOf())).slice(-2).map(({ imsi }) => imsi)).toEqual([undefined, OURS]);
});

test("a link's own messages are not screened", async () => {
  const file = conversation(answered(inward(cer("ipx-a.ipx.example"))), answered(inward(dwr("ipx-a.ipx.example"))));
  const strict = [
    countermeasure("ApplicationAllowlist", { applications: [{ id: S6A }] }),
    countermeasure("SessionIdFirst"),
  ];
  expect(await actions(file, strict)).toEqual(["pass", "pass", "pass", "pass"]);
});

test("what an engine refuses before screening is refused here", async () => {
  const broken = Buffer.from("0000270f40000099", "hex");
  const request = air();
  const file = conversation(
    inward(air({ extra: [broken] })),
    inward(request),
    outward(answerTo(request, { avps: [broken] })),
    inward(air({ extra: [avp(9999, Buffer.alloc(300_000))] })),
    inward(air({ extra: [avp(9999, Buffer.alloc(70_000))] })),
    inward(air({ command: 282 })),
  );
  const screened = await replayed(file, snapshotOf());
  expect(screened.map(({ action, by }) => `${action} ${by.join()}`)).toEqual([
    "reject Malformed",
    "pass ",
    "drop Malformed",
    ...Array(3).fill("reject Malformed"),
  ]);
});

test("a message dropped because a check could not run names that check", async () => {
  const snapshot = snapshotOf([countermeasure("DistinctRealms")], { onFailure: { check: "Drop" } });
  expect(await replayed(conversation(inward(air({ toRealm: null }))), snapshot)).toMatchObject([
    { action: "drop", by: ["DistinctRealms"] },
  ]);
});
