import { expect, test } from "vitest";
import { CHART } from "../chart/support/helm.ts";
import { describeWith } from "../support/needs.ts";
import { KUBELET, useKubernetes } from "./support/kubernetes.ts";
import { Site, eventually } from "./support/site.ts";

describeWith(KUBELET, "three nodes with no zone labels", () => {
  // Without the product's image, its pods are placed and never run.
  const kubernetes = useKubernetes({ nodes: 3, images: ["base"] });

  test("keep the engines apart, and the operators, though one node has far more room", async () => {
    const site = new Site(kubernetes, "default");
    for (const { metadata, status } of (await site.get("nodes node2 node3")).items) {
      const half = (resource) => status.allocatable[resource].replace(/\d+/, (amount) => `${amount / 2}`);
      const resources = { requests: { cpu: half("cpu"), memory: half("memory") } };
      const spec = { nodeName: metadata.name, containers: [{ name: "ballast", image: "busybox:1.37", resources }] };
      const ballast = { apiVersion: "v1", kind: "Pod", metadata: { generateName: "ballast-" }, spec };
      await site.kubectl("create -f -", JSON.stringify(ballast));
    }
    await kubernetes.sh(`helm install paris '${CHART}' --set crds.install=false,image.pullPolicy=Never`);

    for (const component of ["engine", "operator"]) {
      const nodes = await eventually(`each ${component} to be placed`, async () => {
        const { items } = await site.get(`pods -l app.kubernetes.io/component=${component}`);
        const placed = items.flatMap(({ spec }) => spec.nodeName ?? []);
        return placed.length === 2 && placed;
      });
      expect(nodes[0], component).not.toBe(nodes[1]);
    }
  });
});
