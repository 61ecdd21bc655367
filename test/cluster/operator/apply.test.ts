import { expect, test } from "vitest";
import { ClusterSite, conditionOf } from "../../support/cluster-site.ts";
import { KUBERNETES } from "../../support/cluster.ts";
import { describeWith } from "../../support/needs.ts";
import { freePort, until } from "../../support/process.ts";
import { REJECTED, exception, peer, resource, siteOf, snapshotOf } from "../../support/site.ts";
import { air } from "../../support/wire.ts";
import { RULE, SITE, attack, rule, runningSite, verdictOn } from "./support.ts";

describeWith(KUBERNETES, "kubectl apply", () => {
  test("reaches every engine, and status tells how it stands", async () => {
    const site = await ClusterSite.create();
    const engines = await Promise.all([site.startEngine("fw-0"), site.startEngine("fw-1")]);
    expect(await engines[0].isReady()).toBe(false);
    const operator = await site.startOperator();

    // With no resources yet, the engines get the empty policy.
    for (const engine of engines) await until("the engine to be ready", engine.isReady);
    expect((await engines[0].status()).peers).toEqual([]);

    const extra = [rule(), exception("probes", ["OriginHostInRealm"], { plmns: ["50501"] })];
    await site.rollOut(siteOf(extra));
    const links = await engines[0].connect();
    expect(await verdictOn(links)).toBe("rejected");
    expect(await links.a.resultOf(air())).toBe(2001);
    const oneOpen = await until("one link to show", async () => {
      const { status } = await site.get("DiameterPeer/ipx-a");
      return status.openLinks === "1/2" && status;
    });
    expect(oneOpen.links).toEqual([
      { engine: "fw-0", state: "Open" },
      { engine: "fw-1", state: "Closed" },
    ]);
    expect(await verdictOn(await engines[1].connect())).toBe("rejected");
    await until("both links to show", async () => /ipx-a .* 2\/2 /.test(await site.kubectl(["get", "diameterpeers"])));

    const { version: policyVersion } = snapshotOf(extra);
    const { status } = await site.reaches(SITE, "UpToDate", "RolledOut");
    expect(status).toMatchObject({ observedGeneration: 1, policyVersion, programmedEngines: "2/2" });
    expect(status.engines).toEqual(
      ["fw-0", "fw-1"].map((name) => ({ name, trial: false, ready: true, policyVersion })),
    );
    expect((await site.get("PeerSet/only-a")).status).toMatchObject({ members: ["ipx-a"], memberCount: 1 });
    expect(await site.kubectl(["get", "realmlists"])).toMatch(/home +Home +Germany +True/);
    const { items } = JSON.parse(await site.kubectl(["get", "roamwall", "-o", "json"]));
    expect(new Set(items.map(({ kind }) => kind)).size).toBe(6);
    for (const item of items) {
      const statuses = ["Accepted", "Programmed", "Ready", "Stalled"].map((type) => conditionOf(item, type).status);
      expect(statuses).toEqual(["True", "True", "True", "False"]);
      expect(conditionOf(item, "Reconciling")).toBeUndefined();
    }
    await until("its Event", async () =>
      (await site.kubectl(["events", "--for", SITE])).includes(`Policy ${policyVersion} is in force`),
    );
    expect(await operator.metric("policy_programmed")).toBe(1);
    expect(await operator.metric('engines{state="programmed"}')).toBe(2);
    expect((await operator.get("/readyz")).status).toBe(200);
    expect(site.cluster.writesBy(site.operatorUser).filter(({ code }) => code >= 400)).toEqual([]);
  });

  test("of another mode changes the verdict with no link dropped or message lost, and deleting removes the rule", async () => {
    const { site, engine, links } = await runningSite();
    const results = [];
    let isSending = true;
    const sending = (async () => {
      while (isSending)
        results.push(...(await Promise.all([attack(), attack()].map((each) => links.a.resultOf(each)))));
    })();
    await site.rollOut([rule({ mode: "Detect" })]);
    expect(await verdictOn(links)).toBe("relayed");
    await site.rollOut([rule()]);
    expect(await verdictOn(links)).toBe("rejected");
    await site.kubectl(["delete", RULE]);
    await until("the rule to go", () => results.at(-1) === 2001);
    isSending = false;
    await sending;

    expect(results.filter((result, at) => result !== results[at - 1])).toEqual([REJECTED, 2001, REJECTED, 2001]);
    expect((await engine.status()).peers.find(({ name }) => name === "ipx-a")).toMatchObject({ opened: 1 });
    expect([links.a.closed, links.core.closed]).toEqual([false, false]);
  });

  test("of many resources is one rollout, a label moves a peer into a set, and a failed dial is told", async () => {
    const { site, operator } = await runningSite();
    const rollouts = () => operator.metric('rollouts_total{track="production"}');
    const before = await rollouts();
    const names = Array.from({ length: 20 }, (_, n) => `probe-${n}`);
    const burst = [
      ...names.map((name) => exception(name, ["OriginHostInRealm"], { realms: [`${name}.example`] })),
      resource("PeerSet", "gold", { selector: { matchLabels: { tier: "gold" } } }),
      peer("down", "Foreign", "down.example", { connect: { addresses: ["127.0.0.1"], port: await freePort() } }),
    ];
    // Held still meanwhile, so that a slow machine cannot stretch the burst into two.
    operator.child.kill("SIGSTOP");
    await Promise.all(burst.map((each) => site.call("POST", each.kind, each)));
    operator.child.kill("SIGCONT");
    for (const { kind, metadata } of burst) await site.reaches(`${kind}/${metadata.name}`, "Ready", "Programmed");
    expect(await rollouts()).toBe(before + 1);

    const { message } = conditionOf(await site.reaches("PeerSet/gold", "Accepted", "ValidWithWarnings"), "Accepted");
    expect(message).toMatch(/no /);
    await site.kubectl(["label", "DiameterPeer/ipx-b", "tier=gold"]);
    expect((await site.reaches("PeerSet/gold", "Accepted", "Valid")).status.members).toEqual(["ipx-b"]);

    await site.call("POST", "RealmList", resource("RealmList", "padded", { network: "Foreign", plmns: ["222001"] }));
    const padded = await site.reaches("RealmList/padded", "Accepted", "ValidWithWarnings");
    expect(conditionOf(padded, "Accepted").message).toContain('did you mean "22201"?');

    const lastError = await until(
      "an error",
      async () => (await site.get("DiameterPeer/down")).status.links[0].lastError,
    );
    expect(lastError).toMatch(/refused/i);
  });
});
