import { describe, expect, test } from "vitest";
import { MAX_PROBES_PER_SECOND, Prober } from "../../../engine/probe/prober.ts";
import { Message } from "../../../engine/wire/message.ts";
import { IDR, PROBE, RIR, answering, experimental, lastSeen, servedBy } from "../../support/probed-core.ts";
import { NOW, screening } from "../../support/screening.ts";
import { countermeasure, exception, partner, resource } from "../../support/site.ts";
import { HOME, OURS, PLMN, TGPP, VISITOR, air, answerTo, avp, mmeOf } from "../../support/wire.ts";
import { parse, pur, realmOf, ulr } from "../../support/wire.ts";

const MINUTE = 60_000;
const far = (options) => air({ at: PLMN.au, ...options });

function probing(answers, { probe = PROBE, site, others = [], spec } = {}) {
  const asked = [];
  const prober = new Prober((bytes, timeoutMs, done) => {
    asked.push({ ...parse(bytes), timeoutMs });
    const answer = answering(answers)(parse(bytes));
    done(answer && new Message(answer));
  });
  const lab = screening([countermeasure("TimeDistance", probe ? { probe } : {}, spec), ...others], site, { prober });
  const completes = (bytes, time) =>
    lab.inspect(answerTo(bytes), { direction: "egress", time, request: lab.inspect(bytes, { time }) });
  return { ...lab, asked, completes, probes: prober.tally, commands: () => asked.map(({ command }) => command) };
}

test("a subscriber who was just at home cannot be far away, and one last seen long ago can", () => {
  expect(probing().verdict(far())).toBe("DE to AU takes at least 22 h 57 min; 5 min have passed");
  expect(probing({ mme: lastSeen(23 * 60) }).verdict(far())).toBe("pass");
  expect(probing({ mme: lastSeen(0) }).verdict(air({ at: PLMN.fr }))).toBe("pass");
});

test("the RIR goes to the HSS that is set, and the IDR to the MME that it names", () => {
  const probe = { ...PROBE, destinationHost: `hss2.${HOME}`, timeoutMs: 700 };
  const { verdict, asked } = probing({ hss: servedBy({ host: mmeOf(PLMN.home, 7) }) }, { probe });
  verdict(far());
  expect(asked.map(({ command, text }) => [command, ...[264, 293, 283, 1].map(text)])).toEqual([
    [RIR, PROBE.originHost, `hss2.${HOME}`, HOME, OURS],
    [IDR, PROBE.originHost, mmeOf(PLMN.home, 7), HOME, OURS],
  ]);
  expect(asked[0].timeoutMs).toBe(700);
  expect(asked[1].timeoutMs).toBeLessThan(700);
  expect(asked[0].text(263)).not.toBe(asked[1].text(263));
});

test("the position is stored although the request is refused, and serves until it is older than maxAgeSeconds", () => {
  const { verdict, probes } = probing();
  verdict(far());
  expect([verdict(far(), { time: NOW + 54 * MINUTE }), probes.sent]).toEqual([expect.stringMatching(/59 min have/), 1]);
  expect([verdict(far(), { time: NOW + 56 * MINUTE }), probes.sent]).toEqual([expect.stringMatching(/ 5 min have/), 2]);
});

test("a subscriber registered abroad is not probed, however long ago, until the registration ends", () => {
  const { completes, verdict, probes } = probing({ hss: experimental(4201) });
  const later = { time: NOW + 3000 * MINUTE };
  completes(ulr(), NOW);
  expect([verdict(far(), later), probes.sent]).toEqual(["pass", 1]);
  completes(pur(), later.time);
  expect([verdict(far(), later), probes.sent]).toEqual(["pass", 2]);
});

test("a national registration is not one abroad", () => {
  const { completes, verdict } = probing();
  completes(ulr({ at: "26202" }), NOW);
  expect(verdict(far(), { time: NOW + 3000 * MINUTE })).toMatch(/^DE to AU/);
});

test.each([
  ["without the setting", far(), { probe: null }],
  ["for an inbound roamer", far({ imsi: VISITOR }), {}],
  ["for national roaming", air({ at: "26202" }), {}],
  ["for a PUR", pur({ at: PLMN.au }), {}],
  ["for a doubled User-Name", far({ extra: [avp(1, VISITOR)] }), {}],
  ["for an exempt subscriber", far(), { others: [exception("x", ["TimeDistance"], { imsis: [{ from: OURS }] })] }],
  ["for a request already refused", far({ host: "x.example" }), { others: [countermeasure("OriginHostInRealm")] }],
  ["when TimeDistance is disabled", far(), { spec: { enabled: false } }],
  ["when screening is disabled", far(), { site: { screening: "Disabled" } }],
])("there is no probe %s", (_, request, options) => {
  const { verdict, commands } = probing({}, options);
  verdict(request);
  expect(commands()).toEqual([]);
});

test("a screener with no prober, as in a replay, judges by the record alone", () => {
  expect(screening([countermeasure("TimeDistance", { probe: PROBE })]).verdict(far())).toBe("pass");
});

