import { expect, test } from "vitest";
import { ATTACKS } from "../../../cli/simulation/catalogue/attacks.ts";
import { JOURNEYS } from "../../../cli/simulation/catalogue/journeys.ts";
import { COUNTERMEASURE_TYPES } from "../../../crds/countermeasure-types.ts";
import { WIDE, baselineSite, namesWith, selftestOf } from "../../support/selftest.ts";

const ALL = () => true;
const WORLDWIDE = { ...WIDE, partners: [...WIDE.partners, "72405"] };
const names = (stories) => stories.map(({ name }) => name);
const SMS = "sms-between-operators";
const WITHOUT_S6C = names(JOURNEYS).filter((name) => name !== SMS);

test("the baseline, enforcing, stops every attack and passes every honest journey", async () => {
  const { attacks, journeys } = await selftestOf(baselineSite(WORLDWIDE), ALL);
  expect(namesWith("stopped", attacks)).toEqual(names(ATTACKS));
  expect(namesWith("passed", journeys)).toEqual(WITHOUT_S6C);
});

test("with S6c open too, it passes a short message between operators", async () => {
  const site = baselineSite({ ...WIDE, interfaces: ["S6c", "SGd"] });
  const { journeys } = await selftestOf(site, ({ name }) => name === SMS);
  expect(namesWith("passed", journeys)).toEqual([SMS]);
});

test("so does the baseline just as init writes it, but for the hijack that needs the probe, and journeys with no cast", async () => {
  const { attacks, journeys } = await selftestOf(baselineSite({ partners: ["20801", "50501"], probe: false }), ALL);
  expect(attacks.filter(({ outcome }) => outcome !== "stopped")).toMatchObject([
    { name: "hijack-at-home", outcome: "missed", remedy: { change: expect.stringMatching(/^give it a probe/) } },
    { name: "harvest-worldwide", outcome: "notPlayed", needs: "partners on three continents" },
  ]);
  expect(journeys.filter(({ outcome }) => outcome !== "passed")).toMatchObject([
    { name: "change-network", outcome: "notPlayed", needs: "two partners in one country abroad" },
    { name: "cross-border", outcome: "notPlayed", needs: "two partners abroad whose countries share a border" },
    ...["roaming-sms", "roaming-s9", "roaming-gy", SMS, "phone-number-on-gy"].map((name) => ({
      name,
      needs: expect.stringContaining("interfaces"),
    })),
    { name: "round-the-world", outcome: "notPlayed" },
  ]);
});

test("in Detect, every attack is only detected, and by the countermeasure meant for it", async () => {
  const { attacks } = await selftestOf(baselineSite({ ...WORLDWIDE, all: { mode: "Detect" } }), ALL);
  expect(namesWith("detected", attacks)).toEqual(names(ATTACKS));
  for (const { name, meantFor, remedy } of attacks) {
    expect(remedy, name).toEqual({ countermeasure: meantFor, change: "set mode: Drop or Reject" });
  }
});

test.for(COUNTERMEASURE_TYPES)("%s alone stops the attacks that are meant for it", async (type) => {
  const site = baselineSite({ ...WORLDWIDE, all: { enabled: false }, [type]: { enabled: true } });
  const { attacks: own } = await selftestOf(site, ({ counter }) => counter === type);
  expect(own).not.toEqual([]);
  expect(own).toMatchObject(own.map(() => ({ outcome: "stopped", findings: [{ countermeasure: type }] })));
});

test("with none enabled, every attack is missed and every journey passes", async () => {
  const { attacks, journeys } = await selftestOf(baselineSite({ ...WORLDWIDE, all: { enabled: false } }), ALL);
  expect(namesWith("missed", attacks)).toEqual(names(ATTACKS));
  expect(new Set(attacks.map(({ remedy }) => remedy.change))).toEqual(new Set(["enable it"]));
  expect(namesWith("passed", journeys)).toEqual(WITHOUT_S6C);
});
