import fs from "node:fs";
import { expect, test } from "vitest";
import { parseAllDocuments } from "yaml";
import { CATEGORIES, CATEGORY_OF } from "../../../cli/simulation/catalogue/categories.ts";
import { textReport } from "../../../cli/simulation/selftest/text.ts";
import { ROOT } from "../../support/process.ts";
import { baselineSite, named, namesWith, selftestOf } from "../../support/selftest.ts";

const LATER =
  "CommandGrammar PathMatchesOrigin AnswerOrigin LocationRequest EgressRole UnrequestedData LowAndSlow".split(" ");
const SITE = { partners: ["50501"] };
const WITHOUT_NAMES = {
  SourceHostMme: { sourceHostMme: { match: "Country", handovers: true } },
  PathMatchesOrigin: { pathMatchesOrigin: {} },
  ImsiMatchesRealm: { imsiMatchesRealm: {} },
};
const without = (types) => baselineSite(SITE).filter(({ spec }) => !types.includes(spec.type));

test("an older site is told what it lacks, and the resources that are printed close the gaps", async () => {
  const report = await selftestOf(without(LATER));
  expect(report.lacks.map(({ countermeasure }) => countermeasure)).toEqual(LATER);
  expect(namesWith("missed", report.attacks).filter((name) => !report.advisory.includes(name))).toEqual([
    "locate-by-idr",
  ]);

  const [printed] = /^---\n[^]*(?=\nAttacks: )/m.exec(textReport(report));
  const added = parseAllDocuments(printed.replaceAll("mode: Detect", "mode: Reject")).map((each) => each.toJS());
  const mended = await selftestOf([...without(LATER), ...added]);
  expect([mended.lacks, namesWith("missed", mended.attacks)]).toEqual([[], []]);
  expect(textReport(mended)).not.toContain("Resources to add");
});

test("an older site's gaps are advisory in newer journeys, and not in those that it has always been held to", async () => {
  const site = baselineSite({ ...SITE, SourceHostHss: { sourceHostHss: { processReset: true } } });
  const { journeys, advisory } = await selftestOf(
    site.filter(({ spec }) => !LATER.includes(spec.type)),
    ({ name }) => name === "their-hss-restarts" || name === "another-front-end",
  );
  expect([namesWith("refused", journeys).length, advisory]).toEqual([2, ["another-front-end"]]);
});

test("a site that has one of the newer countermeasures is held to every attack", async () => {
  const { attacks, advisory } = await selftestOf(without(["EgressRole"]), ({ counter }) => counter === "EgressRole");
  expect([namesWith("missed", attacks), advisory]).toEqual([["our-node-as-their-hss"], []]);
});

test("a site that does not limit what is spread thin is told so, and not held to it", async () => {
  const gapsWith = (lowAndSlow) =>
    selftestOf(
      baselineSite({ ...SITE, ...WITHOUT_NAMES, LowAndSlow: { lowAndSlow } }),
      ({ name }) => name === "harvest-widely",
    );
  const [older, lax] = [await gapsWith({}), await gapsWith({ unusedVectors: 5000 })];
  expect([older.advisory, lax.advisory]).toEqual([["harvest-widely"], []]);
  expect(named("harvest-widely", older).remedy.change).toBe("give it unusedVectors of 300 or less");
});

test("recent stories are advisory until a site has one of the recent settings", async () => {
  const gapsWith = async (lowAndSlow) => {
    const site = baselineSite({ ...SITE, ...WITHOUT_NAMES, LowAndSlow: { lowAndSlow } });
    const { attacks, advisory } = await selftestOf(site, ({ name }) => name === "false-proxy");
    return [attacks[0].remedy.change, advisory];
  };
  expect(await gapsWith({})).toEqual(["give it allNames: true", ["false-proxy"]]);
  expect(await gapsWith({ handovers: 5000 })).toEqual(["give it allNames: true", []]);
});

test("a partner that is spared location requests is a gap with a name, under its category", async () => {
  const LocationRequest = { locationRequest: { exemptRealmLists: ["partner-50501"] } };
  const report = await selftestOf(baselineSite({ ...SITE, LocationRequest }), ({ name }) =>
    name.startsWith("locate-by"),
  );
  expect(named("locate-by-trace", report).remedy.change).toBe("take partner-50501 out of its exemptRealmLists");
  expect(textReport(report)).toMatch(/Category 1: .*\(3 of 3 stopped\)\n(.*\n){3} Category 2: .*\(0 of 4 stopped\)/);
});

test("the docs have each countermeasure in its category's row", () => {
  const page = fs.readFileSync(`${ROOT}/docs/countermeasures.md`, "utf8");
  const rows = /## Coverage by category[^]*?\| --.*\n((\|.*\n)+)/.exec(page)[1].trim().split("\n");
  expect(rows.map((row) => row.split("|").at(-2).match(/\w+/g))).toEqual(
    Object.keys(CATEGORIES).map((category) =>
      Object.keys(CATEGORY_OF).filter((type) => CATEGORY_OF[type] === category),
    ),
  );
});
