// A site under load on three nodes, with Kubernetes' own timing. Each fault strikes the node of an engine and of Redis's master.
import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { beforeAll, expect, test } from "vitest";
import { parse } from "yaml";
import { conditionOf } from "../../support/cluster-site.ts";
import { describeWith } from "../../support/needs.ts";
import { ROOT } from "../../support/process.ts";
import { KUBELET, useKubernetes } from "../support/kubernetes.ts";
import { startPrometheus } from "../support/prometheus.ts";
import { Site, documented, eventually } from "../support/site.ts";
import { startTraffic } from "../support/traffic.ts";

const PAGED_WITHIN_MS = 120_000;
/** With the suite's usual deadline, an engine would wait out much of the fault. */
const VALUES = { operator: { replicas: 2 }, engine: { extraArgs: ["--redis-timeout-ms=2000"] } };
/** A recovery excuses much, so it must end before the next fault. */
const SPEC = { stateRecoverySeconds: 100 };

const BUNDLED = { title: "the bundled Redis", masterOf: () => "frankfurt-redis-0" };
const REPLICATED = {
  title: "the replicated Redis",
  values: parse(fs.readFileSync(`${ROOT}/examples/redis-sentinel/values.yaml`, "utf8")),
  before: ({ kubernetes }) => kubernetes.sh(documented("examples/redis-sentinel/redis.yaml")),
  async masterOf(site) {
    const { items } = await site.get("pods -l app.kubernetes.io/name=redis");
    for (const { metadata } of items.filter(({ status }) => status.phase === "Running"))
      if ((await site.kubectl(`exec ${metadata.name} -c redis -- redis-cli role`)).startsWith("master"))
        return metadata.name;
    throw new Error("no server is the master");
  },
};

for (const redis of [REPLICATED, BUNDLED])
  describeWith([...KUBELET, "promtool"], `three nodes with ${redis.title}`, () => {
    const kubernetes = useKubernetes({ nodes: 3 });
    const nodeOf = async (pod) => (await site.get(`pod/${pod}`)).spec.nodeName;
    const paging = async () => (await prometheus.firing()).filter(({ severity }) => severity === "critical");
    const alertNamed = async (name) => (await prometheus.firing()).find(({ alertname }) => alertname === name);
    let site, prometheus;

    beforeAll(async () => {
      const values = { ...VALUES, ...redis.values };
      site = await Site.install(kubernetes, "frankfurt", { values, spec: SPEC, before: redis.before });
      prometheus = await startPrometheus(site);
    });

    /** Moves an engine to the master's node if none is there, and resolves once the site is whole and under load. */
    async function prepare() {
      await site.waitFor("condition=Ready", "pods -l app.kubernetes.io/component!=engine");
      const master = await redis.masterOf(site);
      const node = await nodeOf(master);
      const there = (await Promise.all(site.engines.map(nodeOf))).indexOf(node);
      const engine = site.engines.at(there);
      if (there < 0) {
        await site.kubectl(`cordon -l kubernetes.io/hostname!=${node}`);
        await site.kubectl(`delete pod ${engine}`);
        await eventually("the engine to move", async () => (await nodeOf(engine)) === node);
        await site.kubectl("uncordon -l kubernetes.io/hostname");
      }
      for (const name of site.engines)
        await eventually("Redis", async () => JSON.parse(await site.admin(name, "/status")).state.up);
      const traffic = await startTraffic(site, { everyMs: 100 });
      await site.waitFor("condition=Available", "screeningsite/lab");
      await eventually("any recovery to end", async () => !(await alertNamed("RoamwallStateLost")));
      await expectWhole(traffic);
      return { master, node, engine, traffic };
    }

    async function expectWhole(traffic) {
      await traffic.awaitRedials(0);
      await eventually("no alert to be critical", async () => (await paging()).length === 0);
      await traffic.forgiveHijacks();
    }

    async function expectPageFor(fault, node) {
      await kubernetes.fault(fault, node);
      const since = Date.now();
      await eventually("a critical alert", async () => (await paging()).length > 0);
      expect(Date.now() - since).toBeLessThan(PAGED_WITHIN_MS);
      expect(await kubernetes.sh(documented("--for=condition=NodeLost"))).toContain(node);
    }

    /** The rest of the runbook, from when the node is off. */
    async function recover(node, traffic) {
      const follow = (phrase) => kubernetes.sh(`NODE=${node}\n${documented(phrase)}`);
      await follow("out-of-service=nodeshutdown");
      await expectWhole(traffic);
      await kubernetes.fault("power-on", node);
      await site.waitFor("condition=Ready", `node/${node}`);
      await follow("out-of-service-");
      await traffic.expectNoLoss();
    }

    if (redis === REPLICATED)
      test("a drain of the master's node hands over first, and loses no write", async () => {
        const { master, node, traffic } = await prepare();
        await kubernetes.sh(`kubectl drain ${node} --delete-emptydir-data --timeout=4m`);
        const successor = await redis.masterOf(site);
        expect(successor).not.toBe(master);
        const log = await site.kubectl(`logs ${successor} -c sentinel`);
        expect(log).toContain("+switch-master");
        expect(log).not.toContain("+odown");

        await site.kubectl(`uncordon ${node}`);
        await traffic.awaitRedials(0);
        await site.enginesReady();
        await expectWhole(traffic);
        for (const engine of site.engines) expect(await site.kubectl(`logs ${engine}`)).not.toContain("StateLost");
        await traffic.expectNoLoss();
      });

    test("a cut node refuses nobody, pages, holds Programmed back, and is cured by the runbook", async () => {
      const { node, engine, traffic } = await prepare();
      await expectPageFor("cut", node);

      // As the eviction would, five minutes later.
      await site.kubectl(`delete pod ${engine} --wait=false`);
      await site.kubectl(`patch screeningsite/lab --type=merge -p '{"spec": {"watchdogSeconds": 20}}'`);
      const programmed = async () => conditionOf(await site.get("screeningsite/lab"), "Programmed");
      const { generation } = (await site.get("screeningsite/lab")).metadata;
      await eventually("the change to be seen", async () => (await programmed()).observedGeneration === generation);
      // Until well after the pod's grace period.
      for (let looks = 0; looks < 15; looks++, await sleep(3000)) expect((await programmed()).status).not.toBe("True");
      expect((await programmed()).message).toContain(engine);
      expect(await traffic.carriers[site.engines.indexOf(engine)].peer.ping()).toMatchObject({ result: 2001 });

      await kubernetes.fault("power-off", node);
      // The bundled Redis was cut off with the engine, which went on storing in it.
      if (redis === REPLICATED) {
        const { engine: name } = await alertNamed("RoamwallStateIncomplete");
        const healthy = site.engines.find((each) => each !== engine);
        await kubernetes.sh(`POD=${healthy} ENGINE=${name}\n${documented('retire "$ENGINE" --lost')}`);
      }
      await recover(node, traffic);
      expect((await programmed()).status).toBe("True");
    });

    test("a dead node refuses nobody, pages, and is cured by the runbook", async () => {
      const { node, traffic } = await prepare();
      await expectPageFor("power-off", node);
      await recover(node, traffic);
    });
  });
