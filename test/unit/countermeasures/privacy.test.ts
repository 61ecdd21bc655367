import { describe, expect, test } from "vitest";
import { screening, screeningBy } from "../../support/screening.ts";
import { countermeasure } from "../../support/site.ts";
import { TGPP, air, answerTo, avp, clr, idr, pur, rsr, ulr, visitorHere } from "../../support/wire.ts";

const tgpp = (code, value) => avp(code, value, TGPP);
const SUCCESS = avp(268, 2001);
const AMBR = tgpp(1435, [tgpp(516, 1)]);
const TRACE = tgpp(1458, [tgpp(1452, Buffer.from([0, 1, 192, 0, 2, 66]))]);
const CELL = tgpp(1496, [tgpp(1600, [tgpp(1602, "cell-id")])]);
const monitoring = (...members) => tgpp(3122, members);
const LOCATION_REPORTS = monitoring(tgpp(3124, 1), tgpp(3127, 2));
const buried = (part, depth) => Array.from({ length: depth }).reduce((inner) => tgpp(1495, [inner]), part);
const asking = (flags, ...parts) => idr({ extra: [tgpp(1400, parts), tgpp(1490, flags)] });

describe("LocationRequest", () => {
  const { verdict, inspect } = screeningBy("LocationRequest");

  test.each([
    ["which cell", asking(8)],
    ["paged and located", asking(16)],
    ["which cell", idr({ extra: [tgpp(1490, 0), tgpp(1490, 8)] })],
    ["wrong length", asking(Buffer.from("0000000000000018", "hex"))],
    ["reports of", asking(0, AMBR, LOCATION_REPORTS)],
    ["reports of", asking(0, monitoring(tgpp(3127, 1), tgpp(3127, 2)))],
    ["reports of", asking(0, monitoring(tgpp(3127, 1), tgpp(3135, [])))],
    ["reports of", asking(0, monitoring(tgpp(3126, 1), tgpp(3124, 2), tgpp(3127, 2)))],
    ["reports of", idr({ extra: [tgpp(1400, []), tgpp(1400, [LOCATION_REPORTS])] })],
    ["reports of", idr({ app: 16777345, extra: [LOCATION_REPORTS] })],
    ["reports of", idr({ extra: [LOCATION_REPORTS] })],
    ["collector", asking(0, TRACE)],
    ["collector", idr({ extra: [TRACE] })],
    ["collector", asking(0, tgpp(1458, []), tgpp(1458, [tgpp(1727, "https://rogue.example")]))],
    ["collector", rsr({ extra: [tgpp(1400, [TRACE])] })],
    ["which cell", asking(0, tgpp(1490, 8))],
    ["which cell", asking(0, monitoring(tgpp(3127, 1), tgpp(1490, 8)))],
    ["which cell", idr({ extra: [avp(7, [tgpp(1490, 8)], 193)] })],
    ["collector", asking(0, tgpp(1429, [tgpp(1430, [TRACE])]))],
    ["reports of", asking(0, tgpp(1400, [LOCATION_REPORTS]))],
    ["too deep", asking(0, buried(tgpp(1490, 8), 3000))],
    ["SLg", idr({ app: 16777255, command: 8388620 })],
    ["SLh", idr({ app: 16777291, command: 8388622 })],
    ["Sh", idr({ app: 16777217, command: 306, extra: [tgpp(703, 17), tgpp(703, 14)] })],
  ])("finds a request (%s)", (reason, request) => expect(verdict(request)).toContain(reason));

  test.each([
    ["every other flag", asking(0b1_1110_0111, AMBR)],
    ["reports of reachability", asking(0, monitoring(tgpp(3124, 1), tgpp(3127, 1)))],
    ["the end of location reports", asking(0, monitoring(tgpp(3126, 1), tgpp(3127, 2)))],
    ["a Proxy-State that holds anything", idr({ extra: [avp(284, [avp(33, [tgpp(1490, 8)])])] })],
    ["a vendor's AVP with Trace-Data's code", asking(0, avp(1458, 1, 193))],
  ])("passes %s", (_what, request) => expect(verdict(request)).toBe("pass"));

  test("spares a named partner, but only on the link where it is expected", () => {
    const sparing = screeningBy("LocationRequest", { exemptRealmLists: ["partners"] });
    expect(sparing.verdict(asking(24, TRACE))).toBe("pass");
    expect(sparing.verdict(asking(24), { peer: "ipx-b" })).toContain("located");
  });

  test("relays an IDR without a trace that names no collector", () => {
    const changing = (...parts) => idr({ hop: 1, session: "s", extra: [tgpp(1400, parts)] });
    const { isRelayed, outgoing } = inspect(changing(AMBR, tgpp(1458, [tgpp(1462, 1)])));
    expect([isRelayed, outgoing.bytes]).toEqual([true, changing(AMBR)]);
  });

  test("relays a ULA without the parts that would follow the visitor", () => {
    const request = ulr(visitorHere);
    const ula = (...parts) => answerTo(request, { avps: [SUCCESS, tgpp(1400, parts)] });
    const screened = inspect(ula(TRACE, AMBR, LOCATION_REPORTS), {
      request: inspect(request, { direction: "egress" }),
    });
    expect([screened.isRelayed, screened.outgoing.bytes]).toEqual([true, ula(AMBR)]);
  });
});

