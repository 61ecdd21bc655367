import { expect, test } from "vitest";
import { Histogram } from "../../../engine/histogram.ts";
import { histogram } from "../../../engine/telemetry/metrics/family.ts";
import { countermeasure, exception, partner, peer } from "../../support/site.ts";
import { PLMN, VISITOR, air } from "../../support/wire.ts";
import { FORGED, reporting } from "./reporting.ts";

const check = countermeasure("OriginHostInRealm");
const of = { countermeasure: "OriginHostInRealm" };

test("each countermeasure's outcomes are counted, and its findings by peer too", async () => {
  const resources = [check, exception("visitors", [of.countermeasure], { imsis: [{ from: VISITOR }] })];
  const { send, metrics } = await reporting({ resources });
  send(air(), 1);
  send(FORGED, 2);
  send(FORGED, 3, { peer: "ipx-b" });
  send(air({ imsi: VISITOR }), 4);
  send(air({ host: null }), 6);
  const { sum } = await metrics();
  expect({
    screened: sum("roamwall_messages_screened_total", of),
    exempted: sum("roamwall_messages_exempted_total", of),
    hits: sum("roamwall_exception_hits_total", { rule: "visitors" }),
    rejected: sum("roamwall_findings_total", { ...of, action: "reject" }),
    dropped: sum("roamwall_findings_total", { ...of, action: "drop" }),
    fromB: sum("roamwall_peer_findings_total", { ...of, peer: "ipx-b", action: "reject" }),
    failed: sum("roamwall_checks_failed_total", of),
  }).toEqual({ screened: 12, exempted: 4, hits: 4, rejected: 5, dropped: 0, fromB: 3, failed: 6 });
});

test("a peer's counts outlive a change of policy, and go with the peer", async () => {
  const { apply, send, metrics } = await reporting({ resources: [check, peer("brief", "Foreign", "brief.example")] });
  send();
  send(FORGED, 1, { peer: "brief" });
  apply([check]);
  const { samples, sum } = await metrics();
  expect(sum("roamwall_peer_findings_total", { peer: "ipx-a" })).toBe(1);
  expect(samples.filter(({ labels }) => labels.peer === "brief")).toEqual([]);
});

test("a partner's counts outlive a change of policy, and go with the partner", async () => {
  const { apply, send, metrics } = await reporting({ resources: [check, partner("brief", PLMN.jp)] });
  send();
  send(air({ at: PLMN.jp, host: "evil.example" }));
  expect((await metrics()).sum("roamwall_partner_findings_total", { partner: "brief" })).toBe(1);
  apply([check]);
  const { samples, sum } = await metrics();
  expect(sum("roamwall_partner_findings_total", { partner: "partners", ...of, action: "reject" })).toBe(1);
  expect(samples.filter(({ labels }) => labels.partner === "brief")).toEqual([]);
});

test("1,000 silent partners have eleven series each, and a name stays inside its label", async () => {
  const many = Array.from({ length: 998 }, (_, n) => partner(`p${n}`, String(600_100 + n)));
  const { metrics } = await reporting({ resources: [check, ...many, partner('a"}\\\n', PLMN.jp)] });
  const samples = (await metrics()).samples.filter(({ labels }) => labels.partner);
  expect(samples).toHaveLength(11_000);
  expect(samples[0].labels.partner).toBe(String.raw`a\"}\\\n`);
});

test("a histogram's buckets add up", () => {
  const waits = new Histogram([0.1, 1]);
  for (const seconds of [0, 0.5, 1, 1.5, 2, 2, 2]) waits.add(seconds);
  const { samples } = histogram("wait_seconds", "", waits);
  expect(samples.map(([labels, value, name]) => [name, labels.le, value])).toEqual([
    ["roamwall_wait_seconds_bucket", 0.1, 1],
    ["roamwall_wait_seconds_bucket", 1, 3],
    ["roamwall_wait_seconds_bucket", "+Inf", 7],
    ["roamwall_wait_seconds_sum", undefined, 9],
    ["roamwall_wait_seconds_count", undefined, 7],
  ]);
});
