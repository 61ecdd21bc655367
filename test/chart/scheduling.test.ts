// The real scheduler, on nodes that are only objects.
import { afterAll, beforeAll, expect, test } from "vitest";
import { KUBERNETES, startCluster } from "../support/cluster.ts";
import { goTool } from "../support/components.ts";
import { describeWith } from "../support/needs.ts";
import { start, until } from "../support/process.ts";
import { podOf, render } from "./support/helm.ts";

const ROOM = { cpu: "4", memory: "16Gi", pods: "110" };
const ORDERS = { "Redis first": (pods) => pods.toReversed(), "Redis last": (pods) => pods };

describeWith([...KUBERNETES, "helm", "scheduler"], "a site with the default values", () => {
  const cleanUps = [];
  let cluster, sitePods;
  beforeAll(async () => {
    cluster = await startCluster();
    cleanUps.unshift(cluster.stop);
    const flags = [`--kubeconfig=${cluster.kubeconfig}`, "--secure-port=0", "--leader-elect=false"];
    start(goTool("kube-scheduler"), flags, { cleanUp: (step) => cleanUps.unshift(step) });
    const { all } = await render();
    sitePods = [...all("Deployment"), ...all("StatefulSet")].flatMap((owner) =>
      Array.from({ length: owner.spec.replicas }, (_, n) => podOf(owner, n)),
    );
  });
  afterAll(async () => {
    for (const step of cleanUps) await step();
  });

  /** Gives the number of each pod's node. All nodes but the first are half full, which draws every pod to that one. */
  async function place(zones, pods) {
    const pool = await cluster.createNamespace();
    const inPool = `/api/v1/namespaces/${pool}/pods`;
    const nodes = zones.map((_, n) => `${pool}-${n}`);
    for (const [n, name] of nodes.entries()) {
      const labels = { pool, "kubernetes.io/hostname": name, "topology.kubernetes.io/zone": zones[n] };
      await cluster.request("POST", "/api/v1/nodes", { metadata: { name, labels }, status: { capacity: ROOM } });
      await cluster.request("PATCH", `/api/v1/nodes/${name}`, { spec: { taints: null } });
      const containers = [{ name: "ballast", image: "none", resources: { requests: { cpu: "2", memory: "8Gi" } } }];
      if (n > 0) await cluster.request("POST", inPool, { metadata: { name }, spec: { nodeName: name, containers } });
    }
    async function schedule({ name, labels }, spec) {
      await cluster.request("POST", inPool, { metadata: { name, labels }, spec });
      const nodeOf = async () => (await cluster.request("GET", `${inPool}/${name}`)).spec.nodeName;
      return nodes.indexOf(await until(`${name} to have a node`, nodeOf));
    }
    // Once this has its node, the scheduler has heard of them all.
    const nodeSelector = { "kubernetes.io/hostname": nodes.at(-1) };
    await schedule({ name: "scout" }, { nodeSelector, containers: [{ name: "scout", image: "none" }] });

    const placed = {};
    for (const { metadata, spec } of pods) {
      const { affinity, topologySpreadConstraints } = spec;
      const containers = spec.containers.map(({ name, image, resources }) => ({ name, image, resources }));
      const own = { affinity, topologySpreadConstraints, containers, nodeSelector: { pool } };
      placed[metadata.name.replace("fra-", "")] = await schedule(metadata, own);
    }
    return placed;
  }

  const LAYOUTS = {
    "no zones": [undefined, undefined, undefined],
    "one zone": ["a", "a", "a"],
    "a zone on one node only": ["a", undefined, undefined],
    "three zones": ["a", "b", "c"],
  };
  test.each(Object.keys(LAYOUTS).flatMap((layout) => Object.keys(ORDERS).map((order) => [layout, order])))(
    "loses only one engine or its Redis with any of three nodes: %s, %s",
    async (layout, order) => {
      const placed = await place(LAYOUTS[layout], ORDERS[order](sitePods));
      expect(new Set([placed["engine-0"], placed["engine-1"], placed["redis-0"]]).size).toBe(3);
      expect(placed["operator-0"]).not.toBe(placed["operator-1"]);
    },
  );

  test("has an engine and an operator in each of two zones", async () => {
    const zones = ["a", "a", "a", "b"];
    const placed = await place(zones, sitePods);
    for (const component of ["engine", "operator"])
      expect([0, 1].map((n) => zones[placed[`${component}-${n}`]]).toSorted()).toEqual(["a", "b"]);
  });

  test.each(Object.keys(ORDERS))("has an engine on each of two nodes: %s", async (order) => {
    const placed = await place([undefined, undefined], ORDERS[order](sitePods));
    expect(placed["engine-0"]).not.toBe(placed["engine-1"]);
  });

  test("fits on one node", async () => {
    expect(Object.values(await place([undefined], sitePods))).toEqual([0, 0, 0, 0, 0]);
  });
});
