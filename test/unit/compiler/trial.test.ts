import { expect, test } from "vitest";
import { compile } from "../../../operator/compiler/compile.ts";
import { describeProblem } from "../../../operator/compiler/problems.ts";
import { makePlan } from "../../../operator/plan.ts";
import { screening } from "../../support/screening.ts";
import { countermeasure, exception, siteOf, snapshotOf } from "../../support/site.ts";
import { answerTo, ulr } from "../../support/wire.ts";
import { ULR, problemsOf } from "./support.ts";

const production = countermeasure("DistinctRealms", undefined, { mode: "Detect" });
const onTrial = (spec = {}, name = "a-trial") =>
  countermeasure("DistinctRealms", undefined, { trial: true, ...spec }, name);
const range = (name, from, to, trial) =>
  exception(name, ["AvpCount"], { imsis: [{ from: `26201000000000${from}`, to: `26201000000000${to}` }] }, { trial });

test("production is as it would be without the trial resources", () => {
  expect(snapshotOf([production, onTrial(), range("x", 0, 9, true)])).toEqual(snapshotOf([production]));
});

test("on trial, a countermeasure replaces the production one of its type, and exceptions add up", () => {
  const extra = [
    production,
    onTrial(),
    countermeasure("OriginFormat"),
    range("x", 0, 1, true),
    range("y", 2, 3, false),
  ];
  const { countermeasures, exceptions } = snapshotOf(extra, {}, { trial: true });
  expect(countermeasures.map(({ name }) => name)).toEqual(["originformat", "a-trial"]);
  expect(exceptions.map(({ name }) => name)).toEqual(["x", "y"]);
  expect([extra, [production]].map((each) => compile(siteOf(each)).hasTrial)).toEqual([true, false]);
});

test.each([
  ["a schema error", [onTrial({ mode: "Block" })]],
  ["a missing reference", [onTrial({ peerSet: "nobody" })]],
  ["a second of its type", [onTrial(), onTrial({}, "b-trial")]],
  ["the name of the production one", [onTrial({}, production.metadata.name)]],
  ["an IMSI that production exempts", [range("a-trial", 0, 9, true)]],
])("%s on trial blocks trial engines, and is a warning in production", (_what, invalid) => {
  const valid = [production, range("z", 5, 5, false)];
  const inProduction = problemsOf([...valid, ...invalid]);
  expect(inProduction.snapshot).toEqual(problemsOf(valid).snapshot);
  expect(inProduction.warnings).toEqual([expect.stringContaining("an error on trial engines")]);
  expect(problemsOf([...valid, ...invalid], {}, { trial: true })).toMatchObject({ snapshot: undefined, warnings: [] });
});

test("a wide range on trial hides no overlap in production", () => {
  const { errors } = problemsOf([range("wide", 0, 9, true), range("a", 1, 3, false), range("b", 3, 4, false)]);
  expect(errors).toEqual([expect.stringContaining("ExceptionRule/b")]);
});

test.each(["TimeDistance", "PreviousLocation", "SourceHostHss", "SourceHostMme", "SessionIntegrity"])(
  "production engines learn for a %s that is only on trial, and do not run it",
  (type) => {
    const { screener, inspect } = screening([countermeasure(type, undefined, { trial: true })]);
    const request = inspect(ulr());
    inspect(answerTo(ulr()), { direction: "egress", request });
    expect(screener.stateTally.writes.ok).toBe(1);
    expect(screener.tally.countermeasures[type].screened).toBe(0);
  },
);

test("a trial's settings and mistakes never reach production, nor does a trial change one that already learns", () => {
  const hss = (settings) => countermeasure("SourceHostHss", settings, { trial: true });
  for (const settings of [{ processReset: true }, { match: "Nobody" }])
    expect(snapshotOf([hss(settings)])).toEqual(snapshotOf([hss({})]));
  const learning = countermeasure("TimeDistance");
  expect(snapshotOf([learning, hss({})])).toEqual(snapshotOf([learning]));
});

test("a countermeasure on trial makes no two production exceptions overlap", () => {
  const rules = [production, range("a", 0, 9, false), exception("b", ["All"], { imsis: ["262010000000005"] })];
  const counting = countermeasure("AvpCount", { rules: [{ ...ULR, avp: "RAT-Type", max: 1 }] }, { trial: true });
  expect(snapshotOf([...rules, counting])).toEqual(snapshotOf(rules));
  expect(problemsOf([...rules, counting], {}, { trial: true }).errors).toEqual([]);
});

test("a trial hides no warning about production from status, and none is told twice", async () => {
  const toldOf = async (extra) => [...(await makePlan(siteOf(extra), 0)).problems.values()].flat().map(describeProblem);
  expect(await toldOf([onTrial()])).toEqual([expect.stringContaining("nothing is screened")]);

  const harsh = countermeasure("SourceHostHss", { match: "Host" });
  const mended = countermeasure("SourceHostHss", { match: "Realm" }, { trial: true }, "mended");
  expect(await toldOf([harsh])).toContainEqual(expect.stringContaining("set match: Realm"));
  expect((await toldOf([harsh, mended])).sort()).toEqual((await toldOf([harsh])).sort());

  const invalid = await toldOf([production, onTrial({ peerSet: "nobody" })]);
  expect(invalid).toEqual([expect.stringContaining("spec.peerSet: there is no PeerSet")]);
});
