import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { pcapOf } from "../../../cli/capture/writer.ts";
import { expectRefused, expectRelayed, startLab } from "../../support/lab.ts";
import { describeWith } from "../../support/needs.ts";
import { IDR, PROBE, RIR, answering, experimental, lastSeen, servedBy } from "../../support/probed-core.ts";
import { scratchFolder, until } from "../../support/process.ts";
import { patiently, startRedis } from "../../support/redis.ts";
import { REJECTED, countermeasure } from "../../support/site.ts";
import { HOME, OURS, PLMN, air, answerTo, mmeOf, realmOf, ulr } from "../../support/wire.ts";

async function probingLab({ probe, ...options } = {}) {
  const settings = { probe: { ...PROBE, timeoutMs: 60_000, ...probe } };
  const lab = await startLab([countermeasure("TimeDistance", settings)], options);
  lab.core.answer = answering();
  return { ...lab, probes: () => lab.core.requests.filter(({ command }) => command === RIR || command === IDR) };
}

test("a subscriber's requests wait for one probe, while other subscribers' pass", async () => {
  const { core, a, probes, metrics } = await probingLab();
  core.answer = answering({ hss: null });
  const held = [air({ at: PLMN.au }), ulr({ at: PLMN.au }), air({ at: PLMN.fr })];
  const results = Promise.all(held.map((request) => a.resultOf(request)));
  const rir = await until("the RIR", () => probes()[0]);

  await expectRelayed(a, core, air({ at: "26202", imsi: "262010000000002" }));
  expect(held.filter((request) => core.received(request))).toEqual([]);
  core.socket.write(answerTo(rir, { avps: servedBy() }));

  expect(await results).toEqual([REJECTED, REJECTED, 2001]);
  expect(probes().map(({ command }) => command)).toEqual([RIR, IDR]);
  expect([a.requests, a.strayAnswers]).toEqual([[], []]);
  expect(await metrics()).toMatch(/^roamwall_probes_answered_total 1$/m);
});

test("a silent HSS costs the request under onFailure.probe: Drop, and the next probe is unharmed", async () => {
  const { core, a, probes, metrics } = await probingLab({
    probe: { timeoutMs: 50 },
    site: { onFailure: { probe: "Drop" } },
  });
  core.answer = answering({ hss: null });
  const request = air({ at: PLMN.au });
  a.socket.write(request);
  await until("the probe to fail", async () => /^roamwall_probes_failed_total 1$/m.test(await metrics()));
  core.socket.write(answerTo(probes()[0], { avps: servedBy() }));
  await core.ping();
  await a.ping();
  expect([core.received(request), a.strayAnswers, probes().length]).toEqual([undefined, [], 1]);

  a.socket.write(air({ at: PLMN.au }));
  await until("a second probe", () => probes().length === 2);
});

test("the probe never goes to a Foreign peer, although one has the route", async () => {
  const { core, a, b, probes } = await probingLab({ probe: { destinationRealm: realmOf("26209") } });
  await expectRelayed(a, core, air({ at: PLMN.au }));
  await b.ping();
  expect([a.requests, b.requests, probes()]).toEqual([[], [], []]);
});

describeWith(["redis"], "with Redis", () => {
  test("what one engine's probe found serves the other", async () => {
    const flags = patiently((await startRedis()).url);
    const [one, two] = await Promise.all(["fw-0", "fw-1"].map((name) => probingLab({ name, flags })));
    two.core.answer = answering({ hss: experimental(4201) });
    await expectRefused(one.a, one.core, air({ at: PLMN.au }), REJECTED);
    await expectRefused(two.a, two.core, ulr({ at: PLMN.au }), REJECTED);
    expect(two.probes()).toEqual([]);
  });
});

describeWith(["tshark"], "tshark", () => {
  test("reads the probe as an SLh RIR and an IDR for location without paging, and the answers as we do", async () => {
    const { core, a, probes } = await probingLab();
    await expectRefused(a, core, air({ at: PLMN.au }), REJECTED);
    const [engine, home] = [40001, 3868].map((port, index) => ({ address: `192.0.2.${index + 1}`, port }));
    const messages = probes().flatMap((request) => [
      { time: 1, from: engine, to: home, bytes: request.bytes },
      { time: 1, from: home, to: engine, bytes: answering({ mme: lastSeen(7) })(request) },
    ]);
    const file = path.join(scratchFolder(), "probe.pcap");
    fs.writeFileSync(file, Buffer.concat([...pcapOf(messages)]));
    const said = execFileSync("tshark", ["-r", file, "-O", "diameter"], { encoding: "utf8", stdio: "pipe" });
    const [rir, ria, idr, ida] = said.split(/^Frame \d+:/m).slice(1);
    const topLevel = (frame) =>
      Array.from(frame.matchAll(/^ {4}AVP: ([\w-]+)\(\d+\) l=\d+ f=(...)/gm), (m) => `${m[1]} ${m[2]}`);
    const common = "Session-Id Vendor-Specific-Application-Id Auth-Session-State Origin-Host Origin-Realm".split(" ");
    const mandatory = (...names) => [...common, ...names].map((name) => `${name} -M-`);

    expect(rir).toMatch(
      /Flags: 0xc0, Request, Proxyable[^]*Command Code: .*LCS-Routing-Info[^]*ApplicationId: 3GPP SLh/,
    );
    expect(topLevel(rir)).toEqual(mandatory("Destination-Realm", "User-Name"));
    expect(rir).toContain(`val=${OURS}`);
    expect(ria).toMatch(new RegExp(`Serving-Node[^]*MME-Name.*val=${mmeOf(PLMN.home)}[^]*MME-Realm.*val=${HOME}`));

    expect(idr).toMatch(/Command Code: .*Insert-Subscriber-Data[^]*ApplicationId: 3GPP S6a[^]*NO_STATE_MAINTAINED/);
    const named = mandatory("Destination-Host", "Destination-Realm", "User-Name");
    expect(topLevel(idr)).toEqual([...named, "Subscription-Data VM-", "IDR-Flags VM-"]);
    expect(Array.from(idr.matchAll(/= (.* Request(?:ed)?): Set$/gm), ([, flag]) => flag)).toEqual([
      "EPS Location Information Request",
    ]);
    expect(ida).toMatch(/EPS-Location-Information[^]*MME-Location-Information[^]*Age-Of-Location-Information.*val=7/);
    expect(said).not.toMatch(/Malformed|Unknown/);
  });
});