test.each([
  ["is not attached", { hss: experimental(4201) }, [RIR]],
  ["is unknown to the HSS", { hss: experimental(5001) }, [RIR]],
  ["is unknown to an HSS that says 5030", { hss: [avp(268, 5030)] }, [RIR]],
  ["has a partner's MME under our MME-Realm", { hss: servedBy({ host: mmeOf(PLMN.fr) }) }, [RIR]],
  ["has a stranger's MME under our MME-Realm", { hss: servedBy({ host: mmeOf(PLMN.jp) }) }, [RIR]],
  ["has no serving node", { hss: [avp(268, 2001)] }, [RIR]],
  ["has an MME abroad", { hss: servedBy({ host: mmeOf(PLMN.fr), realm: realmOf(PLMN.fr) }) }, [RIR]],
  ["has an MME abroad, with no MME-Realm", { hss: servedBy({ host: mmeOf(PLMN.fr), realm: null }) }, [RIR]],
  ["has an MME that only looks like ours", { hss: servedBy({ host: `mme.x${HOME}`, realm: null }) }, [RIR]],
  ["is unknown to the MME", { mme: experimental(5001) }, [RIR, IDR]],
  ["has no age of location", { mme: [avp(268, 2001)] }, [RIR, IDR]],
  ["has an age that is no number", { mme: lastSeen("x") }, [RIR, IDR]],
  ["was last seen longer ago than can be said", { mme: lastSeen(0xffff_ffff) }, [RIR, IDR]],
])("a subscriber who %s passes, and that is no failure", (_, answers, sent) => {
  const { verdict, commands, probes } = probing(answers, { site: { onFailure: { probe: "Drop" } } });
  expect([verdict(far()), commands()]).toEqual(["pass", sent]);
  expect(probes).toEqual({ sent: 1, answered: 1, failed: 0, skipped: 0 });
});

test.each([
  ["an MME with no MME-Realm", { hss: servedBy({ realm: null }) }],
  ["an MME with a bare name", { hss: servedBy({ host: "mme01" }) }],
  ["an MME that is named in a network that merged into ours", { hss: servedBy({ host: mmeOf("26203") }) }],
  ["names in upper case", { hss: servedBy({ host: `MME.${HOME.toUpperCase()}`, realm: HOME.toUpperCase() }) }],
  ["an MME after an SGSN", { hss: [avp(2401, [avp(2409, "sgsn", TGPP)], TGPP), ...servedBy({ group: 2406 })] }],
  ["the SGSN side of a combined node", { mme: lastSeen(5, 1601) }],
])("the probe understands %s", (_, answers) => {
  expect(probing(answers).verdict(far())).toMatch(/^DE to AU .* 5 min have passed$/);
});

test("in a site that is at home in two countries, the position is that of the MME", () => {
  const austria = realmOf("23203");
  const others = [resource("RealmList", "austria", { network: "Home", realms: [austria], plmns: ["23203"] })];
  const { verdict } = probing({ hss: servedBy({ host: `mme.${austria}`, realm: austria }) }, { others });
  expect(verdict(far())).toMatch(/^AT to AU/);
});

describe.each([
  ["the location probe got no answer from the HSS", { hss: null }],
  ["the location probe got no answer from the MME", { mme: null }],
  ["the HSS answered the location probe with 3001", { hss: [avp(268, 3001)] }],
  ["the HSS answered the location probe with 5001", { hss: [avp(268, 5001)] }],
  ["the HSS answered the location probe with 5490", { hss: experimental(5490) }],
  ["the MME answered the location probe with no result", { mme: [] }],
])("when %s", (reason, answers) => {
  test.each([
    ["pass", { onFailure: { state: "Drop", check: "Drop" } }],
    ["drop", { onFailure: { probe: "Drop" } }],
    ["pass", { onFailure: { probe: "Drop" }, screening: "DetectOnly" }],
  ])("the action is %s under %j", (action, site) => {
    const { inspect, probes } = probing(answers, { site });
    expect(inspect(far())).toMatchObject({ action, failure: { countermeasure: "TimeDistance", reason } });
    expect(probes).toEqual({ sent: 1, answered: 0, failed: 1, skipped: 0 });
  });
});

test("after a failed probe the positions on record still count", () => {
  const { completes, verdict, probes } = probing({ hss: null });
  completes(ulr(), NOW);
  completes(pur(), NOW);
  expect([verdict(far(), { time: NOW + 120 * MINUTE }), probes.failed]).toEqual([
    expect.stringMatching(/^FR to AU/),
    2,
  ]);
});

test("probes beyond the bound are not sent, and go to onFailure.probe", () => {
  const { inspect, probes } = probing({ hss: experimental(4201) }, { site: { onFailure: { probe: "Drop" } } });
  const actionFor = (n, time) => inspect(far({ imsi: String(Number(OURS) + n) }), { time }).action;
  const actions = Array.from({ length: MAX_PROBES_PER_SECOND + 5 }, (_, n) => actionFor(n, NOW + n));
  expect(actions.indexOf("drop")).toBe(MAX_PROBES_PER_SECOND);
  expect(probes).toMatchObject({ sent: MAX_PROBES_PER_SECOND, skipped: 5 });
  expect(actionFor(999, NOW + 1000)).toBe("pass");
});

test("one partner's flood leaves another its probes, and the HSS gets no more than the bound", () => {
  const options = { site: { onFailure: { probe: "Drop" } }, others: [partner("japan", PLMN.jp)] };
  const { inspect, probes } = probing({ hss: experimental(4201) }, options);
  const actions = new Set();
  for (let ms = 0; ms < 5000; ms++) {
    const imsi = String(Number(OURS) + ms);
    inspect(far({ imsi }), { time: NOW + ms });
    if (ms % 50 === 49) actions.add(inspect(air({ at: PLMN.jp, imsi }), { time: NOW + ms }).action);
  }
  expect([...actions]).toEqual(["pass"]);
  expect(probes.sent).toBeLessThan(5 * MAX_PROBES_PER_SECOND * 1.1);
});
