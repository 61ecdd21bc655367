import { describe, expect, test } from "vitest";
import { starterResources } from "../../../cli/starter/site.ts";
import { NOW, screening } from "../../support/screening.ts";
import { countermeasure, resource } from "../../support/site.ts";
import {
  OURS,
  PLMN,
  TGPP,
  VISITOR,
  air,
  answerTo,
  avp,
  clr,
  pur,
  realmOf,
  towardsMme,
  ulr,
  visitorHere,
} from "../../support/wire.ts";

const APP = { SGd: 16777313, S6c: 16777312, S9: 16777267, Gy: 4 };
const [OFR, TFR, SRR, ALR, RDR] = [8388645, 8388646, 8388647, 8388648, 8388649];
const ALL = Object.keys(APP);
const MSISDN = avp(701, "number", TGPP);

const from = (at, app, command, ...own) => pur({ at, app, command, imsi: null, own });
const user = (imsi) => avp(3102, [avp(1, imsi), MSISDN], TGPP);
const sms = (at, ...more) => from(at, APP.SGd, OFR, user(OURS), ...more);
const subscription = (type, data) => avp(443, [avp(450, type), avp(444, data)]);
const subscriber = subscription(1, OURS);
const DISGUISED = "262010000000002\0";
const ccr = (app, at, type, ...more) => from(at, app, 272, avp(416, type), subscriber, ...more);
const servedBy = (plmn) => avp(18, plmn, TGPP);

/** Our subscriber is in France, and a French visitor here. */
function siteWith(countermeasures, interfaces = {}) {
  const lists = [PLMN.fr, PLMN.es].map((plmn, index) =>
    resource("RealmList", ["partners", "spain"][index], {
      network: "Foreign",
      realms: [realmOf(plmn)],
      plmns: [plmn],
      interfaces: interfaces[plmn],
    }),
  );
  const site = screening([...lists, ...countermeasures]);
  site.answered = (request) => site.inspect(answerTo(request), { direction: "egress", request: site.inspect(request) });
  [air(), ulr()].forEach(site.answered);
  site.answerVerdict(ulr(visitorHere));
  return site;
}

const STARTER = starterResources({ plmns: [PLMN.home], partners: [PLMN.fr], mode: "Reject" }).filter(
  ({ kind }) => kind === "SecurityCountermeasure",
);

describe("under the starter policy, with the interfaces on both partners' RealmLists", () => {
  const { verdict } = siteWith(STARTER, { [PLMN.fr]: ALL, [PLMN.es]: ALL });

  test.each([
    ["a short message from the serving network", sms(PLMN.fr)],
    ["an S9 session from there", ccr(APP.S9, PLMN.fr, 1, servedBy(PLMN.fr))],
    ["a Gy session whose User-Name is a phone number", ccr(APP.Gy, PLMN.fr, 1, avp(1, "491710000000"))],
    ["the end of a session, from where the roamer was", ccr(APP.Gy, PLMN.es, 3)],
    ["an update that names nobody", from(PLMN.fr, APP.Gy, 272, avp(416, 2))],
    ["a short message for a visitor, from a third network", from(PLMN.es, APP.SGd, TFR, avp(1, VISITOR))],
    ["a short message for our subscriber, from a partner with S6c", from(PLMN.es, APP.SGd, TFR, avp(1, OURS))],
    ["an alert from the MME of a partner's own subscriber", from(PLMN.fr, APP.SGd, ALR, user(VISITOR))],
    ["an ASR under a phone number", from(PLMN.fr, APP.Gy, 274, avp(1, "33612345678@internet"))],
    ["an RAR under a number that starts as our IMSIs do", from(PLMN.fr, APP.S9, 258, avp(1, "262012345678"))],
    [
      "an update under a machine's number of 15 digits",
      from(PLMN.fr, APP.Gy, 272, avp(416, 2), avp(1, "337000000000001")),
    ],
    ["a request for a route, by number", from(PLMN.es, APP.S6c, SRR, MSISDN)],
    ["a report of a delivery, from anywhere", from(PLMN.es, APP.S6c, RDR, user(OURS))],
    ["an alert from a subscriber's own HSS", from(PLMN.fr, APP.S6c, ALR, user(VISITOR))],
  ])("%s passes", (_what, request) => expect(verdict(request)).toBe("pass"));

  const ELSEWHERE = `not registered in ${realmOf(PLMN.es)}: the record names 20801`;
  const inPsInformation = avp(873, [avp(874, [servedBy(PLMN.es)], TGPP)], TGPP);

  test.each([
    [ELSEWHERE, sms(PLMN.es)],
    [ELSEWHERE, from(PLMN.es, APP.SGd, ALR, user(OURS))],
    [ELSEWHERE, ccr(APP.S9, PLMN.es, 1, servedBy(PLMN.fr))],
    [ELSEWHERE, ccr(APP.Gy, PLMN.es, 4)],
    [ELSEWHERE, ccr(APP.Gy, PLMN.es, 2, avp(416, 1))],
    [ELSEWHERE, ccr(APP.Gy, PLMN.es, 1, avp(1, "214010000000001"))],
    ["not registered in 21401", ccr(APP.Gy, PLMN.fr, 1, inPsInformation)],
    ["names no IMSI", from(PLMN.es, APP.SGd, OFR, avp(3102, [MSISDN], TGPP))],
    ["names more than one IMSI", sms(PLMN.fr, user("262010000000002"))],
    ["names more than one IMSI", sms(PLMN.fr, avp(1, "262010000000002"))],
    ["malformed IMSI", from(PLMN.es, APP.SGd, TFR, avp(1, `${OURS}\0`))],
    ["malformed IMSI", from(PLMN.es, APP.SGd, TFR, avp(1, `${OURS}0`))],
    ["malformed IMSI", from(PLMN.fr, APP.SGd, OFR, avp(1, OURS), user(DISGUISED))],
    ["malformed IMSI", from(PLMN.fr, APP.Gy, 272, avp(416, 1), avp(1, OURS), subscription(1, DISGUISED))],
    ["names no IMSI", from(PLMN.fr, APP.Gy, 272, avp(416, 1), avp(1, OURS), subscription(0, "491710000000"))],
    ["not registered here", from(PLMN.es, APP.SGd, TFR, avp(1, "208010000000002"))],
    ["is not of the network of", from(PLMN.es, APP.S6c, ALR, user(VISITOR))],
    ["is not of the network of", from(PLMN.es, APP.Gy, 274, avp(1, VISITOR))],
    ["not listed for outbound roamers", from(PLMN.fr, APP.Gy, 274, avp(1, OURS))],
  ])("finds: %s", (reason, request) => expect(verdict(request)).toContain(reason));
});

