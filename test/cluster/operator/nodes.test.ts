// Pods as Kubernetes leaves them on a node that falls silent, and on one that does not.
import { expect, test } from "vitest";
import { conditionOf } from "../../support/cluster-site.ts";
import { KUBERNETES } from "../../support/cluster.ts";
import { describeWith } from "../../support/needs.ts";
import { until } from "../../support/process.ts";
import { RULE, SITE, runningSite, verdictOn } from "./support.ts";

const CURE = "kubectl taint node node2 node.kubernetes.io/out-of-service=nodeshutdown:NoExecute";

/** With no kubelet to end it, a pod that has a node stays when it is deleted. */
const bind = (site, name) =>
  site.core("POST", `pods/${name}/binding`, { metadata: { name }, target: { name: "node2" } });
const report = (site, name, status) => site.core("PATCH", `pods/${name}/status`, { status });
const remove = (site, name) => site.core("DELETE", `pods/${name}?gracePeriodSeconds=0`);
const unready = (reason?) => ({
  conditions: [
    { type: "Ready", status: "False", reason },
    { type: "ContainersReady", status: "True" },
  ],
});
const siteWhen = (site, holds) =>
  until("the site's status", async () => {
    const found = await site.get(SITE);
    return holds(found) && found;
  });

async function siteOfTwo() {
  const running = await runningSite();
  const second = await running.site.startEngine("fw-1", { follows: false });
  await bind(running.site, "fw-1");
  await siteWhen(running.site, ({ status }) => status.programmedEngines === "2/2");
  return { ...running, second };
}

describeWith(KUBERNETES, "an engine whose pod", () => {
  test("is on a silent node holds status back until the pod is gone, and status gives the cure", async () => {
    const { site, second } = await siteOfTwo();
    second.child.kill("SIGSTOP");
    await report(site, "fw-1", unready());
    const { status } = await site.reaches(SITE, "NodeLost", "KubeletSilent");
    expect(conditionOf({ status }, "NodeLost").message).toMatch(/^Node node2 is dead or cut off, with fw-1\./);
    for (const text of [conditionOf({ status }, "NodeLost").message, status.engines[1].error])
      expect(text).toContain(`power it off and then run: ${CURE}`);

    await site.core("DELETE", "pods/fw-1");
    await site.edit(SITE, { screening: "DetectOnly" });
    const behind = await site.reaches(SITE, "Programmed", "EnginesBehind");
    expect(["Ready", "UpToDate"].map((type) => conditionOf(behind, type).status)).toEqual(["False", "False"]);
    expect(behind.status.engines[1].error).toContain(CURE);

    await remove(site, "fw-1");
    expect(conditionOf(await site.reaches(SITE, "Ready", "Programmed"), "NodeLost")).toBeUndefined();
    expect(await site.lastOperator.metric('node_lost{node="node2"}')).toBeUndefined();
  });

  test("is being deleted holds back only a policy that it lacks, until it has that or has ended", async () => {
    const { site, second } = await siteOfTwo();
    const links = await second.connect();
    await site.core("DELETE", "pods/fw-1");
    await site.edit(RULE, { mode: "Detect" });
    await site.reaches(RULE, "Programmed", "Programmed");
    expect(await verdictOn(links)).toBe("relayed");

    await second.kill();
    await until("it to be missed", () => site.lastOperator.child.said().includes("cannot program an engine"));
    // An edit that leaves the policy as it is, so that status is seen to be written afresh.
    await site.edit(SITE, { suspend: true });
    const settled = await site.reaches(SITE, "Ready", "Programmed");
    expect([settled.status.programmedEngines, conditionOf(settled, "NodeLost")]).toEqual(["1/1", undefined]);

    await site.edit(SITE, { screening: "DetectOnly" });
    const { status } = await site.reaches(SITE, "Programmed", "EnginesBehind");
    expect(status.engines[1]).toMatchObject({ name: "fw-1", error: "its pod is stopping" });
    await report(site, "fw-1", { phase: "Succeeded" });
    await site.reaches(SITE, "Ready", "Programmed");
  });

  test("is Pending holds status back once any of its containers runs", async () => {
    const { site } = await runningSite();
    await site.addPod("fw-1");
    const pending = (state) => ({ phase: "Pending", containerStatuses: [{ name: "engine", state }] });
    await report(site, "fw-1", pending({ waiting: { reason: "ImagePullBackOff" } }));
    await site.reaches(SITE, "Ready", "EnginesMissing");
    await report(site, "fw-1", pending({ running: {} }));
    await site.reaches(RULE, "Programmed", "EnginesBehind");
  });
});

describeWith(KUBERNETES, "a silent node", () => {
  test("is named when it has only Redis, but not for a pod that waits for a readiness gate", async () => {
    const { site } = await runningSite();
    const labels = { "app.kubernetes.io/name": "roamwall", "app.kubernetes.io/component": "redis" };
    const spec = { nodeName: "node2", containers: [{ name: "redis", image: "redis" }] };
    for (const [name, reason] of [["gated", "ReadinessGatesNotReady"], ["redis-0"]]) {
      await site.core("POST", "pods", { metadata: { name, labels }, spec });
      await report(site, name, { phase: "Running", ...unready(reason) });
    }
    const found = await site.reaches(SITE, "NodeLost", "KubeletSilent");
    expect(conditionOf(found, "NodeLost").message).toContain("with redis-0. ");
    expect(found.status.programmedEngines).toBe("1/1");
    expect(await site.lastOperator.metric('node_lost{node="node2"}')).toBe(1);
    await until("a warning", async () =>
      (await site.core("GET", "events")).items.some(
        ({ type, message }) => type === "Warning" && message.includes(CURE),
      ),
    );
  });
});
