import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { operatorRules } from "../support/cluster-role.ts";
import { describeWith } from "../support/needs.ts";
import { ROOT, scratchFolder } from "../support/process.ts";
import { CHART, EVERYTHING, MONITORED, helm, objectsIn, podOf, render, selects } from "./support/helm.ts";

const engineOf = (release, name = "fra-engine") => release.get("StatefulSet", name).spec.template.spec.containers[0];

describeWith(["helm"], "the chart's templates", () => {
  test.each([
    ["the default values", {}],
    ["every feature", EVERYTHING],
  ])("pass lint, and render the same every time, with %s", async (_, values) => {
    await helm(["lint", "--strict", CHART], { values });
    const template = () => helm(["template", "fra", CHART], { values });
    expect(await template()).toBe(await template());
  });

  test("carry the package's version", async () => {
    const { version } = JSON.parse(fs.readFileSync(path.join(ROOT, "package.json"), "utf8"));
    expect(engineOf(await render()).image).toBe(`roamwall:${version}`);
  });

  test("give the operator the rights that its own tests run under, and nobody else any", async () => {
    const { all, get, objects } = await render();
    expect(all("Role").map(({ rules }) => rules)).toEqual([operatorRules("fra-redis", "fra-hiding-key")]);
    expect(all("RoleBinding").flatMap(({ subjects }) => subjects.map(({ name }) => name))).toEqual(["fra-operator"]);
    expect(objects.filter(({ kind, metadata }) => metadata.namespace !== "site" || kind === "Secret")).toEqual([]);
    expect(get("ServiceAccount", "fra-engine").automountServiceAccountToken).toBe(false);
    const mine = { redis: { passwordSecret: "mine" }, engine: { hiding: { secretName: "shared" } } };
    expect((await render(mine)).all("Role")[0].rules).toEqual(operatorRules());
  });

  test.each([
    ["", { secretName: "fra-hiding-key", optional: true }, "fra-hiding-key"],
    ["shared", { secretName: "shared", optional: false }, undefined],
  ])("give the engines a hiding key, when its Secret is named '%s'", async (secretName, secret, generated) => {
    const { get } = await render({ engine: { hiding: { secretName } } });
    const [engine, operator] = [get("StatefulSet", "fra-engine"), get("Deployment", "fra-operator")].map(
      ({ spec }) => spec.template.spec,
    );
    const valueOf = ({ containers }, variable) => containers[0].env.find(({ name }) => name === variable)?.value;
    expect(engine.volumes.find(({ name }) => name === "hiding").secret).toMatchObject(secret);
    expect(valueOf(engine, "ROAMWALL_HIDING_KEY_FILE")).toBe("/etc/roamwall/hiding/keys");
    expect(valueOf(operator, "ROAMWALL_HIDING_SECRET")).toBe(generated);
  });

  test("give each engine a Service that selects it alone and keeps source addresses", async () => {
    const perEngine = { "fra-engine-1": { annotations: { pool: "own" }, nodePorts: { tcp: 30_001 } } };
    const service = { annotations: { pool: "all" }, perEngine };
    const { get } = await render({ engine: { replicas: 2, trialReplicas: 1, service } });
    const [engines, trials] = [get("StatefulSet", "fra-engine"), get("StatefulSet", "fra-trial")];
    const pods = [podOf(engines, 0), podOf(engines, 1), podOf(trials, 0)].map(({ metadata }) => metadata);
    const selected = (selector) => pods.filter(({ labels }) => selects(selector, labels)).map(({ name }) => name);
    for (const { name } of pods) {
      const { spec, metadata } = get("Service", name);
      expect([selected(spec.selector), spec.externalTrafficPolicy]).toEqual([[name], "Local"]);
      expect([metadata.annotations.pool, spec.ports[0].nodePort]).toEqual(
        name in perEngine ? ["own", 30_001] : ["all", undefined],
      );
    }
    for (const owner of [engines, get("PodDisruptionBudget", "fra-engine")])
      expect(selected(owner.spec.selector.matchLabels)).toEqual(["fra-engine-0", "fra-engine-1"]);
  });

  test("start engines in parallel, spread them, and leave room for the drain", async () => {
    const release = await render({ engine: { drainSeconds: 100 } });
    const { podManagementPolicy, template, selector } = release.get("StatefulSet", "fra-engine").spec;
    expect(podManagementPolicy).toBe("Parallel");
    expect(template.spec.topologySpreadConstraints.map((each) => each.labelSelector)).toEqual([selector]);
    expect(engineOf(release).args).toContain("--drain-seconds=100");
    expect(template.spec.terminationGracePeriodSeconds).toBe(115);
  });

  test.each([
    [{}, { 3868: "anyone", 9868: "operator test monitoring", 9869: "monitoring", 6379: "engine" }],
    [{ metricsFrom: [] }, { 3868: "anyone", 9868: "operator test", 6379: "engine" }],
  ])("close the admin ports and Redis, with networkPolicy %j", async (networkPolicy, expected) => {
    const { all } = await render({ networkPolicy });
    const who = ({ podSelector, namespaceSelector }) =>
      podSelector?.matchLabels["app.kubernetes.io/component"] ?? Object.values(namespaceSelector.matchLabels);
    const rules = all("NetworkPolicy").flatMap(({ spec }) => spec.ingress ?? []);
    const open = rules.flatMap(({ ports, from = [] }) =>
      ports.map(({ port }) => [port, from.map(who).join(" ") || "anyone"]),
    );
    expect(Object.fromEntries(open)).toEqual(expected);
    for (const { metadata } of [...all("StatefulSet"), ...all("Deployment")].map((each) => podOf(each)))
      expect(
        all("NetworkPolicy").filter(({ spec }) => selects(spec.podSelector.matchLabels, metadata.labels)),
      ).toHaveLength(1);
  });

  test("carry single-homed SCTP through the Service", async () => {
    const release = await render({ engine: { sctp: { enabled: true } } });
    expect(engineOf(release).args).toContain("--listen-sctp=$(POD_IP):3868");
    const sctp = expect.objectContaining({ protocol: "SCTP", port: 3868 });
    expect(release.get("Service", "fra-engine-0").spec.ports).toContainEqual(sctp);
    expect(release.get("NetworkPolicy", "fra-engine").spec.ingress[0].ports).toContainEqual(sctp);
  });

  test("or through one of its own, so that no list has two ports of one number", async () => {
    const perEngine = { "fra-engine-0-sctp": { loadBalancerIP: "203.0.113.20" } };
    const release = await render({ engine: { sctp: { enabled: true, ownService: true }, service: { perEngine } } });
    expect(release.get("Service", "fra-engine-0-sctp").spec).toMatchObject({
      loadBalancerIP: "203.0.113.20",
      selector: release.get("Service", "fra-engine-0").spec.selector,
      ports: [{ protocol: "SCTP", port: 3868, targetPort: 3868 }],
    });
    expect(release.get("Service", "fra-engine-0").spec.ports.map(({ protocol }) => protocol)).toEqual(["TCP"]);
    expect(engineOf(release).ports.map(({ containerPort }) => containerPort)).toEqual([9868, 3868]);
  });

  test("make production engines wait for their peers, unless extraEnv says otherwise", async () => {
    const name = "ROAMWALL_PEER_WAIT_SECONDS";
    const waitOf = (...given) =>
      engineOf(...given)
        .env.filter((each) => each.name === name)
        .map(({ value }) => value);
    const release = await render({ engine: { trialReplicas: 1 } });
    expect([waitOf(release), waitOf(release, "fra-trial")]).toEqual([["90"], ["0"]]);
    expect(waitOf(await render({ engine: { peerWaitSeconds: 0 } }))).toEqual(["0"]);
    expect(waitOf(await render({ engine: { extraEnv: [{ name, value: "5" }] } }))).toEqual(["5"]);
  });

  test("do not start an engine before its policy can be mounted", async () => {
    const { volumes } = (await render()).get("StatefulSet", "fra-engine").spec.template.spec;
    expect(volumes).toContainEqual({ name: "policy", configMap: { name: "roamwall-policy" } });
  });

  test("ask by default for no more than a node of two cores has to spare", async () => {
    const { all } = await render();
    const millicores = [...all("StatefulSet"), ...all("Deployment")].map(
      ({ spec }) => spec.replicas * Number(/^(\d+)m$/.exec(spec.template.spec.containers[0].resources.requests.cpu)[1]),
    );
    expect(millicores.reduce((sum, each) => sum + each)).toBeLessThan(1000);
  });

  test("put multi-homed SCTP on Multus's interfaces, and nothing else there", async () => {
    const { networks } = EVERYTHING.engine.sctp;
    const release = await render({ engine: { sctp: { enabled: true, networks } } });
    const { annotations } = podOf(release.get("StatefulSet", "fra-engine")).metadata;
    expect(JSON.parse(annotations["k8s.v1.cni.cncf.io/networks"])).toEqual(networks);
    expect(engineOf(release).args.filter((arg) => /^--(listen|admin)/.test(arg))).toEqual([
      "--admin=$(POD_IP):9868",
      "--listen=$(POD_IP):3868",
      "--listen-sctp=net1,net2:3868",
    ]);
    expect(release.get("Service", "fra-engine-0").spec.ports.map(({ protocol }) => protocol)).toEqual(["TCP"]);
  });

  test.each(["redis://db:6379", "rediss+sentinel://a,b,c/roamwall", "redis+cluster://a:7000,b:7000"])(
    "leave the bundled Redis out for %s",
    async (url) => {
      const release = await render({ redis: { external: { url } } });
      expect(engineOf(release).args.filter((arg) => arg.startsWith("--redis"))).toEqual([`--redis=${url}`]);
      expect(JSON.stringify(release.objects)).not.toContain("fra-redis");
    },
  );

  test("point the ServiceMonitor at every engine and operator", async () => {
    const { all } = await render(EVERYTHING);
    const [{ selector, endpoints }] = all("ServiceMonitor").map(({ spec }) => spec);
    const [{ key, values }] = selector.matchExpressions;
    const scraped = all("Service").filter(
      ({ metadata: { labels }, spec: { ports } }) =>
        selects(selector.matchLabels, labels) && values.includes(labels[key]) && ports[0].name === endpoints[0].port,
    );
    const pods = [...all("StatefulSet"), ...all("Deployment")].map((each) => podOf(each).metadata);
    expect(pods.filter(({ labels }) => scraped.some(({ spec }) => selects(spec.selector, labels)))).toHaveLength(3);
  });

  test("keep the user's affinity beside their own, unless it says whom to keep away from", async () => {
    const nodeAffinity = { preferredDuringSchedulingIgnoredDuringExecution: [] };
    const podAntiAffinity = { requiredDuringSchedulingIgnoredDuringExecution: [{ topologyKey: "rack" }] };
    const { get } = await render({
      engine: { affinity: { nodeAffinity } },
      operator: { affinity: { podAntiAffinity } },
    });
    expect(Object.keys(podOf(get("StatefulSet", "fra-engine")).spec.affinity)).toEqual([
      "nodeAffinity",
      "podAntiAffinity",
    ]);
    expect(podOf(get("Deployment", "fra-operator")).spec.affinity).toEqual({ podAntiAffinity });
  });

  test("let a drain take one operator at a time", async () => {
    const { get } = await render();
    const { selector } = get("Deployment", "fra-operator").spec;
    expect(get("PodDisruptionBudget", "fra-operator").spec).toMatchObject({ maxUnavailable: 1, selector });
  });

  test("put commonLabels on every object and pod, and on nothing that cannot change", async () => {
    const values = { ...MONITORED, crds: { install: true }, engine: { csv: { enabled: true } } };
    const commonLabels = { team: "core", "app.kubernetes.io/component": "mine" };
    const [plain, labelled] = [await render(values), await render({ ...values, commonLabels })];
    const labelsIn = ({ objects }) =>
      objects
        .flatMap(({ metadata, spec }) => [metadata, spec?.template?.metadata ?? []].flat())
        .map(({ labels }) => labels);
    expect(labelsIn(labelled)).toEqual(labelsIn(plain).map((labels) => ({ ...commonLabels, ...labels })));
    const fixedIn = ({ objects }) => objects.map(({ spec }) => [spec?.selector, spec?.volumeClaimTemplates]);
    expect(fixedIn(labelled)).toEqual(fixedIn(plain));
  });

  test("give the engines' Services labels and both families, and listen on both", async () => {
    const perEngine = { "fra-engine-1": { labels: { pool: "own", "app.kubernetes.io/name": "mine" } } };
    const service = { labels: { pool: "all" }, ipFamilyPolicy: "RequireDualStack", perEngine };
    const release = await render({ engine: { service, sctp: { enabled: true, ownService: true } } });
    const shown = ["0", "1", "0-sctp"]
      .map((name) => release.get("Service", `fra-engine-${name}`))
      .map(({ metadata: { labels }, spec }) => [labels.pool, labels["app.kubernetes.io/name"], spec.ipFamilyPolicy]);
    expect(shown).toEqual([
      ["all", "roamwall", "RequireDualStack"],
      ["own", "roamwall", "RequireDualStack"],
      ["all", "roamwall", undefined],
    ]);
    expect(engineOf(release).args).toContain("--listen=[::]:3868");
  });

  test("mount further volumes in the engine", async () => {
    const mount = { name: "extra", mountPath: "/extra" };
    const engine = { extraVolumes: [{ name: "extra", emptyDir: {} }], extraVolumeMounts: [mount] };
    expect(engineOf(await render({ engine })).volumeMounts).toContainEqual(mount);
  });

  test.each([true, false])("use the service accounts that are named, with create %s", async (create) => {
    const serviceAccount = { create, name: "lead", engineName: "edge", annotations: { role: "signalling" } };
    const { all, get } = await render({ serviceAccount });
    const made = all("ServiceAccount").map(({ metadata }) => `${metadata.name} ${metadata.annotations.role}`);
    expect(made).toEqual(create ? ["lead signalling", "edge signalling"] : []);
    const users = [get("Deployment", "fra-operator"), get("StatefulSet", "fra-engine")].map((each) => podOf(each));
    expect(users.map(({ spec }) => spec.serviceAccountName)).toEqual(["lead", "edge"]);
    expect(get("RoleBinding", "fra-operator").subjects).toMatchObject([{ name: "lead" }]);
  });

  test("add every kind, but no status, to the cluster's roles, unless told not to", async () => {
    const crds = { install: true };
    const { all, get } = await render({ crds });
    const plurals = all("CustomResourceDefinition").map(({ spec }) => spec.names.plural);
    for (const role of ["view", "edit"]) {
      const { metadata, rules } = get("ClusterRole", `roamwall-${role}`);
      expect(metadata.labels[`rbac.authorization.k8s.io/aggregate-to-${role}`]).toBe("true");
      expect([rules[0].resources.toSorted(), rules[0].verbs.includes("patch")]).toEqual([plurals, role === "edit"]);
    }
    const rolesWith = async (rbac) =>
      (await render({ crds, rbac })).objects.flatMap(({ kind }) => /.*Role.*/.exec(kind) ?? []);
    expect(await rolesWith({ aggregate: false })).toEqual(["Role", "RoleBinding"]);
    expect(await rolesWith({ create: false })).toEqual([]);
  });

  test("work as the subchart of their README, with the parent's registry for images that name none", async () => {
    const parent = scratchFolder();
    const [dependencies, values] = fs.readFileSync(path.join(CHART, "README.md"), "utf8").match(/(?<=```yaml\n)[^`]*/g);
    fs.writeFileSync(path.join(parent, "Chart.yaml"), `apiVersion: v2\nname: parent\nversion: 1.0.0\n${dependencies}`);
    fs.writeFileSync(path.join(parent, "values.yaml"), values);
    fs.cpSync(CHART, path.join(parent, "charts/roamwall"), { recursive: true });
    async function imagesWith(roamwall) {
      const objects = objectsIn(await helm(["template", "all", parent], { values: { roamwall } }));
      const pods = objects.flatMap(({ kind, spec }) => (kind === "Pod" ? spec : (spec?.template?.spec ?? [])));
      return new Set(pods.map(({ containers }) => containers[0].image.replace(/:[^/]*$/, "")));
    }
    expect(await imagesWith({})).toEqual(new Set(["registry.example.net/roamwall", "registry.example.net/redis"]));
    expect(await imagesWith({ image: { repository: "own:5000/roamwall" } })).toContain("own:5000/roamwall");
    expect(await imagesWith({ enabled: false })).toEqual(new Set());
  });

  test.each([
    [{ serviceAccount: { name: "one", engineName: "one" } }, "must differ"],
    [{ engine: { service: { ipFamilyPolicy: "Dual" } } }, "ipFamilyPolicy"],
    [{ monitoring: { rules: { runbookUrl: "https://wiki.example/alerts#top" } } }, "runbookUrl"],
    [{ engine: { replcas: 3 } }, "replcas"],
    [{ engine: { drainSeconds: 0 } }, "drainSeconds"],
    [{ engine: { service: { perEngine: { "engine-0": {} } } } }, "the engines are fra-engine-0, fra-engine-1"],
    [{ engine: { sctp: { networks: [{ name: "a", interface: "net1" }] } } }, "needs engine.sctp.enabled"],
    [{ engine: { tls: { caConfigMap: "partners" } } }, "needs engine.tls.secretName"],
    [{ engine: { tls: { port: 3868 } } }, "engine.tls.port cannot be 3868"],
    [{ engine: { sctp: { ...EVERYTHING.engine.sctp, ownService: true } } }, "is for single-homed SCTP"],
    [{ redis: { external: { url: "db:6379" } } }, "url"],
    [{ redis: { external: { url: "redis://:secret@db" } } }, "use redis.external.username and redis.passwordSecret"],
    [{ redis: { external: { username: "me" } } }, "needs redis.external.url"],
    [{ networkPolicy: { metricsFrom: [{}] } }, "metricsFrom"],
    [{ monitoring: { rules: { enabled: true, disabled: ["PeerDown"] } } }, "but the alerts are"],
    [{ fullnameOverride: "4g" }, "with a letter first"],
  ])("refuse %j", async (values, cause) => {
    await expect(render(values)).rejects.toThrow(cause);
  });
});
