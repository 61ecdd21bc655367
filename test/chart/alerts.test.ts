import fs from "node:fs";
import path from "node:path";
import { beforeAll, expect, test } from "vitest";
import { stringify } from "yaml";
import { describeWith } from "../support/needs.ts";
import { ROOT, scratchFolder } from "../support/process.ts";
import { MONITORED, render, run } from "./support/helm.ts";
import { queriesOf } from "./support/queries.ts";

const HEADINGS = fs.readFileSync(path.join(ROOT, "docs/alerts.md"), "utf8").match(/(?<=^## )Roamwall.*/gm);

const series = (name, labels, values) => ({
  series: `${name}{${Object.entries({ namespace: "site", ...labels })
    .map(([key, value]) => `${key}="${String(value)}"`)
    .join()}}`,
  values,
});
const policy = (screening, values = "1x300") => series("roamwall_policy_info", { pod: "e-0", screening }, values);
const programmed = (values) => series("roamwall_operator_policy_programmed", {}, values);
const link = (pod, values, more = {}) => series("roamwall_link_up", { pod, peer: "ipx-a", ...more }, values);
const alarm = (name, values) => series("roamwall_alarm", { pod: "e-0", alarm: name, countermeasure: "A" }, values);

/** Two engines' findings, which together hold each of `percents` of a ceiling of 100 for three minutes. */
function findings(percents) {
  let total = 0;
  const values = [0, ...percents.flatMap((percent) => [1, 2, 3].map(() => (total += percent * 30)))].join(" ");
  return ["e-0", "e-1"].flatMap((pod) => [
    series("roamwall_findings_total", { pod, countermeasure: "A" }, values),
    series("roamwall_findings_alarm_ceiling", { pod }, "100x80"),
  ]);
}

const outcome = (name, values, partner = "jp") =>
  series("roamwall_partner_outcomes_total", { partner, direction: "ingress", outcome: name }, values);
const failed = (values) => series("roamwall_checks_failed_total", { countermeasure: "A" }, values);
const requests = (values, peer = "ipx-a") => series("roamwall_requests_received_total", { peer }, values);
const behind = (values) => series("roamwall_state_engine_behind", { pod: "e-0", engine: "e-1" }, values);
const lost = (values) => series("roamwall_operator_node_lost", { node: "node2" }, values);
const ofEngine = (name, values, more = {}) => series(name, { pod: "e-1", roamwall_io_trial: false, ...more }, values);
const started = (values, more) => ofEngine("process_start_time_seconds", values, more);
const BUSY_PARTNER = outcome("success", "0+1000x300", "fr");

const rising = (percents, ...expected) => ({
  input: findings(percents),
  firing: Object.fromEntries(
    expected.map((names, step) => [3 * step + 3, names.replace(/\w+/g, (severity) => `FindingRate${severity}`)]),
  ),
});

// A sample a minute. `firing` has, by minute, all the alerts that fire then.
const CASES = {
  "minor fires at 40% and clears at 30%": rising([39, 40, 31, 30, 39], "", "Minor", "Minor", "", ""),
  "major fires at 60% and clears at 50%": rising(
    [59, 60, 51, 50, 59],
    "Minor",
    "Minor Major",
    "Minor Major",
    "Minor",
    "Minor",
  ),
  "critical fires at 80% and clears at 70%": rising(
    [79, 80, 71, 70, 35],
    "Minor Major",
    "Minor Major Critical",
    "Minor Major Critical",
    "Minor Major",
    "Minor",
  ),
  "checks that keep failing": { input: [failed("0 0+10x5 50x5")], firing: { 3: "", 4: "CheckFailed", 8: "" } },
  "a peer with no link": {
    input: [link("e-0", "1 0x9 1"), link("e-1", "1 0x9 1"), link("t-0", "1x11", { roamwall_io_trial: "true" })],
    firing: { 1: "", 2: "PeerDown", 9: "PeerDown", 11: "" },
  },
  "one link of two": { input: [link("e-0", "1x9"), link("e-1", "1 0x9")], firing: { 5: "", 6: "LinkDown" } },
  "a trial engine that no peer uses": {
    input: [link("e-0", "1x9"), link("t-0", "0x9", { roamwall_io_trial: "true" })],
    firing: { 9: "" },
  },
  "open links that fall silent, for as long as they stay so": {
    input: [link("e-0", "1x200"), requests("0+100x30 3000x120 3100+100x48")],
    firing: { 33: "", 35: "NoTraffic", 150: "NoTraffic PeerSilent", 153: "" },
  },
  "one carrier of two that falls silent": {
    input: [link("e-0", "1x60"), requests("0+100x30 3000x30"), requests("0+100x60", "ipx-b")],
    firing: { 38: "", 41: "PeerSilent" },
  },
  "undelivered requests": {
    input: [
      series("roamwall_requests_received_total", {}, "0+1000x30"),
      series("roamwall_error_answers_total", { result_code: 3003 }, "0+500x30"),
      series("roamwall_error_answers_total", { result_code: 3002 }, "0+5x10 100+50x19"),
    ],
    firing: { 10: "", 20: "RequestsRefused" },
  },
  "one small partner begins to fail, and the alert stays until it recovers": {
    input: [BUSY_PARTNER, outcome("success", "0+2x100 200x149 202+2x49"), outcome("refused", "0x100 2+2x149 300x49")],
    firing: { 100: "", 110: "", 115: "PartnerFailing", 250: "PartnerFailing", 260: "" },
  },
  "a partner that has never yet succeeded": {
    input: [outcome("success", "0x200"), outcome("timeout", "0x100 1+1x99")],
    firing: { 103: "", 112: "PartnerFailing" },
  },
  "a partner's odd failure": {
    input: [outcome("success", "0x60"), outcome("error", "0x30 3x29")],
    firing: { 38: "", 44: "" },
  },
  "a partner that has always had many errors, until it has nothing else": {
    input: [outcome("success", "0+11x100 1109+9x49 1550x49"), outcome("error", "0+9x100 911+11x49 1470+20x49")],
    firing: { 130: "", 150: "", 170: "PartnerFailing PartnerDown" },
  },
  "a busy partner that fails wholly, until one request succeeds": {
    input: [outcome("success", "0+60x30 1800x90 1801x9"), outcome("timeout", "0x30 60+60x99")],
    firing: { 31: "", 33: "PartnerDown", 120: "PartnerDown PartnerFailing", 122: "PartnerFailing" },
  },
  "a certificate in its last week": {
    input: [series("roamwall_certificate_expiry_timestamp_seconds", {}, `${7 * 86_400 + 600}x80`)],
    firing: { 69: "", 72: "CertificateExpiring" },
  },
  "Redis away": {
    input: [series("roamwall_state_up", { pod: "e-0" }, "1 0 0 1")],
    firing: { 1: "", 2: "RedisDown", 3: "" },
  },
  "an engine that stores nothing": { input: [behind("0 1 1 0")], firing: { 1: "", 2: "StateIncomplete", 3: "" } },
  "Redis full": {
    input: [series("roamwall_state_operations_total", { operation: "write", result: "failed" }, "0+9x9")],
    firing: { 4: "", 8: "StateWritesFailing" },
  },
  "state lost": { input: [series("roamwall_state_recovering", {}, "0 1 0")], firing: { 0: "", 1: "StateLost", 2: "" } },
  "a Redis that may evict": {
    input: [series("roamwall_state_may_evict", {}, "0 1 0")],
    firing: { 0: "", 1: "RedisMayEvict", 2: "" },
  },
  "a change that is not in force": {
    programmed: "1 0x6 1",
    firing: { 5: "", 6: "PolicyNotProgrammed", 8: "" },
  },
  "no leader": { programmed: "1 stale", firing: { 5: "", 6: "OperatorDown" } },
  "one engine of two, but not one that restarts": {
    input: [
      series("roamwall_operator_engine_available", { engine: "e-0" }, "1 0 0 0 1x9"),
      series("roamwall_operator_engine_available", { engine: "e-1" }, "1x3 0x6 1"),
    ],
    firing: { 8: "", 9: "EngineMissing", 11: "" },
  },
  "an engine that does not answer, but not a trial engine or an operator": {
    input: [
      ofEngine("up", "1 0 0 1x9"),
      ofEngine("up", "0x9", { pod: "t-0", roamwall_io_trial: true }),
      series("up", { pod: "operator" }, "0x9"),
    ],
    firing: { 1: "", 2: "EngineUnreachable", 3: "" },
  },
  "a lost node": { input: [lost("_ 1 1 stale")], firing: { 0: "", 2: "NodeLost", 3: "" } },
  "an engine that keeps restarting": {
    input: [started("0 0 100 100 200 300x30")],
    firing: { 4: "", 5: "EngineRestarting", 20: "" },
  },
  "no engine": { policy: policy("Enforce", "1 stale"), firing: { 1: "", 2: "EnginesDown" } },
  "a site left in DetectOnly": { policy: policy("DetectOnly"), firing: { 59: "", 60: "NotEnforcing" } },
  "lines left out": {
    input: [series("roamwall_log_lines_omitted_total", { pod: "e-0", log: "json", reason: "rate" }, "0 0 7x9")],
    firing: { 1: "", 2: "LogIncomplete", 9: "" },
  },
  "a full disk": { input: [alarm("CsvPaused", "_ 1 stale")], firing: { 0: "", 1: "CsvPaused", 2: "" } },
  "another site's trouble": {
    input: [link("e-0", "0x9", { namespace: "other" }), series("roamwall_state_up", { namespace: "other" }, "0x9")],
    firing: { 9: "" },
  },
};

/** Each is a pod of its own, as a deletion makes it, that lives for `samples`. */
const lives = (count, samples) =>
  Array.from({ length: count }, (_, n) =>
    started(`${"_ ".repeat(n * samples)}${n}x${samples - 1} stale`, { instance: n }),
  );

// A sample every 15 s, as the chart scrapes. Trouble begins just after 10m.
const PAGES = {
  "a dead node": { input: [ofEngine("up", "1x40 1 0x40")], alert: "EngineUnreachable", by: "12m" },
  "a node that Prometheus still reaches": { input: [behind("0x40 0 1x40")], alert: "StateIncomplete", by: "12m" },
  "a dead node that has no engine": { input: [lost("_x45 1x40")], alert: "NodeLost", by: "12m" },
  "a dead Redis": { input: [ofEngine("roamwall_state_up", "1x40 1 0x40")], alert: "RedisDown", by: "12m" },
  "a partner that fails wholly": {
    input: [outcome("success", "0+10x40 400x40"), outcome("error", "0x40 10+10x40")],
    alert: "PartnerDown",
    by: "13m30s",
  },
  "a pod that is deleted every 100 s from the start": { input: lives(9, 7), alert: "EngineRestarting", by: "6m" },
};

// None of these may raise any alert, at any time.
const TRIFLES = {
  "one message to an idle site, which is counted in every way": [
    link("e-0", "1x160"),
    alarm("CheckFailed", "_x40 1x12 stale"),
    outcome("success", "0x160"),
    series("roamwall_findings_alarm_ceiling", {}, "1x160"),
    ...[
      failed,
      requests,
      (values) => outcome("refused", values),
      (values) => series("roamwall_findings_total", { countermeasure: "A" }, values),
      (values) => series("roamwall_error_answers_total", { result_code: 3002 }, values),
    ].map((counter) => counter("0x40 1x120")),
  ],
  "Redis away for 5 s under load": [
    ofEngine("roamwall_state_up", "1x40 0 1x120"),
    behind("0x40 1 1 0x120"),
    alarm("CheckFailed", "_x40 1x12 stale"),
    failed("0x40 2000 5000x120"),
    series("roamwall_state_operations_total", { operation: "write", result: "failed" }, "0x40 2000 5000x120"),
  ],
  "an upgrade and its rollback": [ofEngine("up", "1x20 0 0 1x20 0 0 1x120"), ...lives(3, 22)],
};

function unitTestOf([name, { input = [], firing, ...own }]) {
  const expectations = Object.entries(firing).map(([minute, alerts]) => ({
    expr: 'count by (alertname) (ALERTS{alertstate="firing"})',
    eval_time: `${minute}m`,
    exp_samples: (alerts.match(/\w+/g) ?? []).map((alert) => ({ labels: `{alertname="Roamwall${alert}"}`, value: 1 })),
  }));
  const healthy = [own.policy ?? policy("Enforce"), programmed(own.programmed ?? "1x300")];
  return { name, interval: "1m", input_series: [...healthy, ...input], promql_expr_test: expectations };
}

describeWith(["helm", "promtool"], "the alert rules", () => {
  let release, spec;
  beforeAll(async () => {
    release = await render(MONITORED);
    ({ spec } = release.get("PrometheusRule", "fra-alerts"));
  });

  async function promtool(command, tests = [], evaluation_interval = "1m") {
    const cwd = scratchFolder();
    fs.writeFileSync(path.join(cwd, "rules.yaml"), stringify(spec));
    fs.writeFileSync(
      path.join(cwd, "tests.yaml"),
      stringify({ rule_files: ["rules.yaml"], evaluation_interval, tests }),
    );
    return run("promtool", command, { cwd });
  }

  test("are well formed", async () => {
    expect(await promtool(["check", "rules", "--lint-fatal", "rules.yaml"])).toContain("SUCCESS");
  });

  test("fire and clear as they should", async () => {
    expect(await promtool(["test", "rules", "tests.yaml"], Object.entries(CASES).map(unitTestOf))).toContain("SUCCESS");
  });

  async function expectAnswers(cases) {
    const tests = cases.map(([name, input, ...answers]) => ({
      name,
      interval: "15s",
      input_series: [policy("Enforce"), programmed("1x300"), ...input],
      promql_expr_test: answers.map(([expr, eval_time, value]) => ({
        expr: `sum(${expr}) or vector(0)`,
        eval_time,
        exp_samples: [{ labels: "{}", value }],
      })),
    }));
    expect(await promtool(["test", "rules", "tests.yaml"], tests, "15s")).toContain("SUCCESS");
  }

  test("page in time for what needs a person", () =>
    expectAnswers(
      Object.entries(PAGES).map(([name, { input, alert, by }]) => [
        name,
        input,
        [`ALERTS{alertname="Roamwall${alert}", alertstate="firing", severity="critical"}`, by, 1],
      ]),
    ));

  test("keep quiet about what does not", () =>
    expectAnswers(
      Object.entries(TRIFLES).map((each) => [...each, ['count_over_time(ALERTS{alertstate="firing"}[40m])', "40m", 0]]),
    ));

  test("and the dashboard counts dead engines, with their links, whether or not they have pods", () => {
    const { panels } = JSON.parse(release.get("ConfigMap", "fra-dashboard").data["roamwall.json"]);
    const shown = (time, counts) =>
      Object.entries(counts).map(([title, count]) => [
        panels.find((panel) => panel.title === title).targets[0].expr.replaceAll("$namespace", "site"),
        time,
        count,
      ]);
    const input = Object.entries({ "e-0": "1x8 stale", "e-1": "1x4 stale" }).flatMap(([pod, life]) => [
      series("roamwall_policy_loaded", { pod }, life),
      ...["ipx-a", "core"].map((peer) => link(pod, life, { peer })),
    ]);
    input.push(ofEngine("up", "1x4 0x40"), series("roamwall_operator_engine_available", { engine: "e-0" }, "1x8 0x40"));
    return expectAnswers([
      [
        "one engine dies, and then the other's pod goes",
        input,
        ...shown("1m", { "Engines down": 0, "Links down": 0, Alarms: 0 }),
        ...shown("2m", { "Engines down": 1, "Links down": 2, Alarms: 1 }),
        ...shown("10m", { "Engines down": 2, "Links down": 4, Alarms: 2 }),
      ],
    ]);
  });

  test("each link to their own section of the manual, wherever that is kept", async () => {
    const runbookUrl = "https://git.example/roamwall/alerts.md";
    const { get } = await render({ monitoring: { rules: { enabled: true, runbookUrl } } });
    const anchorOf = (alert) =>
      HEADINGS.find((heading) => heading.split(", ").includes(alert))
        .toLowerCase()
        .replaceAll(", ", "-");
    for (const [base, { groups }] of [
      ["docs/alerts.md", spec],
      [runbookUrl, get("PrometheusRule", "fra-alerts").spec],
    ])
      for (const { alert, annotations } of groups[0].rules)
        expect(annotations.runbook_url).toBe(`${base}#${anchorOf(alert)}`);
  });

  test("and the dashboard and the manual all show the first finding of a partner or a peer, and no old one", async () => {
    const manual = fs
      .readdirSync(path.join(ROOT, "docs"))
      .map((page) => fs.readFileSync(path.join(ROOT, "docs", page), "utf8"));
    const documented = [...manual.join().matchAll(/```promql\n([^`]+)```|`(\w+(?: by )?\([^`]+)`/g)].map(
      ([, block, inline]) => block ?? inline,
    );
    const queries = [...queriesOf(release), ...documented].filter((query) =>
      /(partner|peer)_findings_total/.test(query),
    );
    expect(queries.length).toBeGreaterThanOrEqual(4);
    const labels = { partner: "partner-it", peer: "ipx", countermeasure: "A", action: "reject" };
    const input_series = ["partner", "peer"].map((by) =>
      series(`roamwall_${by}_findings_total`, labels, "_x10 1x1500"),
    );
    const shows = (expr, eval_time, value) => ({
      expr: `sum(${expr}) or vector(0)`,
      eval_time,
      exp_samples: [{ labels: "{}", value }],
    });
    const promql_expr_test = queries.flatMap((query) => [shows(query, "10m30s", 1), shows(query, "25h", 0)]);
    const tests = [{ interval: "1m", input_series, promql_expr_test }];
    expect(await promtool(["test", "rules", "tests.yaml"], tests)).toContain("SUCCESS");
  });

  test("each have a case above, and a section in the manual", () => {
    const names = spec.groups[0].rules.map(({ alert }) => alert).toSorted();
    const tested = Object.values(CASES).flatMap(({ firing }) => Object.values(firing).join(" ").match(/\w+/g) ?? []);
    expect([...new Set(tested)].map((name) => `Roamwall${name}`).toSorted()).toEqual(names);
    expect(HEADINGS.flatMap((heading) => heading.split(", ")).toSorted()).toEqual(names);
  });
});
