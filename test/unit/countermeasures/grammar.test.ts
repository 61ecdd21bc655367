import { describe, expect, test } from "vitest";
import { S6A_AVPS, S6A_GRAMMAR, wordsOf } from "../../../crds/grammar/grammar.ts";
import { S6A_MOST_BYTES } from "../../../crds/grammar/s6a-lengths.ts";
import { screening, screeningBy } from "../../support/screening.ts";
import { countermeasure, exception } from "../../support/site.ts";
import {
  OURS,
  PLMN,
  S6A,
  TGPP,
  air,
  answerTo,
  avp,
  clr,
  dsr,
  idr,
  message,
  mmeOf,
  rsr,
  ulr,
  visitorHere,
} from "../../support/wire.ts";

const { verdict, answerVerdict } = screeningBy("CommandGrammar");

const tgpp = (code, value) => avp(code, value, TGPP);
const optional = (bytes) => bytes.fill(0x80, 4, 5);
const inner = (application) => avp(260, [avp(266, TGPP), avp(258, application)]);
const vectors = (...counts) =>
  tgpp(
    1408,
    counts.map((count) => tgpp(1410, count)),
  );
const profile = (...parts) => tgpp(1400, parts);
const SUCCESS = avp(268, 2001);

/** A sound value for any member, with all that a group may hold. */
function sample({ name, code, vendorId, type, members }) {
  const fixed = {
    "User-Name": OURS,
    "User-Id": "20801",
    "Visited-PLMN-Id": "abc",
    "Re-Synchronization-Info": "r".repeat(30),
  };
  const number = name.endsWith("Application-Id") ? S6A : 2;
  const byType = /32|Enumerated|Time/.test(type) ? number : /64/.test(type) ? Buffer.alloc(8) : "text";
  return avp(code, members?.map(sample) ?? fixed[name] ?? byType, vendorId);
}

describe.each(S6A_GRAMMAR)("$name", ({ commandCode: command, isRequest, members }) => {
  const judge = (avps) => verdict(message({ command, flags: isRequest ? 0xc0 : 0x40 }, avps.map(sample)));
  const names = (list) => list.map(({ name }) => name);

  test("passes with every member, in any order, and each repeated that may be", () => {
    expect(judge([...members, ...members.filter(({ max }) => max > 1)].toReversed())).toBe("pass");
  });

  if (!isRequest) return;

  test("needs just its required AVPs, less Destination-Host", () => {
    const needed = members.filter(({ name, min }) => min > 0 && name !== "Destination-Host");
    const verdicts = members.map((gone) => judge(members.filter((each) => each !== gone)));
    const missing = verdicts.filter((each) => each.endsWith(" is missing"));
    expect(missing).toEqual(names(needed).map((name) => `${name} is missing`));
    expect(verdicts.filter((each) => each !== "pass")).toHaveLength(needed.length + Number(command === 322));
  });

  test("has no single AVP twice", () => {
    const singles = members.filter(({ name, max }) => max === 1 && name !== "Vendor-Specific-Application-Id");
    expect(singles.map((twice) => judge([...members, twice]))).toEqual(
      names(singles).map((name) => `${name} occurs more than once`),
    );
  });
});

