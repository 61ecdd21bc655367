// The catalogue is built from whatever the site has, and says what it could not play.
import fc from "fast-check";
import { expect, test } from "vitest";
import { textReport } from "../../../cli/simulation/selftest/text.ts";
import { MAX_ROUTES, worldOf } from "../../../cli/simulation/selftest/world.ts";
import { compile } from "../../../operator/compiler/compile.ts";
import { baselineSite, named, namesWith, selftestOf } from "../../support/selftest.ts";
import { resource, siteOf, snapshotOf } from "../../support/site.ts";
import { realmOf } from "../../support/wire.ts";

const TRAVEL = ["impossible-travel", "purge-then-hijack"];
const NEED_DISTANCE = [...TRAVEL, "hijack-at-home", "stale-contest", "unauthenticated-update"];

const gapsOf = ({ attacks, journeys }) =>
  [...attacks, ...journeys].filter(({ outcome }) => !["stopped", "passed", "notPlayed"].includes(outcome));

const partnersOf = (realms, plmns) => resource("RealmList", "partners", { network: "Foreign", realms, plmns });
const withLists = (...lists) => [
  ...baselineSite({ partners: ["20801"] }).filter(({ kind }) => kind !== "RealmList"),
  ...lists,
];

test.for([
  ["one partner", ["50501"], [...TRAVEL, "stale-contest"]],
  ["neighbours only", ["20801", "20601"], NEED_DISTANCE],
  ["a national partner only", ["26202"], [...NEED_DISTANCE, "data-fraud"]],
  ["a partner in no country", ["90112", "20801"], NEED_DISTANCE],
  ["three-digit MNCs", ["310030", "311280", "405025"], []],
])("%s", async ([, partners, unplayed]) => {
  const report = await selftestOf(baselineSite({ partners }));
  expect(gapsOf(report)).toEqual([]);
  expect(namesWith("notPlayed", report.attacks)).toEqual(unplayed);
});

test("realms outside the 3GPP form take the PLMNs of their lists", async () => {
  const home = resource("RealmList", "home", { network: "Home", realms: ["home.example"], plmns: ["26201"] });
  const report = await selftestOf(withLists(home, partnersOf(["fr.example", "au.example"], ["20801", "50501"])));
  expect(gapsOf(report)).toEqual([]);
  expect(named("impossible-travel", report)).toMatchObject({ outcome: "stopped", plays: 2 });
  expect(namesWith("notPlayed", report.attacks)).toEqual([]);
});

test("a partner whose realm or PLMN is not listed shows as roamers refused", async () => {
  const home = resource("RealmList", "home", { network: "Home", realms: [realmOf("26201")], plmns: ["26201"] });
  const report = await selftestOf(
    withLists(home, partnersOf([realmOf("20801"), realmOf("21401")], ["20801", "50501"])),
  );
  expect(named("attach-abroad", report)).toMatchObject({
    outcome: "refused",
    partner: "50501",
    findings: [{ countermeasure: "RealmAllowlist" }],
  });
  expect(named("visit", report)).toMatchObject({
    outcome: "refused",
    partner: "21401",
    findings: [{ countermeasure: "KnownSubscriberNetwork" }],
  });
});

test("with no partner, no peer and no countermeasure, a stand-in plays, and the report says so", async () => {
  const report = await selftestOf(siteOf().filter(({ metadata }) => ["lab", "home"].includes(metadata.name)));
  expect(report.partners).toBe(0);
  expect(namesWith("notPlayed", report.attacks)).toEqual(NEED_DISTANCE);
  expect(new Set(report.attacks.map(({ outcome }) => outcome))).toEqual(new Set(["missed", "notPlayed"]));
  const text = textReport(report);
  expect(text).toContain("The site lists no partner, so the made-up network 99998 stands in for one.");
  expect(text).toContain("The site has no foreign peer");
  expect(text).toContain("Needs two partners abroad whose countries are 300 km or more apart.");
  const prose = text.replace(/^---\n[^]*(?=^Attacks: )/m, "");
  expect(prose.split("\n").filter((line) => line.length > 100)).toEqual([]);
});

test("the network with no agreement is never one that the site lists", () => {
  const world = worldOf(snapshotOf([partnersOf([realmOf("99998")], ["99999"])]));
  expect(world.stranger.plmn).toBe("99997");
});

test("the number of plays is bounded, and every partner comes before any partner's second peer", () => {
  const plmns = Array.from({ length: 600 }, (_, index) => String(310_100 + index));
  const { routes, notes } = worldOf(
    snapshotOf([
      partnersOf(
        plmns.map((plmn) => realmOf(plmn)),
        plmns,
      ),
    ]),
  );
  expect(routes).toHaveLength(MAX_ROUTES);
  expect(new Set(routes.map(({ plmn }) => plmn)).size).toBe(600);
  expect(notes).toEqual(["Only the first 1000 of 1200 pairs of a partner and a peer were played."]);
});

test("under the baseline, no valid mix of realms, PLMNs and peers makes an attack look missed", async () => {
  const plmns = ["26201", "262011", "20801", "208001", "310030", "31030", "00101", "90112", "99999", "50501"];
  const realms = [
    ...new Set(plmns.map((plmn) => realmOf(plmn))),
    "ims.mnc001.mcc208.3gppnetwork.org",
    "a",
    "b.example",
  ];
  const sides = (items) =>
    fc.array(fc.constantFrom("home", "one", "two", "none"), { minLength: items.length, maxLength: items.length });
  const property = fc.asyncProperty(sides(realms), sides(plmns), fc.boolean(), async (ofRealm, ofPlmn, hasPeers) => {
    const lists = ["home", "one", "two"].map((name) =>
      resource("RealmList", name, {
        network: name === "home" ? "Home" : "Foreign",
        realms: realms.filter((_, index) => ofRealm[index] === name),
        plmns: plmns.filter((_, index) => ofPlmn[index] === name),
      }),
    );
    const site = withLists(...lists).filter(({ kind }) => hasPeers || !["DiameterPeer", "PeerSet"].includes(kind));
    fc.pre(compile(site).snapshot !== undefined);
    const report = await selftestOf(site);
    expect(gapsOf({ ...report, journeys: [] })).toEqual([]);
    expect(textReport(report)).not.toContain("undefined");
  });
  await fc.assert(property, { seed: 8, numRuns: 10 });
});
