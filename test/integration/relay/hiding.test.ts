// Topology hiding in a running engine: the key, the switch, and what happens on a bad day.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { HSS, KEY, MME, OTHER_KEY, fromMme, hidingOn, inner, leaksIn, pseudonymOf } from "../../support/hiding.ts";
import { expectRefused, expectRelayed, startLab, writeResources } from "../../support/lab.ts";
import { samplesIn } from "../../support/metrics.ts";
import { describeWith } from "../../support/needs.ts";
import { scratchFolder, until } from "../../support/process.ts";
import { patiently, startRedis } from "../../support/redis.ts";
import { REJECTED, countermeasure, siteOf } from "../../support/site.ts";
import { HOME, TGPP, air, answerTo, avp, clr, idr, parse, ulr } from "../../support/wire.ts";

const NO_KEY = { ...process.env, ROAMWALL_HIDING_KEY: "" };
const PATIENT = { answerTimeoutMs: 60_000 };
const siteWith = (topologyHiding) => siteOf([], { topologyHiding });

test("it is turned on, re-keyed and turned off, and every name that was given still reaches its node", async () => {
  const file = path.join(scratchFolder(), "keys");
  fs.writeFileSync(file, KEY);
  const lab = await startLab([], { flags: ["--hiding-key-file", file] });
  const { core, a } = lab;
  const given = [];
  async function attachAndCancel() {
    given.push((await expectRelayed(core, a, ulr(fromMme))).forwarded.text(264));
    for (const toHost of given) expect((await expectRelayed(a, core, clr({ toHost }))).forwarded.text(293)).toBe(MME);
  }

  await attachAndCancel();
  await lab.change(siteWith({ enabled: true }));
  await attachAndCancel();
  fs.writeFileSync(file, "half a key");
  await until("the complaint", () => lab.child.said().includes("hiding keys not reloaded"));
  fs.writeFileSync(file, `${OTHER_KEY}\n${KEY}\n`);
  await until("the new key", async () => (await lab.status()).hidingKeys.length === 2);
  await attachAndCancel();
  await lab.change(siteWith({ enabled: false }));
  await attachAndCancel();
  expect(given).toEqual([MME, pseudonymOf(MME), pseudonymOf(MME, OTHER_KEY), MME]);

  const [metrics, status] = [await lab.metrics(), await lab.status()];
  const { sum } = samplesIn(metrics);
  const kinds = ["pseudonym", "old_key", "real_name"];
  expect(kinds.map((kind) => sum("roamwall_hiding_destinations_total", { kind }))).toEqual([3, 2, 2]);
  expect(status.hidingKeys.map((fingerprint) => sum("roamwall_hiding_key_current", { fingerprint }))).toEqual([1, 0]);
  for (const key of [KEY, OTHER_KEY])
    expect(lab.child.said() + metrics + JSON.stringify(status)).not.toContain(key.slice(0, 12));
});

describeWith(["redis"], "the CLR that a change of name causes", () => {
  test("is answered by whichever engine it reaches, and the visitor stays registered", async () => {
    const flags = patiently((await startRedis()).url);
    const start = (name) => startLab([countermeasure("SourceHostHss")], { ...hidingOn({}, PATIENT), name, flags });
    const [one, two] = await Promise.all(["fw-0", "fw-1"].map(start));
    const cancel = (toHost, type = 0) => clr({ toHost, own: [avp(1420, type, TGPP)] });

    // A visitor who is new here has no old name for their HSS to cancel.
    await expectRelayed(one.core, one.a, ulr(fromMme));
    await expectRelayed(two.a, two.core, cancel(MME));

    // The HSS of one who returns may still have the real name. Its CLR comes before the ULA, and again after it.
    one.a.answer = () => undefined;
    const update = ulr(fromMme);
    const updated = one.core.resultOf(update);
    const forwarded = await one.a.receives(update);
    await expectRefused(two.a, two.core, cancel(MME), 2001);
    one.a.socket.write(answerTo(forwarded));
    expect(await updated).toBe(2001);
    await expectRefused(two.a, two.core, cancel(MME), 2001);
    expect(await two.metrics()).toContain("roamwall_hiding_cancels_absorbed_total 2");

    // The record still has the visitor, and a CLR that the change did not cause is delivered.
    for (const request of [
      idr({ toHost: pseudonymOf(MME) }),
      cancel(inner("mme8")),
      cancel(pseudonymOf(MME)),
      cancel(MME, 2),
    ])
      await expectRelayed(two.a, two.core, request);
  });
});

