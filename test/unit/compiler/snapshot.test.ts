import fc from "fast-check";
import { expect, test } from "vitest";
import { starterResources } from "../../../cli/starter/site.ts";
import { forEachImsiRange } from "../../../engine/snapshot/imsi-ranges.ts";
import { snapshotSchema } from "../../../engine/snapshot/schema.ts";
import { compile } from "../../../operator/compiler/compile.ts";
import { emptyPolicy } from "../../../operator/compiler/translate.ts";
import { underSwitches, withScreening } from "../../../operator/compiler/version.ts";
import { exception, peer, resource, siteOf, snapshotOf } from "../../support/site.ts";

const STARTER = starterResources({ plmns: ["26201"], partners: ["20801", "50501"] });
const stored = (snapshot) => snapshotSchema.parse(JSON.parse(JSON.stringify(snapshot)));

test("the order of resources changes nothing", () => {
  const expected = JSON.stringify(compile(STARTER).snapshot);
  const shuffled = fc.shuffledSubarray(STARTER, { minLength: STARTER.length });
  fc.assert(
    fc.property(shuffled, (resources) => JSON.stringify(compile(resources).snapshot) === expected),
    { seed: 1, numRuns: 20 },
  );
});

test("the version follows what engines run, and not what Kubernetes adds, nulls, or suspend", () => {
  const { version } = snapshotOf();
  const listed = siteOf([], { suspend: true, alarms: null }).map((each, at) => ({
    ...each,
    metadata: { ...each.metadata, namespace: "a", generation: at, creationTimestamp: `20${99 - at}`, labels: null },
    status: { observedGeneration: 1 },
  }));
  expect(compile(listed).snapshot.version).toBe(version);
  expect(snapshotOf([], { watchdogSeconds: 31 }).version).not.toBe(version);
});

test("an engine reads back the very snapshot, and the empty policy", () => {
  for (const snapshot of [compile(STARTER).snapshot, emptyPolicy()]) expect(stored(snapshot)).toEqual(snapshot);
  expect(emptyPolicy().peers).toEqual([]);
});

test("a stored snapshot under another screening is what the resources would give", () => {
  const [enforcing, detecting] = [snapshotOf(), snapshotOf([], { screening: "DetectOnly" })];
  expect(withScreening(stored(enforcing), "DetectOnly")).toEqual(detecting);
  expect(underSwitches({ snapshot: enforcing }, { screening: "DetectOnly" }).snapshot).toEqual(detecting);
  expect(underSwitches({ snapshot: detecting }, { screening: "Enforce" }).snapshot).toBe(detecting);
});

test("an invalid site still tells its switches and its sets' members", () => {
  const labelled = (name, network) => ({
    ...peer(name, network, name),
    metadata: { name, labels: { a: "1", b: "2" } },
  });
  const extra = [
    labelled("x", "Foreign"),
    labelled("y", "Home"),
    resource("PeerSet", "union", { peers: ["ipx-b", "x", "core"], selector: { matchLabels: { a: "1", b: "2" } } }),
    resource("PeerSet", "half", { selector: { matchLabels: { a: "1", b: "3" } } }),
    resource("PeerSet", "all", { selector: {} }),
  ];
  const { snapshot, controls, members } = compile(
    siteOf(extra, { screening: "Disabled", suspend: true, originRealm: 5 }),
  );
  expect({ snapshot, controls }).toMatchObject({
    snapshot: undefined,
    controls: { screening: "Disabled", suspend: true },
  });
  expect(Object.fromEntries(members)).toEqual({
    "only-a": ["ipx-a"],
    union: ["ipx-b", "x"],
    half: [],
    all: ["ipx-a", "ipx-b", "x"],
  });
});

test("exceptions: false leaves every rule out", () => {
  const rule = exception("x", ["AvpCount"], { plmns: ["20801"] });
  expect([true, false].map((exceptions) => snapshotOf([rule], { exceptions }).exceptions.length)).toEqual([1, 0]);
});

test("1,000 RealmLists and 50,000 IMSI ranges compile whole", () => {
  const lists = Array.from({ length: 1000 }, (_, n) =>
    resource("RealmList", `p${n}`, {
      network: "Foreign",
      peerSet: "only-a",
      realms: [`r${n}`],
      plmns: [`${700_000 + n}`],
    }),
  );
  const imsis = Array.from({ length: 50_000 }, (_, n) => ({ from: `${262019999999990 - 10 * n}` }));
  const snapshot = snapshotOf([...lists, exception("x", ["AvpCount", "TimeDistance"], { imsis })]);
  expect(snapshot.realmLists).toHaveLength(1002);
  const ranges = [];
  forEachImsiRange(snapshot.exceptions[0].imsis, (from, to) => ranges.push({ from, to }));
  expect([ranges.length, ranges[0].from, ranges.at(-1).to]).toEqual([50_000, 262019999500000, 262019999999990]);
});

test("whatever replaces any one value, the result is errors or a snapshot that an engine accepts", () => {
  const pathsIn = (value, at) =>
    typeof value === "object"
      ? [at, ...Object.entries(value).flatMap(([key, each]) => pathsIn(each, [...at, key]))]
      : [at];
  const site = [...STARTER, exception("x", ["AvpCount"], { imsis: [{ from: "262010000000001" }] })];
  const paths = [
    ...new Map(
      pathsIn(site, [])
        .slice(1)
        .map((at) => [[at[0], ...at.slice(1).filter(isNaN)].join(), at]),
    ).values(),
  ];
  const mutation = fc.property(fc.constantFrom(...paths), fc.jsonValue({ maxDepth: 2 }), (at, value) => {
    const mutated = structuredClone(site);
    at.slice(0, -1).reduce((parent, key) => parent[key], mutated)[at.at(-1)] = value;
    const { snapshot, problems } = compile(mutated);
    expect(problems.some(({ severity }) => severity === "error")).toBe(snapshot === undefined);
    expect(snapshot && stored(snapshot).version).toBe(snapshot?.version);
  });
  fc.assert(mutation, { seed: 2, numRuns: 200 });
});
