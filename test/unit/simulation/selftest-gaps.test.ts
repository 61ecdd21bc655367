import { expect, test } from "vitest";
import { textReport } from "../../../cli/simulation/selftest/text.ts";
import { WIDE, baselineSite, named, namesWith, selftestOf } from "../../support/selftest.ts";
import { exception, partner, peer, resource } from "../../support/site.ts";
import { realmOf } from "../../support/wire.ts";

const BARRING = {
  applicationId: 16777251,
  commandCode: 319,
  avp: "Subscription-Data/Subscriber-Status",
  values: ["1"],
};
const NO_BARRING = { avpValueDenylist: { rules: [BARRING] } };

const withoutType = (type, resources) => resources.filter(({ spec }) => spec.type !== type);

/** A second carrier, on which the partners are also expected. */
function withNewCarrier(resources) {
  const open = resources.map((each) =>
    each.kind === "RealmList" ? { ...each, spec: { ...each.spec, peerSet: undefined } } : each,
  );
  return [
    ...open,
    peer("ipx-new", "Foreign", "dea.new.example"),
    resource("PeerSet", "new", { peers: ["ipx-new"] }),
    resource("PeerSet", "old", { peers: ["ipx"] }),
  ];
}

test("a missing countermeasure is to be added, with the setting that the attack needs", async () => {
  const report = await selftestOf(withoutType("AvpValueDenylist", baselineSite(WIDE)));
  expect(namesWith("missed", report.attacks)).toEqual(["relay-node-profile"]);
  expect(named("relay-node-profile", report).remedy).toEqual({
    countermeasure: "AvpValueDenylist",
    change: "add it in Drop or Reject, with a rule for IDR on Subscription-Data/Relay-Node-Indicator (value 1)",
  });
});

test("settings that let an attack through are named", async () => {
  const report = await selftestOf(baselineSite({ ...WIDE, AvpValueDenylist: NO_BARRING }));
  expect(named("relay-node-profile", report)).toMatchObject({
    outcome: "missed",
    remedy: { change: "give it a rule for IDR on Subscription-Data/Relay-Node-Indicator (value 1)" },
  });
});

test("a gap on one carrier is a gap, and the carrier is named", async () => {
  const PreviousLocation = { overrides: [{ peerSet: "new", mode: "Detect" }] };
  const site = baselineSite({ ...WIDE, PreviousLocation, AvpValueDenylist: { peerSet: "old" } });
  const report = await selftestOf(withNewCarrier(site));
  expect(named("forged-notify", report)).toMatchObject({
    outcome: "detected",
    plays: 8,
    playsWithOutcome: 4,
    peer: "ipx-new",
    remedy: { countermeasure: "PreviousLocation", change: "set its override for new to Drop or Reject" },
  });
  expect(named("relay-node-profile", report)).toMatchObject({
    outcome: "missed",
    remedy: { change: "add ipx-new to its PeerSet, old" },
  });
  expect(textReport(report)).toContain("In 4 of 8 plays, such as that of 20801 on ipx-new.");
});

test("a partner that is only detected is a gap, with its organisation and country", async () => {
  const lenient = partner("jp", "44010", { screening: "DetectOnly" });
  const report = await selftestOf([...baselineSite(WIDE), lenient]);
  expect(named("forged-notify", report)).toMatchObject({
    outcome: "detected",
    realmList: "jp",
    organisation: "Example jp",
    country: "Japan",
    remedy: { change: "set screening: Enforce on the RealmList jp" },
  });
  expect(textReport(report)).toContain("44010 is of RealmList jp, Example jp, Japan.");
});

test("an exception for one partner is a gap until it expires, and one for test SIMs is none", async () => {
  const lax = (expiresAt) => exception("lax", ["PreviousLocation"], { realms: [realmOf("21401")] }, { expiresAt });
  const sims = exception("sims", ["TimeDistance"], { imsis: [{ from: "262011000000000", to: "262011999999999" }] });
  const report = await selftestOf([...baselineSite(WIDE), lax("2027-01-01T00:00:00Z"), sims]);
  expect(namesWith("missed", report.attacks)).toEqual(["forged-notify", "notify-after-refusal"]);
  expect(named("forged-notify", report)).toMatchObject({
    partner: "21401",
    playsWithOutcome: 1,
    remedy: { change: "narrow the ExceptionRule lax" },
  });
  const later = await selftestOf([...baselineSite(WIDE), lax("2026-01-01T00:00:00Z")]);
  expect(namesWith("missed", later.attacks)).toEqual([]);
});

test.for([
  ["DetectOnly", "detected"],
  ["Disabled", "missed"],
])("a site whose screening is %s is told so", async ([screening, outcome]) => {
  const { attacks } = await selftestOf(baselineSite({ ...WIDE, site: { screening } }));
  expect(new Set(attacks.map((each) => `${each.outcome}: ${each.remedy.change}`))).toEqual(
    new Set([`${outcome}: set screening: Enforce on the ScreeningSite`]),
  );
});

test("an attack that is dropped because a check could not run is stopped, and says why", async () => {
  const changes = { all: { enabled: false }, TimeDistance: { enabled: true }, site: { onFailure: { check: "Drop" } } };
  expect(named("missing-visited-plmn", await selftestOf(baselineSite({ ...WIDE, ...changes })))).toMatchObject({
    outcome: "stopped",
    findings: [{ countermeasure: "TimeDistance", reason: "Visited-PLMN-Id is missing" }],
  });
});

test("settings that would cut off honest roamers are named", async () => {
  const strict = {
    site: { resetEndsRegistrations: true },
    TimeDistance: { timeDistance: {} },
    SourceHostHss: { sourceHostHss: { processReset: true } },
    AvpValueDenylist: NO_BARRING,
    SourceHostMme: { sourceHostMme: {}, mode: "Detect" },
  };
  const { journeys } = await selftestOf(baselineSite({ ...WIDE, ...strict }));
  const gaps = journeys.filter(({ outcome }) => outcome === "refused" || outcome === "flagged");
  expect(gaps.map(({ name, outcome, remedy }) => `${name} ${outcome}: ${remedy.change}`)).toEqual([
    "change-network flagged: set match: Country",
    "fly-onward refused: set distance: Borders and speedKmh: 1000",
    "fly-out-and-home refused: set distance: Borders and speedKmh: 1000",
    "our-hss-restarts refused: set resetEndsRegistrations: false on the ScreeningSite",
    "their-hss-restarts refused: set processReset: false",
    "barred-by-own-hss refused: set no rule on Subscriber-Status or Operator-Determined-Barring",
    "another-front-end refused: set match: Realm",
  ]);
});