test.each([
  ["IDR-Flags has 8 bytes, not 4", idr({ extra: [profile(), tgpp(1490, Buffer.alloc(8))] })],
  ["IDR-Flags has 0 bytes, not 4", idr({ extra: [profile(), tgpp(1490, "")] })],
  ["Subscription-Data/Subscriber-Status has 1 bytes, not 4", idr({ extra: [profile(tgpp(1424, "1"))] })],
  ["Visited-PLMN-Id has 4 bytes, not 3", air({ own: [tgpp(1407, 0)] })],
  [
    "GMLC-Address has 5 bytes, which is no address of its family",
    ulr({ extra: [tgpp(2405, Buffer.from([0, 1, 9, 9, 9]))] }),
  ],
  ["IDR-Flags lacks its Vendor-Id", idr({ extra: [profile(), avp(1490, 8).fill(0, 4, 5)] })],
  ["Subscription-Data/Trace-Data lacks its Vendor-Id", idr({ extra: [profile(avp(1458, []))] })],
  ["Subscription-Data is not a well-formed group", idr({ extra: [tgpp(1400, "junk")] })],
  ["Subscription-Data/AMBR is not a well-formed group", idr({ extra: [profile(tgpp(1435, Buffer.alloc(8)))] })],
  [
    "Subscription-Data/Subscriber-Status occurs more than once",
    idr({ extra: [profile(tgpp(1424, 0), tgpp(1424, 1))] }),
  ],
  ["User-Name is not an IMSI of 6 to 15 digits", air({ imsi: "262010@000000001" })],
  ["User-Name is not an IMSI of 6 to 15 digits", air({ imsi: `${OURS}0` })],
  ["User-Name is not an IMSI of 6 to 15 digits", air({ imsi: "26201000000001\0" })],
  ["User-Id is not the first 5 to 15 digits of an IMSI", rsr({ extra: [tgpp(1444, "")] })],
  ["Auth-Application-Id is 4, but the header says 16777251", air({ extra: [avp(258, 4)] })],
  [
    "Vendor-Specific-Application-Id/Auth-Application-Id is 16777217, but the header says 16777251",
    air({ extra: [inner(S6A), inner(16777217)] }),
  ],
  [
    "Requested-EUTRAN-Authentication-Info/Number-Of-Requested-Vectors is 11; maxVectors allows 10",
    air({ extra: [vectors(11)] }),
  ],
  ["ULR-Flags asks for single registration, which an SGSN may not", ulr({ own: [tgpp(1405, 1)] })],
  ["DSR-Flags withdraws both PDN and PDP contexts, which exclude each other", dsr({ extra: [tgpp(1421, 72)] })],
  ["the request has the E flag or a reserved flag set", clr({ flags: 0xe0 })],
  ["the request has the E flag or a reserved flag set", clr({ flags: 0xc1 })],
])("finds: %s", (reason, request) => expect(verdict(request)).toBe(reason));

test.each([
  ["a vendor's AVP, with a 3GPP code", ulr({ extra: [optional(avp(1405, "x", 193))] })],
  ["a newer release's AVP", ulr({ extra: [optional(tgpp(9999, "new"))] })],
  ["a vendor's mandatory AVPs", idr({ extra: [profile(avp(7, 1, 193)), avp(7, 1, 193)] })],
  ["an S6a AVP of another command", air({ extra: [tgpp(1032, 1004)] })],
  ["the base protocol's AVPs", air({ extra: [avp(278, 1), avp(55, 1), avp(265, TGPP), avp(25, "class")] })],
  ["no P flag, and the T flag", air({ flags: 0x90 })],
  ["its application named twice", air({ extra: [inner(S6A), inner(S6A)] })],
  ["an address with no family", ulr({ extra: [tgpp(2405, Buffer.from([192, 0, 2, 1]))] })],
  ["a newer cancellation type", clr({ own: [tgpp(1420, 9)] })],
  ["the same member twice", air({ extra: [vectors(5, 5)] })],
  ["a group that lacks a member", idr({ extra: [profile(tgpp(1435, [tgpp(516, 1)]))] })],
  ["another application", air({ app: 4, imsi: "anything" })],
])("passes a request with %s", (_what, request) => expect(verdict(request)).toBe("pass"));

test("maxVectors allows more", () => {
  expect(screeningBy("CommandGrammar", { maxVectors: 32 }).verdict(air({ extra: [vectors(32)] }))).toBe("pass");
});

test.each([
  ["pass", [SUCCESS]],
  ["pass", [SUCCESS, SUCCESS, avp(9001, 1, 193)]],
  ["pass", [avp(268, 5014), avp(279, [tgpp(1405, "")])]],
  ["Result-Code occurs more than once", [avp(268, 5012), SUCCESS]],
  ["Subscription-Data occurs more than once", [SUCCESS, profile(), profile(tgpp(1424, 1))]],
  ["the answer has neither Result-Code nor Experimental-Result", [profile()]],
])("a partner's answer: %s", (reason, avps) => {
  const request = ulr(visitorHere);
  expect(answerVerdict(request, answerTo(request, { avps }))).toBe(reason);
});

describe("a DSR that withdraws every APN", () => {
  const everyApn = (node) => dsr({ toHost: mmeOf(PLMN.home, node), extra: [tgpp(1421, 2)] });
  const AT_MME = "DSR-Flags withdraws every APN at an MME, which only an SGSN may be asked to do";

  function registered(nodes, ...others) {
    const site = screening([countermeasure("CommandGrammar"), countermeasure("PreviousLocation"), ...others]);
    for (const [node, sgsn] of nodes) site.answerVerdict(ulr({ ...visitorHere, host: mmeOf(PLMN.home, node), sgsn }));
    return site;
  }

  test("is found at an MME only, and counted as screened once", () => {
    const site = registered([
      [1, false],
      [2, true],
    ]);
    const { screened } = site.tally.countermeasures.CommandGrammar;
    expect([site.verdict(everyApn(1)), site.verdict(everyApn(2))]).toEqual([AT_MME, "pass"]);
    expect(site.tally.countermeasures.CommandGrammar.screened).toBe(screened + 2);
  });

  test("passes at a combined node, with nothing on record, and under an exception", () => {
    expect(
      registered([
        [1, true],
        [1, false],
      ]).verdict(everyApn(1)),
    ).toBe("pass");
    expect(registered([]).verdict(everyApn(1))).toBe("pass");
    const site = registered(
      [[1, false]],
      exception("old-hss", ["CommandGrammar"], { originHosts: [`hss1.${visitorHere.toRealm}`] }),
    );
    expect([site.verdict(everyApn(1)), site.tally.exceptions.get("old-hss").hits]).toEqual(["pass", 1]);
  });
});

