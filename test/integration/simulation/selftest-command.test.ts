import { expect, test } from "vitest";
import { ROOT, roamwall } from "../../support/process.ts";
import { countermeasure, manifestText, resource } from "../../support/site.ts";

const EXAMPLE = `${ROOT}/examples/site`;
const selftest = (args, input?) => roamwall(["selftest", ...args], { input });

test("the example site has no gap, and plays every story", () => {
  const { status, stdout } = selftest(["-f", EXAMPLE, "--strict"]);
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /Attacks: +\d+ stopped, 0 only detected, 0 missed\nJourneys: \d+ passed, 0 flagged, 0 refused\n$/,
  );
  expect(stdout.split("\n").filter((line) => line.length > 100)).toEqual([]);
});

test("what init writes only detects, which fails no run unless it is strict", () => {
  const site = roamwall(["init", "--plmn", "26201", "--partner", "20801", "--partner", "50501"]).stdout;
  const { status, stdout } = selftest(["-f", "-"], site);
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /detected +An IDR that asks which cell a visitor is in\n +→ LocationRequest: set mode: Drop or Reject/,
  );
  expect(stdout).toMatch(/0 stopped, \d+ only detected, 1 missed, 1 not played\n/);
  expect(selftest(["-f", "-", "--strict"], site).status).toBe(1);
});

test("a hijack at home is a gap that --strict fails on, until init writes the probe or the gap is accepted", () => {
  const siteWith = (...flags) =>
    roamwall(["init", "--plmn", "26201", "--partner", "50501", ...flags]).stdout.replaceAll(
      "mode: Detect",
      "mode: Reject",
    );
  const [open, probed] = [siteWith(), siteWith("--probe")];
  expect([open, probed].map((site) => site.includes("There is no probe"))).toEqual([true, false]);
  const { status, stdout } = selftest(["-f", "-", "--strict"], open);
  expect(stdout).toMatch(/missed +Hijacks a subscriber who is at home\n[^]*→ TimeDistance: give it a probe/);
  expect(status).toBe(1);
  expect(selftest(["-f", "-", "--strict", "--accept", "hijack-at-home"], open).status).toBe(0);
  expect(selftest(["-f", "-", "--strict", "--accept", "hijack"], open).status).toBe(2);
  expect(selftest(["-f", "-", "--strict"], probed).status).toBe(0);
});

test("--trial tests the trial policy, and -o json reports it", () => {
  const trial = manifestText([countermeasure("SessionIdFirst", undefined, { trial: true, mode: "Detect" }, "softer")]);
  const outcomeWith = (...flags) =>
    JSON.parse(selftest(["-f", EXAMPLE, "-f", "-", "-o", "json", ...flags], trial).stdout).attacks.find(
      ({ name }) => name === "log-injection",
    );
  expect(outcomeWith().outcome).toBe("stopped");
  expect(outcomeWith("--trial")).toEqual({
    name: "log-injection",
    title: "A Session-Id that forges a line of a log",
    meantFor: "SessionIdFirst",
    category: "0",
    outcome: "detected",
    plays: 12,
    playsWithOutcome: 12,
    partner: "50501",
    realmList: "partner-au",
    organisation: "Example Australia",
    country: "Australia",
    peer: "ipx-b",
    findings: [{ countermeasure: "SessionIdFirst", reason: "Session-Id holds a control character" }],
    remedy: { countermeasure: "SessionIdFirst", change: "set mode: Drop or Reject" },
  });
});

test("an invalid site is status 1 with its problems, and a wrong call is status 2", () => {
  const invalid = selftest(["-f", EXAMPLE, "-f", "-"], manifestText([resource("PeerSet", "x", { peers: ["nobody"] })]));
  expect([invalid.status, invalid.stdout]).toEqual([1, ""]);
  expect(invalid.stderr).toContain("nobody");
  expect(selftest([]).status).toBe(2);
  expect(selftest(["-f", EXAMPLE, "-o", "xml"]).status).toBe(2);
});
