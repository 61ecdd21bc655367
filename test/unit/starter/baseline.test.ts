// The baseline's stateless half, against messages from the test codec. The self-test's catalogue covers the rest.
import { expect, test } from "vitest";
import { baselineOf } from "../../../cli/starter/baseline.ts";
import { COUNTERMEASURE_TYPES } from "../../../crds/countermeasure-types.ts";
import { screening } from "../../support/screening.ts";
import { OURS, TGPP, air, answerTo, avp, clr, dsr, idr, nor, pur, rsr, ulr, visitorHere } from "../../support/wire.ts";

const STATELESS = COUNTERMEASURE_TYPES.slice(0, COUNTERMEASURE_TYPES.indexOf("MessageRate"));
const { inspect, verdict, answerVerdict } = screening(STATELESS.map((type) => baselineOf(type).resource));
const objectors = (bytes) => inspect(bytes).findings.map(({ countermeasure }) => countermeasure);

const tgpp = (code, value) => avp(code, value, TGPP);
/** Subscriber-Status, Operator-Determined-Barring and Access-Restriction-Data, beside the rest of a profile. */
const profile = (status, barring, restrictions) =>
  tgpp(1400, [tgpp(1424, status), tgpp(1425, barring), tgpp(1426, restrictions), tgpp(1435, [tgpp(516, 1e6)])]);
const withoutM = (bytes) => bytes.fill(bytes[4] & ~0x40, 4, 5);
const withFlags = (flags) => idr({ extra: [tgpp(1400, []), tgpp(1490, flags)] });
const ADDED_ON_THE_WAY = [avp(278, 1), avp(301, 5), avp(282, "dea1"), avp(282, "dea2"), tgpp(628, []), tgpp(628, [])];

const REQUIRED = { idr: [tgpp(1400, [])], dsr: [tgpp(1421, 1)] };

test.each(Object.entries({ air, ulr, pur, nor, clr, idr, dsr, rsr }))("an honest %s passes", (name, request) => {
  const extra = REQUIRED[name] ?? [];
  expect(verdict(request({ extra: [...extra, ...ADDED_ON_THE_WAY] }))).toBe("pass");
  expect(verdict(request({ extra, toHost: null }))).toBe("pass");
});

test.each([
  ["a vendor's AVP in an AIR", air({ extra: [avp(1, "x", 32473)] })],
  ["a vendor's AVP in a ULR", ulr({ extra: [avp(7, "x", 32473)] })],
  ["a whole profile that allows only LTE", idr({ extra: [profile(0, 0, 0b101111)] })],
  ["a barring by the visitor's own HSS", idr({ extra: [profile(1, 256, 0)] })],
  ["a profile that allows only NB-IoT", idr({ extra: [profile(0, 0, 16)] })],
  ["every IDR flag but those for location", withFlags(0b1_1110_0111)],
  ["an RSR with optional AVPs that nobody knows", rsr({ extra: [avp(9001, 1, 193), tgpp(9999, 1)].map(withoutM) })],
  ["a request without the P flag", air().fill(0x80, 4, 5)],
  ["a fleet's new tariff", rsr({ extra: [tgpp(1670, "1"), tgpp(1400, [tgpp(1426, 0), tgpp(1435, [tgpp(516, 1)])])] })],
  ["a fleet's loss of a regional limit", rsr({ extra: [tgpp(1670, "1"), tgpp(1685, [tgpp(1421, 1)])] })],
  ["an RSR for the partner's own subscribers", rsr({ extra: [tgpp(1444, "20801"), tgpp(1670, "1")] })],
])("%s passes", (_what, request) => expect(verdict(request)).toBe("pass"));

test("a partner's ULA passes even when it bars their subscriber", () => {
  const request = ulr(visitorHere);
  expect(answerVerdict(request, answerTo(request, { avps: [avp(268, 2001), profile(1, 1, 16)] }))).toBe("pass");
});

test.each([
  ["the last known location", withFlags(8), "LocationRequest"],
  ["the current location", withFlags(16), "LocationRequest"],
  ["a profile for everyone", rsr({ extra: [profile(0, 0, 0)] }), "AvpAllowlist"],
  ["a profile for everyone, without the M flag", rsr({ extra: [withoutM(profile(0, 0, 0))] }), "AvpAllowlist"],
  ["a deletion for everyone, without the M flag", rsr({ extra: [withoutM(tgpp(1685, []))] }), "CommandGrammar"],
  ["a fleet's barring", rsr({ extra: [tgpp(1670, "1"), tgpp(1400, [tgpp(1424, 1)])] }), "AvpAllowlist"],
  ["a fleet's loss of LTE", rsr({ extra: [tgpp(1670, "1"), tgpp(1400, [tgpp(1426, 16)])] }), "AvpValueDenylist"],
  ["a reset with an unknown AVP that has the M flag", rsr({ extra: [tgpp(9999, 1)] }), "AvpAllowlist"],
  ["our own subscriber's cancellation", clr({ imsi: OURS }), "CommandAllowlist"],
  ["no subscriber", dsr({ imsi: null }), "AvpCount"],
])("a request for %s is found", (_what, request, type) => expect(objectors(request)).toContain(type));
