import fc from "fast-check";
import { expect, test } from "vitest";
import { ImsiIndex } from "../../../engine/pipeline/imsi-index.ts";
import { packImsiRanges } from "../../../engine/snapshot/imsi-ranges.ts";
import { Imsi } from "../../../engine/wire/imsi.ts";
import { NOW, screening } from "../../support/screening.ts";
import { countermeasure, resource, snapshotOf } from "../../support/site.ts";
import {
  HOME,
  OURS,
  PLMN,
  S6A,
  VISITOR,
  air,
  answerTo,
  avp,
  mmeOf,
  realmOf,
  rsr,
  visitorHere,
} from "../../support/wire.ts";

const FR = realmOf(PLMN.fr);
const TYPE = "OriginHostInRealm";
const rule = (name, match, spec) => resource("ExceptionRule", name, { countermeasures: [TYPE], match, ...spec });
const attack = (options) => air({ host: "evil.example", ...options });
const exempting = (match, spec, site) => screening([countermeasure(TYPE), rule("rule", match, spec)], site);
const isCovered = ({ inspect }, bytes, hop) => inspect(bytes, hop).action === "pass";

test.each([
  ["one IMSI", { imsis: [{ from: OURS }] }, {}, { imsi: "262010000000002" }],
  ["the start of a range", { imsis: [{ from: OURS, to: "262010000000009" }] }, {}, { imsi: "262010000000000" }],
  ["the end of a range", { imsis: [{ from: "262010000000000", to: OURS }] }, {}, { imsi: "262010000000002" }],
  [
    "an IMSI with leading zeros",
    { imsis: [{ from: "001010000000001" }] },
    { imsi: "001010000000001" },
    { imsi: "1010000000001" },
  ],
  ["the IMSI's PLMN", { plmns: [PLMN.home] }, {}, { imsi: VISITOR }],
  ["a six-digit PLMN", { plmns: [PLMN.us] }, { imsi: "311280000000001" }, { imsi: "311281000000001" }],
  ["the origin realm", { realms: [FR.toUpperCase()] }, {}, { at: PLMN.es, toRealm: FR }],
  ["the origin host", { originHosts: ["evil.example"] }, {}, { host: "worse.example" }],
  ["the visited network", { visitedPlmns: [PLMN.fr] }, {}, { visited: PLMN.es }],
  ["any one entry", { imsis: [{ from: VISITOR }], realms: [FR] }, {}, { at: PLMN.es }],
])("a rule matches %s", (_, match, covered, other) => {
  const site = exempting(match);
  expect([isCovered(site, attack(covered)), isCovered(site, attack(other))]).toEqual([true, false]);
  expect(site.tally.exceptions.get("rule").hits).toBe(1);
  expect(site.tally.countermeasures[TYPE]).toMatchObject({ exempted: 1, screened: 1 });
});

test("a rule covers only its own countermeasures", () => {
  const site = screening([
    countermeasure(TYPE),
    countermeasure("DistinctRealms"),
    rule("rule", { plmns: [PLMN.home] }),
  ]);
  expect(site.inspect(attack({ realm: HOME })).findings.map((finding) => finding.countermeasure)).toEqual([
    "DistinctRealms",
  ]);
});

test("a rule covers only its peers", () => {
  const site = exempting({ imsis: [{ from: OURS }], realms: [FR] }, { peerSet: "only-a" });
  expect([isCovered(site, attack()), isCovered(site, attack(), { peer: "ipx-b" })]).toEqual([true, false]);
});

test("a rule expires on the message's clock, with no new policy", () => {
  const site = exempting({ plmns: [PLMN.home] }, { expiresAt: new Date(NOW + 1000).toISOString() });
  expect([999, 1000].map((later) => isCovered(site, attack(), { time: NOW + later }))).toEqual([true, false]);
});

test("a site can ignore every rule", () => {
  expect(isCovered(exempting({ plmns: [PLMN.home] }, {}, { exceptions: false }), attack())).toBe(false);
});

test.each([
  ["a doubled User-Name", attack({ extra: [avp(1, VISITOR)] })],
  ["a doubled AVP that the rule does not match on", attack({ extra: [avp(283, HOME)] })],
  ["an RSR that borrows a User-Name", rsr({ host: "evil.example", imsi: OURS })],
])("no rule covers %s", (_, bytes) => expect(isCovered(exempting({ imsis: [{ from: OURS }] }), bytes)).toBe(false));

