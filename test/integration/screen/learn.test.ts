import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { roamwall, scratchFolder } from "../../support/process.ts";
import { answered, cer, conversation, inward } from "../../support/replay.ts";
import { manifestText, resource, siteFile } from "../../support/site.ts";
import { HOME, PLMN, air, realmOf } from "../../support/wire.ts";

const input = conversation(
  [cer("dea.ipx.example"), air(), air({ at: PLMN.au, visited: PLMN.fr })].map((each) => answered(inward(each))),
);

test("the proposal passes check, the suspects go to standard error, and a piped capture leaves no copy", () => {
  const folder = scratchFolder();
  const { status, stdout, stderr } = roamwall(["learn", "-", "--plmn", PLMN.home], {
    input,
    env: { ...process.env, TMPDIR: folder },
  });
  expect([status, fs.readdirSync(folder)]).toEqual([0, []]);
  expect(stderr).toContain(`1 AIR from ${realmOf(PLMN.au)} (frame 5)\n    VisitedPlmnMatchesRealm: `);
  expect([stdout.includes(realmOf(PLMN.fr)), stdout.includes(realmOf(PLMN.au))]).toEqual([true, false]);
  expect(roamwall(["check", "-f", "-"], { input: stdout }).status).toBe(0);
});

test("each realm of an operator is counted", () => {
  const realm = realmOf(PLMN.fr).replace("epc", "ims");
  const requests = [cer("dea.ipx.example"), air(), air({ host: `a.${realm}`, realm })];
  const capture = conversation(requests.map((each) => answered(inward(each))));
  expect(roamwall(["learn", "-", "--plmn", PLMN.home], { input: capture }).stderr).toContain("and 2 partner realms");
});

test("the home network may be a PLMN, a 3GPP realm, a site, or its RealmList alone", () => {
  const [capture, list] = ["capture.pcap", "home.yaml"].map((name) => path.join(scratchFolder(), name));
  fs.writeFileSync(capture, input);
  fs.writeFileSync(
    list,
    manifestText([resource("RealmList", "us", { network: "Home", realms: [HOME], plmns: [PLMN.home] })]),
  );
  const ways = [
    ["--plmn", PLMN.home],
    ["--realm", HOME.toUpperCase()],
    ["-f", siteFile()],
    ["-f", list],
  ];
  const proposals = new Set(ways.map((way) => roamwall(["learn", capture, ...way]).stdout));
  expect([...proposals]).toEqual([expect.stringContaining("partner-20801")]);
});

test.each([
  [[], 2, /name the home network/],
  [["--realm", "home.example"], 2, /give --plmn/],
  [["--plmn", "262"], 2, /MCC and then its MNC/],
  [["-f", "nowhere.yaml"], 1, /nowhere.yaml/],
])("learn %j is refused with %i and a cause", (args, expected, cause) => {
  const { status, stdout, stderr } = roamwall(["learn", "-", ...args], { input });
  expect([status, stdout, stderr]).toEqual([expected, "", expect.stringMatching(cause)]);
});
