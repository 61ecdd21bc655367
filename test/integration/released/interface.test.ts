// What was written against a release keeps working: names are only ever added.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { expectRefused, expectRelayed, startLab } from "../../support/lab.ts";
import { samplesIn } from "../../support/metrics.ts";
import { describeWith } from "../../support/needs.ts";
import { scratchFolder } from "../../support/process.ts";
import { releases, today } from "../../support/released.ts";
import { REJECTED, countermeasure } from "../../support/site.ts";
import { air, ulr } from "../../support/wire.ts";

const COMMANDS = [
  "check",
  "engine",
  "operator",
  "screen",
  "learn",
  "selftest",
  "init",
  "subscriber show",
  "subscriber forget",
];

const yamlOf = ({ root }, file) => parse(fs.readFileSync(path.join(root, file), "utf8"));

const keysOf = (value, at = "") =>
  Object.entries(typeof value === "object" ? (value ?? {}) : {}).flatMap(([key, inner]) => {
    const here = `${at}.${Array.isArray(value) ? "[]" : key}`;
    return [here, ...keysOf(inner, here)];
  });

const fieldsOf = ({ properties, items, enum: choices, default: usual }, at = "") => [
  properties ? at : `${at} defaults to ${JSON.stringify(usual)}`,
  ...(choices ?? []).map((choice) => `${at} may be ${choice}`),
  ...Object.entries(properties ?? {}).flatMap(([key, inner]) => fieldsOf(inner, `${at}.${key}`)),
  ...(items ? fieldsOf(items, `${at}[]`) : []),
];

function outputOf(build, ...args) {
  const { status, stdout, stderr } = build.roamwall(args);
  expect(status, stderr + stdout).toBe(0);
  return stdout;
}

function keeps(released) {
  const ofRelease = (file) => path.join(released.root, file);

  /** `namesOf` gives some names of a build, of which today's must have all that the release has. */
  async function expectKept(namesOf) {
    const [before, after] = [await namesOf(released), new Set(await namesOf(today))];
    expect(before.length).toBeGreaterThan(0);
    expect(before.filter((name) => !after.has(name))).toEqual([]);
  }

  test.each(COMMANDS)("flags of %s", (command) =>
    expectKept((build) => outputOf(build, ...command.split(" "), "--help").match(/(?<=^ {2}(-\w, )?)--?[\w-]+/gm)),
  );

  test("fields, choices, defaults, short names and columns", () =>
    expectKept((build) =>
      fs.readdirSync(ofRelease("crds")).flatMap((file) => {
        if (!file.endsWith(".yaml")) return [];
        const { names, versions } = yamlOf(build, `crds/${file}`).spec;
        const { schema, additionalPrinterColumns } = versions.find(({ name }) => name === "v1");
        const labels = [...names.shortNames, ...additionalPrinterColumns.map(({ name }) => name)];
        return [...fieldsOf(schema.openAPIV3Schema, file), ...labels.map((label) => `${file} ${label}`)];
      }),
    ));

  test("chart values and alerts", () =>
    expectKept((build) => [
      ...keysOf(yamlOf(build, "charts/roamwall/values.yaml")),
      ...yamlOf(build, "charts/roamwall/files/alerts.yaml").map(({ alert }) => alert),
    ]));

  test("metrics, labels and status fields", () =>
    expectKept(async ({ bin }) => {
      const { a, core, metrics, status } = await startLab([countermeasure("SourceHostMme")], { bin });
      await expectRefused(a, core, ulr(), REJECTED);
      await expectRelayed(a, core, air());
      const own = samplesIn(await metrics()).samples.filter(({ name }) => name.startsWith("roamwall_"));
      const series = own.flatMap(({ name, labels }) => [
        name,
        ...Object.keys(labels).map((label) => `${name} ${label}`),
      ]);
      return [...series, ...keysOf(await status())];
    }));

  test.each(["check", "selftest"])("fields of %s -o json", (command) =>
    expectKept((build) => keysOf(JSON.parse(outputOf(build, command, "-f", ofRelease("examples/site"), "-o", "json")))),
  );

  test("verdicts on its own capture, under its example site and under its starter site", () => {
    const starter = path.join(scratchFolder(), "site.yaml");
    const written = outputOf(released, "init", "--plmn", "26201", "--partner", "20801");
    fs.writeFileSync(starter, written.replaceAll("mode: Detect", "mode: Reject"));
    for (const site of [ofRelease("examples/site"), starter]) {
      const [before, after] = [released, today].map((build) =>
        outputOf(build, "screen", "-f", site, ofRelease("examples/roaming.pcap"), "-o", "json")
          .trim()
          .split("\n")
          .map((line) => JSON.parse(line))
          .map((line) => ({
            ...line,
            findings: line.findings.map((each) => ({ ...each, reason: expect.any(String) })),
          })),
      );
      expect(before.filter(({ findings }) => findings.length > 0).length).toBeGreaterThan(10);
      expect(after).toMatchObject(before);
    }
  });
}

for (const released of releases) {
  describeWith(["released"], `today's build keeps ${released.name}'s`, () => keeps(released));
}