test("our own gateway's Gx is not refused for an IMSI that it pads", () => {
  const request = from(PLMN.home, 16777238, 272, avp(416, 1), subscription(1, DISGUISED), servedBy(PLMN.fr));
  const { isRelayed, findings } = siteWith(STARTER).inspect(request, { direction: "internal", peer: undefined });
  expect([isRelayed, findings]).toEqual([true, []]);
});

test.each([
  ["S9", (isOlder) => avp(1032, isOlder ? 1000 : 1004, TGPP)],
  ["Gy", (isOlder) => avp(1032, isOlder ? 1000 : 1004, TGPP)],
  ["Gy", (isOlder) => avp(873, [avp(874, [avp(21, Buffer.of(isOlder ? 1 : 6), TGPP)], TGPP)], TGPP)],
])("a roamer who fell back to 3G opens a session over %s, but only on 3G and only there", (name, rat) => {
  const { answerVerdict, inspect } = siteWith(STARTER, { [PLMN.fr]: ALL, [PLMN.es]: ALL });
  answerVerdict(clr(towardsMme(PLMN.fr)));
  const opens = (at, isOlder) =>
    inspect(ccr(APP[name], at, 1, servedBy(at), rat(isOlder)), { time: NOW + 3_600_000 }).isRelayed;
  expect([opens(PLMN.fr, true), opens(PLMN.fr, false), opens(PLMN.es, true)]).toEqual([true, false, false]);
});

test("one edit opens one interface, for one partner", () => {
  const { verdict } = siteWith(STARTER, { [PLMN.fr]: ["SGd"] });
  expect([sms(PLMN.fr), sms(PLMN.es), ccr(APP.Gy, PLMN.fr, 1)].map((request) => verdict(request))).toEqual([
    "pass",
    "application 16777313 is not listed",
    "application 4 is not listed",
  ]);
});

test("SGd without S6c lets no short message past our own SMS centre", () => {
  const { verdict } = siteWith(STARTER, { [PLMN.fr]: ["SGd"], [PLMN.es]: ["S6c"] });
  expect(verdict(from(PLMN.fr, APP.SGd, TFR, avp(1, OURS)))).toContain("not listed for outbound roamers");
});

test("a short message may cross the end of the registration, but not come long after it", () => {
  const { answered, verdict } = siteWith(STARTER, { [PLMN.fr]: ["SGd"] });
  answered(pur());
  expect(verdict(sms(PLMN.fr), { time: NOW + 1000 })).toBe("pass");
  expect(verdict(sms(PLMN.fr), { time: NOW + 3_600_000 })).toContain("no registration is left");
});

test("SessionIntegrity holds only the interfaces that it or a RealmList names", () => {
  const stopsForgery = (settings, interfaces?) =>
    !siteWith([countermeasure("SessionIntegrity", settings)], interfaces).inspect(sms(PLMN.es)).isRelayed;
  expect([stopsForgery(undefined), stopsForgery({ interfaces: ["Gy"] })]).toEqual([false, false]);
  expect([stopsForgery({ interfaces: ["SGd"] }), stopsForgery(undefined, { [PLMN.es]: ["SGd"] })]).toEqual([
    true,
    true,
  ]);
});