test("on egress the realm is the destination, and an answer is matched by its request", () => {
  const rules = [{ applicationId: S6A, commandCode: 318, messageType: "Answer", avp: "Result-Code", max: 0 }];
  const { answerVerdict } = screening([
    countermeasure("AvpCount", { rules }),
    rule("rule", { realms: [FR] }, { countermeasures: ["AvpCount"] }),
  ]);
  const [toFrance, toSpain] = [air(visitorHere), air({ ...visitorHere, toRealm: realmOf(PLMN.es) })];
  expect(answerVerdict(toFrance, answerTo(toFrance, { realm: "elsewhere.example" }))).toBe("pass");
  expect(answerVerdict(toSpain, answerTo(toSpain, { realm: FR }))).toContain("Result-Code occurs once");
  expect(answerVerdict(toFrance, answerTo(toFrance, { avps: [avp(268, 2001), avp(264, mmeOf(PLMN.es))] }))).toContain(
    "Result-Code occurs once",
  );
});

test.each([
  [undefined, "imsi"],
  [["Realm", "Imsi", "Plmn"], "host"],
  [["Plmn", "Realm", "Imsi"], "plmn"],
])("exceptionOrder %j credits the %s rule", (exceptionOrder, credited) => {
  const rules = [
    rule("plmn", { plmns: [PLMN.home] }),
    rule("host", { originHosts: ["evil.example"] }),
    rule("imsi", { imsis: [{ from: OURS }] }),
  ];
  const { inspect, tally } = screening([countermeasure(TYPE, undefined, { exceptionOrder }), ...rules]);
  inspect(attack());
  expect([...tally.exceptions].filter(([, { hits }]) => hits > 0).map(([name]) => name)).toEqual([credited]);
});

test("hits outlive a new policy, and go with their rule", () => {
  const { screener, inspect, tally } = screening([
    countermeasure(TYPE),
    rule("kept", { plmns: [PLMN.home] }),
    rule("gone", { realms: [FR], plmns: [PLMN.es] }, { peerSet: "only-a" }),
  ]);
  inspect(attack({ at: PLMN.es }));
  screener.apply(snapshotOf([countermeasure(TYPE), rule("kept", { plmns: [PLMN.home] })]));
  expect(Object.fromEntries(tally.exceptions)).toEqual({ kept: { hits: 1 } });
});

test("the index of ranges agrees with a plain search, however they overlap", () => {
  const BASE = 262010000000000;
  fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.nat(80), fc.oneof(fc.nat(3), fc.nat(40)), fc.nat(2)), { maxLength: 30 }),
      (shapes) => {
        const ranges = shapes.map(([start, width, owner]) => ({ from: BASE + start, to: BASE + start + width, owner }));
        const index = new ImsiIndex([0, 1, 2], (owner) =>
          packImsiRanges(ranges.filter((range) => range.owner === owner)),
        );
        for (let imsi = BASE - 1; imsi <= BASE + 121; imsi++) {
          const owners = ranges.filter(({ from, to }) => from <= imsi && imsi <= to).map(({ owner }) => owner);
          expect(index.ownersOf(Imsi.of(`${imsi}`)).toSorted((a, b) => a - b)).toEqual(
            owners.toSorted((a, b) => a - b),
          );
        }
      },
    ),
    { seed: 212, numRuns: 100 },
  );
});

test.each([
  ["inside it", { from: OURS }, { from: "262010000000000", to: "262010000000099" }],
  ["around it", { from: "262010000000000", to: "262010000000099" }, { from: OURS }],
  ["that starts inside it", { from: "262009999999990", to: OURS }, { from: "262009999999995" }],
])("a live range is not hidden by an expired one %s", (_, live, expired) => {
  const old = rule("old", { imsis: [expired] }, { expiresAt: "2025-01-01T00:00:00Z" });
  const site = screening([countermeasure(TYPE), old, rule("new", { imsis: [live] })]);
  expect(isCovered(site, attack())).toBe(true);
  expect(isCovered(site, attack({ imsi: "262010000000100" }))).toBe(false);
  expect(Object.fromEntries(site.tally.exceptions)).toEqual({ new: { hits: 1 }, old: { hits: 0 } });
});
