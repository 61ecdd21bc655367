import fs from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { KUBERNETES, startCluster } from "../support/cluster.ts";
import { goTool } from "../support/components.ts";
import { describeWith } from "../support/needs.ts";
import { ROOT, until } from "../support/process.ts";
import { firstRelease, lastRelease } from "../support/released.ts";
import { resource } from "../support/site.ts";
import { CHART, helm, run } from "./support/helm.ts";

const chartOf = ({ root }) => path.join(root, "charts/roamwall");
const limit = (commandCode) => ({ applicationId: 16_777_251, commandCode, perSecond: 10 });

describeWith([...KUBERNETES, "helm", "released"], "an upgrade", () => {
  let cluster;
  beforeAll(async () => void (cluster = await startCluster()));
  afterAll(() => cluster?.stop());

  const release = (name, chart, flags = [], values?) =>
    helm(["upgrade", "--install", name, chart, `--namespace=${name}`, ...flags], { cluster, values });

  test("leaves the limits of two field managers whole, when the manual's step is taken before it or after", async () => {
    const namespace = await cluster.createNamespace({ name: "first" });
    await release(namespace, chartOf(firstRelease));
    function apply(name, manager, codes, ...flags) {
      const spec = { type: "MessageRate", ...(codes && { messageRate: { limits: codes.map(limit) } }) };
      const args = ["apply", "--server-side", `--field-manager=${manager}`, `--namespace=${namespace}`, "-f", "-"];
      return cluster.kubectl([...args, ...flags], [resource("SecurityCountermeasure", name, spec)]);
    }
    const url = `/apis/roamwall.io/v1/namespaces/${namespace}/securitycountermeasures`;
    const codesOf = async (name) =>
      (await cluster.request("GET", `${url}/${name}`)).spec.messageRate.limits.map(({ commandCode }) => commandCode);
    async function takeTheStep(name) {
      await apply(name, "git", [316, 318], "--force-conflicts");
      await apply(name, "on-call");
    }

    await until("the kind to be served", () => apply("before", "git", [316]).catch(() => false));
    for (const name of ["after", "never"]) await apply(name, "git", [316]);
    for (const name of ["before", "after", "never"]) await apply(name, "on-call", [318]);
    await takeTheStep("before");

    const [command] = /(?<=```sh\n)[^`]*managedFields[^`]*/.exec(fs.readFileSync(`${ROOT}/docs/install.md`, "utf8"));
    const PATH = `${path.dirname(goTool("kubectl"))}:${process.env.PATH}`;
    const env = { PATH, KUBECONFIG: cluster.kubeconfig, KUBECACHEDIR: path.join(cluster.folder, "kubectl") };
    const shared = "first/after: git on-call\nfirst/before: git\nfirst/never: git on-call\n";
    expect(await run("sh", ["-c", command], { env })).toBe(shared);

    await release(namespace, CHART, ["--reuse-values"]);
    const tryAsBefore = () => apply("never", "git", [316], "--dry-run=server");
    await until("the conflict", () =>
      tryAsBefore().then(
        () => false,
        ({ message }) => message.includes("conflict"),
      ),
    );
    expect(await run("sh", ["-c", command], { env })).toBe(shared);
    await takeTheStep("after");
    for (const name of ["before", "after"]) {
      await apply(name, "git", [316, 318]);
      await apply(name, "on-call");
      expect(await codesOf(name)).toEqual([316, 318]);
    }
    await apply("never", "git", [316], "--force-conflicts");
    expect(await codesOf("never")).toEqual([316]);
  });

  test("from the last release's own values does not restart Redis, and can then take labels and both families", async () => {
    const namespace = await cluster.createNamespace({ name: "last" });
    const get = (kind, name) => cluster.request("GET", `/apis/apps/v1/namespaces/${namespace}/${kind}/last-${name}`);
    const values = { crds: { install: false }, engine: { csv: { enabled: true } } };
    await release(namespace, chartOf(lastRelease), [], values);
    const { spec } = await get("statefulsets", "redis");
    await release(namespace, CHART, ["--reuse-values"]);
    expect((await get("statefulsets", "redis")).spec).toEqual(spec);

    const more = { commonLabels: { team: "core" }, engine: { service: { ipFamilyPolicy: "PreferDualStack" } } };
    await release(namespace, CHART, ["--reuse-values"], more);
    expect((await get("statefulsets", "engine")).spec.template.metadata.labels.team).toBe("core");
    const service = await cluster.request("GET", `/api/v1/namespaces/${namespace}/services/last-engine-0`);
    expect(service.spec.ipFamilyPolicy).toBe("PreferDualStack");
  });
});
