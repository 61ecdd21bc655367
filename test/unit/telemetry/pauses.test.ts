import { expect, test } from "vitest";
import { MAX_SPOOLED_BYTES } from "../../../engine/telemetry/spool.ts";
import { scratchFolder } from "../../support/process.ts";
import { countermeasure, partner } from "../../support/site.ts";
import { PLMN, air, avp } from "../../support/wire.ts";
import { FORGED, csvFiles, reporting } from "./reporting.ts";

const OMITTED = "roamwall_log_lines_omitted_total";
const site = { messageLog: { enabled: true }, alarms: { findingsPerSecond: 1_000_000 } };

test("logging pauses above 25000 findings a second, until a whole second has no more", async () => {
  const { telemetry, send, pass, metrics } = await reporting({ site });
  const state = async () => [
    (await metrics()).sum(OMITTED, { reason: "rate" }),
    telemetry.alarms().map((a) => a.alarm),
  ];
  async function second(findings) {
    send(FORGED, findings);
    pass(1);
    return state();
  }
  expect((await second(25_000))[0]).toBe(0);
  expect(await second(25_001)).toEqual([1, expect.arrayContaining(["LogPaused"])]);
  expect(await second(30_000)).toEqual([30_001, expect.arrayContaining(["LogPaused"])]);
  expect(await second(10)).toEqual([30_011, expect.not.arrayContaining(["LogPaused"])]);
  expect((await second(10))[0]).toBe(30_011);
  expect((await metrics()).sum("roamwall_peer_findings_total")).toBe(80_021);
});

test("a stuck output holds a bounded number of findings, keeps room for events, and loses no count", async () => {
  let release;
  const stuck = new Promise((resolve) => (release = resolve));
  let text = "";
  const output = (more) => stuck.then(() => void (text += more));
  const { telemetry, send, pass, metrics } = await reporting({ site, output });
  for (let second = 0; second < 3; second++) {
    send(FORGED, 20_000);
    pass(1);
  }
  telemetry.log.warn({ peer: "ipx-a" }, "link closed");
  expect(telemetry.alarms()).toMatchObject([{ alarm: "LogFailing" }]);

  release();
  await expect.poll(() => text, { timeout: 30_000 }).toContain("link closed");
  expect(text.length).toBeLessThan(MAX_SPOOLED_BYTES + 2000);
  expect(text.match(/"msg":"finding"/g).length + (await metrics()).sum(OMITTED, { reason: "blocked" })).toBe(60_000);
  pass(1);
  expect(telemetry.alarms()).toEqual([]);
});

const withJapan = [countermeasure("OriginHostInRealm"), partner("japan", PLMN.jp)];
const FROM_JAPAN = air({ at: PLMN.jp, host: "mme.japan.example" });

test("one partner's flood, which pauses the logs and fills their queues, hides no finding of another's", async () => {
  const csvDir = scratchFolder();
  const { send, pass, metrics, close } = await reporting({ site, csvDir, resources: withJapan });
  for (const flood of [24_000, 26_000, 26_000]) {
    send(FORGED, flood);
    send(FROM_JAPAN, 10);
    pass(1);
  }
  const counts = await metrics();
  for (const log of ["json", "csv"])
    for (const reason of ["rate", "blocked"]) expect(counts.sum(OMITTED, { log, reason })).toBeGreaterThan(0);
  expect((await close()).findings.filter((each) => each.partner === "japan")).toHaveLength(30);
  expect(
    Object.values(csvFiles(csvDir))
      .join("")
      .match(/,mme\.japan\.example,/g),
  ).toHaveLength(30);
});

test("a line counts once more for each whole KiB, so a sender cannot have 25000 long ones made in a second", async () => {
  const { telemetry, send, pass } = await reporting({ site });
  send(air({ host: "mme.attacker.example", extra: Array.from({ length: 8 }, () => avp(282, "<".repeat(255))) }), 300);
  send(FORGED, 24_000);
  pass(1);
  expect(telemetry.alarms()).toContainEqual(expect.objectContaining({ alarm: "LogPaused" }));
});

test("an output that fails is counted and named", async () => {
  const { telemetry, send, pass, metrics, close } = await reporting({
    output: () => Promise.reject(new Error("EPIPE")),
  });
  send(FORGED, 5);
  await expect.poll(async () => (await metrics()).sum(OMITTED, { reason: "error" }), { timeout: 30_000 }).toBe(5);
  pass(1);
  expect(telemetry.alarms()).toMatchObject([{ alarm: "LogFailing", detail: "EPIPE" }]);
  await close();
});
