import { randomBytes } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { createAll, exemptedRanges, partnerLists } from "../../support/cluster-large-site.ts";
import { conditionOf } from "../../support/cluster-site.ts";
import { KUBERNETES } from "../../support/cluster.ts";
import { describeWith } from "../../support/needs.ts";
import { until } from "../../support/process.ts";
import { resource } from "../../support/site.ts";
import { PLMN, air, mmeOf } from "../../support/wire.ts";
import { RULE, SITE, runningSite, verdictOn } from "./support.ts";

describeWith(KUBERNETES, "a large site", () => {
  test("of 1,000 RealmLists and 50,000 ranges is stored, and an edit writes only its own status", async () => {
    const { site, operator, engine, links } = await runningSite();
    const ranges = exemptedRanges(50_000);
    await operator.kill("SIGTERM");
    await createAll(site, [...ranges, ...partnerLists(1000)]);
    await site.startOperator();
    const statusWrites = () => site.cluster.writesBy(site.operatorUser).filter(({ verb }) => verb === "patch");
    const listWrites = () => statusWrites().filter(({ name }) => name.startsWith("partner-")).length;
    await until("status to be under way", listWrites);

    // This one is made while the thousand are being written.
    await site.edit(RULE, { mode: "Detect" });
    await site.reaches(RULE, "Ready", "Programmed");
    expect(await verdictOn(links)).toBe("relayed");
    const isReady = (list) => conditionOf(list, "Ready")?.status === "True";
    const areReady = async () => (await sleep(1000), (await site.get("RealmList")).items.every(isReady));
    await until("every list to be ready", areReady, 200_000);
    await until("the audit log", () => listWrites() >= 1000);
    const before = listWrites();
    await site.edit(RULE, { mode: "Reject" });
    await site.reaches(RULE, "Ready", "Programmed");
    const { items } = await site.get("RealmList");
    expect(items.filter(isReady)).toHaveLength(1002);
    expect(listWrites()).toBe(before);
    // An engine that is slow to take so large a policy is reported, and the lists written by then are written again.
    const wasSlow = (await site.kubectl(["events", "--for", SITE])).includes("EnginesBehind");
    expect(before).toBeLessThanOrEqual(wasSlow ? 1499 : 1000);

    await site.lastOperator.kill();
    await engine.volume.sync();
    await engine.restart();
    const reopened = await engine.connect();
    const exempt = air({ host: mmeOf(PLMN.es), imsi: ranges.at(-1).spec.match.imsis.at(-1).to });
    expect([await verdictOn(reopened), await reopened.a.resultOf(exempt)]).toEqual(["rejected", 2001]);
  });

  test("that does not fit says so, and keeps its last good policy", async () => {
    const { site, links } = await runningSite();
    await site.edit(SITE, { suspend: true });
    await site.reaches(SITE, "Ready", "Programmed");
    const label = () => randomBytes(31).toString("hex");
    const noise = () => Array.from({ length: 3000 }, () => [label(), label(), label(), label()].join("."));
    const lists = ["a", "b", "c"].map((name) => resource("RealmList", name, { network: "Foreign", realms: noise() }));
    await createAll(site, lists);
    await site.edit(RULE, { mode: "Detect" });
    await site.edit(SITE, { suspend: false });
    const stalled = conditionOf(await site.reaches(SITE, "Stalled", "PolicyTooLarge"), "Stalled");
    expect(stalled.message).toMatch(/takes \d{7} bytes compressed, and the limit is 1000000/);
    expect(await verdictOn(links)).toBe("rejected");
  });
});
