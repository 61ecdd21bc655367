import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { KEY, MME, OTHER_KEY, pseudonymOf } from "../../support/hiding.ts";
import { roamwall, scratchFolder } from "../../support/process.ts";
import { answered, conversation, inward, outward } from "../../support/replay.ts";
import { countermeasure, siteFile } from "../../support/site.ts";
import { PLMN, TGPP, avp, clr, idr, ulr, visitorHere } from "../../support/wire.ts";

function saved(name, content) {
  const file = path.join(scratchFolder(), name);
  fs.writeFileSync(file, content);
  return file;
}

/** A visitor registers under one key, and is cancelled under the next. */
const outerSide = () =>
  saved(
    "outer.pcap",
    conversation(
      answered(outward(ulr({ ...visitorHere, host: pseudonymOf(MME) }))),
      answered(inward(clr({ toHost: pseudonymOf(MME, OTHER_KEY) }))),
      3_600_000,
      inward(idr({ toHost: pseudonymOf(MME), extra: [avp(1400, [avp(1424, 0, TGPP)], TGPP)] })),
    ),
  );

test("with the keys, `screen` judges a capture of the outer side by its real names", () => {
  const call = ["screen", outerSide(), "-f", siteFile([countermeasure("SourceHostHss")]), "-o", "json"];
  const lines = (...flags) =>
    roamwall([...call, ...flags])
      .stdout.trim()
      .split("\n")
      .map((line) => JSON.parse(line));
  const [without, turned] = [lines(), lines("--hiding-key-file", saved("keys", `${OTHER_KEY}\n${KEY}\n`))];
  // Only by real names is the CLR seen to end the registration.
  expect([without.at(-1).action, turned.at(-1).action]).toEqual(["pass", "reject"]);
});

test.each([
  ["screen", "-f", "site.yaml"],
  ["learn", "--plmn", PLMN.home],
])("`%s` names a key that is none", (command, flag, value) => {
  const env = { ...process.env, ROAMWALL_HIDING_KEY: "secret" };
  const { status, stderr } = roamwall([command, outerSide(), flag, flag === "-f" ? siteFile() : value], { env });
  expect([status, stderr]).toEqual([
    1,
    expect.stringContaining("key 1 in ROAMWALL_HIDING_KEY is not 32 bytes in base64"),
  ]);
});

test("`learn` takes the key too", () => {
  const env = { ...process.env, ROAMWALL_HIDING_KEY: `${OTHER_KEY},${KEY}` };
  const { status, stdout, stderr } = roamwall(["learn", outerSide(), "--plmn", PLMN.home], { env });
  expect([status, stdout + stderr]).toEqual([0, expect.not.stringContaining(pseudonymOf(MME))]);
  expect(stderr).toMatch(/SourceHostHss/);
});