describe("short fields, and AVPs out of their place", () => {
  const long = "7".repeat(900);
  const apn = (...members) => profile(tgpp(1429, [tgpp(1430, members)]));
  const nested = (depth) => Array.from({ length: depth }).reduce((group) => tgpp(1435, [group]), tgpp(516, 1));

  test("every AVP and type that has a most length is in the grammar", () => {
    const known = new Set([...S6A_AVPS.values()].flatMap(({ name, type }) => [name, type]));
    expect(
      Object.values(S6A_MOST_BYTES)
        .flatMap(wordsOf)
        .filter((name) => !known.has(name)),
    ).toEqual([]);
  });

  test.each([
    [
      "Terminal-Information/IMEI has 900 bytes, and never needs more than 20",
      ulr({ extra: [tgpp(1401, [tgpp(1402, long)])] }),
    ],
    ["IMEI has 900 bytes", ulr({ extra: [tgpp(1402, long)] })],
    ["Terminal-Information/IMEI has 900 bytes", air({ extra: [tgpp(1401, [tgpp(1402, long)])] })],
    ["Service-Selection has 900 bytes", idr({ extra: [apn(avp(493, long))] })],
    ["Proxy-Host has 900 bytes", air({ extra: [avp(284, [avp(280, long)])] })],
    ["GMLC-Address has 900 bytes", ulr({ extra: [tgpp(2405, long)] })],
    ["Subscription-Data/IDR-Flags has no place in this group", idr({ extra: [profile(tgpp(1490, 8))] })],
    ["AMBR/Failed-AVP/User-Name has no place", air({ extra: [tgpp(1435, [avp(279, [avp(1, OURS)])])] })],
    ["Relay-Node-Indicator has no place", idr({ extra: [apn(tgpp(1633, 1))] })],
    ["Subscription-Data/Subscription-Data has no place", idr({ extra: [profile(profile())] })],
    ["AMBR is nested too deep", air({ extra: [nested(3000)] })],
    ["Reset-ID is missing", rsr({ extra: [profile()] })],
    ["Reset-ID is missing", rsr({ extra: [tgpp(1685, [])] })],
  ])("finds: %s", (reason, request) => expect(verdict(request)).toContain(reason));

  test.each([
    ["an IMEI with its version", ulr({ extra: [tgpp(1401, [tgpp(1402, "3".repeat(16))])] })],
    ["a number in ASCII", ulr({ extra: [tgpp(1489, "+336123456789012")] })],
    ["a long Proxy-State", air({ extra: [avp(284, [avp(280, "dra"), avp(33, long)])] })],
    ["an old AVP in a new place", idr({ extra: [apn(tgpp(1032, 1004))] })],
    ["a vendor's group that repeats the User-Name", air({ extra: [avp(7, [avp(1, OURS)], 193)] })],
    ["shared data for a Reset-ID", rsr({ extra: [tgpp(1670, "fleet"), profile()] })],
  ])("passes %s", (_what, request) => expect(verdict(request)).toBe("pass"));

  test.each([
    ["KASME has 33 bytes", air(visitorHere), [tgpp(1413, [tgpp(1414, [tgpp(1450, Buffer.alloc(33))])])]],
    ["MSISDN has 900 bytes", ulr(visitorHere), [profile(tgpp(701, long))]],
    ["Served-Party-IP-Address has 900 bytes", ulr(visitorHere), [apn(tgpp(848, long))]],
    ["pass", ulr(visitorHere), [apn(tgpp(1424, 0))]],
    ["pass", ulr(visitorHere), [avp(279, [tgpp(1402, long)])]],
  ])("an answer: %s", (reason, request, avps) =>
    expect(answerVerdict(request, answerTo(request, { avps: [SUCCESS, ...avps] }))).toContain(reason),
  );
});