test("an engine with no key does not start under such a policy, and says why", async () => {
  await expect(startLab([], { ...hidingOn(), env: NO_KEY })).rejects.toThrow(
    "roamwall: topologyHiding is enabled, but the engine has no hiding key: set ROAMWALL_HIDING_KEY",
  );
});

test("one that is running keeps the policy that it has", async () => {
  const lab = await startLab([], { env: NO_KEY });
  const { core, a, file, status } = lab;
  const { policyVersion } = await status();
  writeResources(file, siteWith({ enabled: true }));
  await until("the refusal", async () => (await status()).problems[0]?.includes("has no hiding key"));
  expect((await status()).policyVersion).toBe(policyVersion);
  await expectRelayed(core, a, air(fromMme));
  await lab.change(siteOf([], PATIENT));
  expect((await status()).problems.join()).not.toContain("hiding key");
});

test.each([
  ["a failover", (a) => void a.socket.destroy()],
  ["a retry", (a, request) => answerTo(request, { avps: [avp(268, 3002)], host: a.host })],
])("after %s a request is hidden anew for its peer", async (_, fail) => {
  // The partner is exempt only on ipx-a, where it is expected.
  const { core, a, b } = await startLab([], hidingOn({ exemptRealmLists: ["partners"] }, PATIENT));
  a.answer = (request) => fail(a, request);
  const request = air(fromMme);
  const { forwarded, answer } = await expectRelayed(core, b, request);
  expect([a.received(request).text(264), forwarded.text(264), leaksIn(forwarded.bytes)]).toEqual([
    MME,
    pseudonymOf(MME),
    [],
  ]);
  expect([answer.result, answer.text(263)]).toEqual([2001, parse(request).text(263)]);
});

test("the engine's own answers name what their sender named, and the log has the real name", async () => {
  const site = { answerTimeoutMs: 300, messageLog: { enabled: true } };
  const { core, a, child } = await startLab([countermeasure("DistinctRealms")], hidingOn({}, site));
  const session = `${pseudonymOf(MME)};1`;
  const rejection = await expectRefused(a, core, clr({ session, toHost: pseudonymOf(MME), realm: HOME }), REJECTED);
  core.answer = a.answer = () => undefined;
  const [theirs, ours] = await Promise.all([
    a.ask(clr({ session, toHost: pseudonymOf(MME) })),
    core.ask(air({ ...fromMme, session: `${MME};2` })),
  ]);
  expect([rejection.text(263), theirs.text(263), ours.text(263)]).toEqual([session, session, `${MME};2`]);
  await until("the finding", () => child.said().includes(MME));
  expect(child.said()).not.toContain(pseudonymOf(MME));
});

test("with real names refused, a guess looks like any unknown node, and is still screened", async () => {
  const { core, a } = await startLab([countermeasure("DistinctRealms")], hidingOn({ realNames: "Refuse" }));
  for (const toHost of [MME, core.host, pseudonymOf(MME, OTHER_KEY)])
    await expectRefused(a, core, clr({ toHost }), 3002);
  await expectRefused(a, core, clr({ toHost: MME, realm: HOME }), REJECTED);
  const { answer } = await expectRelayed(a, core, air({ toHost: pseudonymOf(HSS), extra: [avp(282, core.host)] }));
  expect([answer.result, answer.text(264)]).toEqual([2001, pseudonymOf(HSS)]);
});

test("a request of ours that comes back through another engine is a loop", async () => {
  const [one, two] = await Promise.all(["fw-0", "fw-1"].map((name) => startLab([], { ...hidingOn(), name })));
  const { forwarded } = await expectRelayed(one.core, one.a, air(fromMme));
  await expectRefused(two.a, two.core, air({ extra: [avp(282, forwarded.text(282)), avp(282, one.host)] }), 3005);
});