describe("UnrequestedData", () => {
  const site = screeningBy("UnrequestedData");
  const screen = (request, avps, { inspect } = site) =>
    inspect(answerTo(request, { avps }), { direction: "egress", request: inspect(request) });

  const STATE = tgpp(1495, []);
  const VOICE = [tgpp(1492, 1), tgpp(1494, 7), tgpp(1032, 1004)];
  const BARE = [tgpp(1600, []), tgpp(1601, []), tgpp(1602, "cell-id")];
  const ZONE = tgpp(1649, []);
  const ALL = [STATE, CELL, ...VOICE, ZONE];
  const report = (...members) => tgpp(3123, [tgpp(3124, 1), ...members]);
  const [eutran, utran] = [1414, 1415].map((code) => (number) => tgpp(code, [tgpp(1419, number)]));
  const keys = (...vectors) => tgpp(1413, vectors);
  const airFor = (code, count) => air({ extra: [tgpp(code, count ? [tgpp(1410, count)] : [])] });
  const PROFILE = tgpp(1400, [AMBR]);

  test.each([
    ["an IDR that asks nothing", asking(0), [...ALL, CELL], []],
    ["the user's state", asking(4), ALL, [STATE]],
    ["voice support", asking(2), ALL, VOICE],
    ["the time zone", asking(32), ALL, [ZONE]],
    ["the location", asking(8), ALL, [STATE, CELL]],
    ["the state, with bare parts of a location", asking(4), [STATE, ...BARE, report(...BARE)], [STATE, report()]],
    ["the state, with a cell inside it", asking(4), [tgpp(1495, [tgpp(1497, BARE)])], [tgpp(1495, [tgpp(1497, [])])]],
    ["the location, which is inside the state", asking(8), [tgpp(1495, BARE)], [tgpp(1495, BARE)]],
    ["nothing, with a cell in a vendor's group", asking(0), [avp(7, [AMBR, CELL], 193)], [avp(7, [AMBR], 193)]],
    ["the state, with a cell too deep to find", asking(4), [buried(CELL, 3000)], [buried(tgpp(1495, []), 15)]],
    ["a PUR whose cell is at fault", pur(), [avp(279, [CELL])], [avp(279, [CELL])]],
    ["a short message", idr({ app: 16777313, command: 8388646 }), [CELL], []],
    ["a CLR with IDR-Flags", clr({ extra: [tgpp(1490, 8)] }), [CELL], []],
    ["reachability reports", asking(0, monitoring(tgpp(3127, 1))), [report(CELL)], [report()]],
    ["location reports", asking(0, LOCATION_REPORTS), [report(CELL)], [report(CELL)]],
    ["one vector", airFor(1408, 1), [keys(utran(1), eutran(1), eutran(2)), PROFILE], [keys(eutran(1))]],
    ["older vectors", airFor(1409, 5), [keys(eutran(1), utran(1), utran(2))], [keys(utran(1), utran(2))]],
    ["no number of vectors", airFor(1408), [keys(eutran(1), eutran(2))], [keys(eutran(1), eutran(2))]],
    ["no kind of vector", air(), [keys(eutran(1), utran(1))], [keys(eutran(1), utran(1))]],
    ["a ULR", ulr(), [PROFILE, keys(eutran(1)), avp(1496, "vendor's", 193)], [PROFILE, avp(1496, "vendor's", 193)]],
  ])("the answer to %s keeps what was asked for", (_what, request, offered, kept) => {
    const { isRelayed, outgoing, findings } = screen(request, [SUCCESS, ...offered]);
    const expected = answerTo(request, { avps: [SUCCESS, ...kept] });
    expect([isRelayed, outgoing.bytes]).toEqual([true, expected]);
    expect(findings.length).toBe(Buffer.concat(offered).equals(Buffer.concat(kept)) ? 0 : 1);
  });

  test("a refused ULR gets no profile", () => {
    const request = ulr();
    expect(screen(request, [avp(268, 5012), PROFILE]).outgoing.bytes).toEqual(
      answerTo(request, { avps: [avp(268, 5012)] }),
    );
  });

  test("a visitor's PUR leaves without their last cell, and a ULR with its RAT-Type", () => {
    const leaving = (request) => site.inspect(request, { direction: "egress" }).outgoing.bytes;
    const same = { ...visitorHere, hop: 1, session: "s" };
    expect(leaving(pur({ ...same, extra: [CELL] }))).toEqual(pur(same));
    expect(leaving(ulr(same))).toEqual(ulr(same));
  });

  test.each([
    ["Detect", "detect", { detected: 1, stripped: 0 }, true],
    ["Drop", "strip", { dropped: 0, stripped: 1 }, false],
    ["Reject", "strip", { rejected: 0, stripped: 1 }, false],
  ])("in %s the finding's action is %s", (mode, action, counts, leaks) => {
    const own = screening([countermeasure("UnrequestedData", undefined, { mode })]);
    const { findings, outgoing } = screen(asking(0), [SUCCESS, CELL, report(CELL)], own);
    const reason = "nobody asked for EPS-Location-Information or part of Monitoring-Event-Report";
    expect(findings).toEqual([{ countermeasure: "UnrequestedData", action, reason }]);
    expect([own.tally.countermeasures.UnrequestedData, outgoing.bytes.includes("cell-id")]).toMatchObject([
      counts,
      leaks,
    ]);
  });
});

describe("an AVP rule's direction", () => {
  const rule = { applicationId: 16777251, commandCode: 319, messageType: "Answer" };
  const RULES = {
    AvpCount: { ...rule, avp: "RAT-Type", max: 0 },
    AvpValueDenylist: { ...rule, avp: "RAT-Type", values: ["1004"] },
    AvpAllowlist: { ...rule, avps: ["Session-Id", "Result-Code", "Origin-Host", "Origin-Realm"] },
  };

  test.each(Object.keys(RULES))("says which answers %s screens", (type) => {
    const actions = [undefined, "Ingress", "Egress", "Both"].map((direction) => {
      const { inspect } = screeningBy(type, { rules: [{ ...RULES[type], direction }] });
      const answer = answerTo(idr(), { avps: [SUCCESS, tgpp(1032, 1004)] });
      return ["ingress", "egress"].map((way) => inspect(answer, { direction: way }).action).join();
    });
    expect(actions).toEqual(["reject,pass", "reject,pass", "pass,reject", "reject,reject"]);
  });
});
