// The GitOps example's first site, with TLS, a trial engine and CSV files, on the example of a replicated Redis.
import fs from "node:fs";
import path from "node:path";
import { beforeAll, expect, test } from "vitest";
import { parse } from "yaml";
import { GITOPS, MONITORED, render, run } from "../chart/support/helm.ts";
import { MME } from "../support/hiding.ts";
import { HOSTILE, expectHarmless } from "../support/hostile.ts";
import { authority } from "../support/interop/authority.ts";
import { HOSTS, expectRefused, expectRelayed } from "../support/lab.ts";
import { samplesIn } from "../support/metrics.ts";
import { describeWith } from "../support/needs.ts";
import { ROOT, scratchFolder } from "../support/process.ts";
import { REJECTED, countermeasure, exception, peer } from "../support/site.ts";
import { HOME, PLMN, air, mmeOf, ulr } from "../support/wire.ts";
import { KUBELET, useKubernetes } from "./support/kubernetes.ts";
import { lackingIn, queriesOf } from "../chart/support/queries.ts";
import { SOURCES, Site, documented, eventually } from "./support/site.ts";
import { startTraffic } from "./support/traffic.ts";
import { startVisitors } from "./support/visitors.ts";

const TLS_PORT = 5868;
const RESOURCES = [
  peer("ipx-a", "Foreign", HOSTS.a, {
    sourceCidrs: [`${SOURCES.a}/32`],
    tls: true,
    routes: [{ realm: "*.3gppnetwork.org" }],
  }),
  countermeasure("OriginHostInRealm"),
  countermeasure("VisitedPlmnMatchesRealm", undefined, { trial: true }),
  exception("test-sims", ["TimeDistance"], { imsis: [{ from: "262019999999999" }] }),
];
const ARCHIVE = {
  apiVersion: "v1",
  kind: "PersistentVolumeClaim",
  metadata: { name: "findings-archive" },
  spec: { accessModes: ["ReadWriteOnce"], resources: { requests: { storage: "1Gi" } } },
};
const valuesIn = (...file) => parse(fs.readFileSync(path.join(...file, "values.yaml"), "utf8"));

describeWith([...KUBELET, "promtool"], "the example site", () => {
  const kubernetes = useKubernetes();
  let site, issuer;
  const overTls = (engine) => ({ port: TLS_PORT, certificate: issuer.issue(HOSTS.a), servername: `${engine}.${HOME}` });

  /** The partner over TLS, and the core over TCP, until the test ends. */
  async function connect(engine, onTestFinished) {
    const address = await site.addressOf(engine);
    const a = await eventually("the partner's link", () => site.open("a", address, overTls(engine)));
    const core = await eventually("the core's link", () => site.open("core", address));
    onTestFinished(() => [a, core].forEach(({ socket }) => socket.destroy()));
    return [a, core];
  }

  beforeAll(async () => {
    issuer = authority(scratchFolder(kubernetes.cleanUp));
    const { cert, key, ca } = issuer.issue(`*.${HOME}`);
    const { engine } = valuesIn(GITOPS, "sites/frankfurt");
    engine.tls.port = TLS_PORT;
    site = await Site.install(kubernetes, "frankfurt", {
      values: { engine, ...valuesIn(ROOT, "examples/redis-sentinel") },
      resources: RESOURCES,
      spec: { messageLog: { enabled: true } },
      async before(empty) {
        await empty.kubectl(
          `create secret generic diameter-tls --from-file={tls.crt=${cert},tls.key=${key},ca.crt=${ca}}`,
        );
        await empty.kubectl("create -f -", JSON.stringify(ARCHIVE));
        await kubernetes.sh(documented("examples/redis-sentinel/redis.yaml"));
      },
    });
    for (const name of [...site.engines, "frankfurt-trial-0"])
      await eventually("Redis", async () => JSON.parse(await site.admin(name, "/status")).state.up);
  });

  test("runs a trial countermeasure on the trial engine alone", async ({ onTestFinished }) => {
    const [trial, production] = [
      await connect("frankfurt-trial-0", onTestFinished),
      await connect("frankfurt-engine-1", onTestFinished),
    ];
    await expectRefused(...trial, air({ visited: PLMN.es }), REJECTED);
    await expectRelayed(...production, air({ visited: PLMN.es }));
  });

  test("has metrics that promtool accepts, with every series that the alerts and the dashboard name", async ({
    onTestFinished,
  }) => {
    const [a, core] = await connect("frankfurt-engine-1", onTestFinished);
    await expectRefused(a, core, air({ host: mmeOf(PLMN.es) }), REJECTED);
    await a.ask(air({ host: null }));
    const ofEngine = () => site.admin("frankfurt-engine-1", "/metrics");
    await eventually("an alarm", async () => samplesIn(await ofEngine()).sum("roamwall_alarm"));
    const [operator] = (await site.get("pods -l app.kubernetes.io/component=operator")).items;
    const pages = [await ofEngine(), await site.admin(operator.metadata.name, "/metrics", 9869)];
    for (const input of pages) await run("promtool", ["check", "metrics"], { input });

    const { samples } = samplesIn(pages.join("\n"));
    const manual = ["monitoring", "alerts", "oracle-dsa"].map((page) =>
      fs.readFileSync(`${ROOT}/docs/${page}.md`, "utf8"),
    );
    const shown = manual
      .join()
      .match(/`\w+( by )?\([^`]*roamwall_[^`]*`/g)
      .map((code) => code.slice(1, -1));
    const queries = [...queriesOf(await render(MONITORED)), ...shown];
    expect(queries.flatMap((query) => lackingIn(samples, query))).toEqual([]);
    expect(lackingIn(samples, 'sum by (a) (roamwall_b + roamwall_link_up{network="c"})')).toHaveLength(3);

    const rules = path.join(scratchFolder(), "queries.yaml");
    const records = queries.map((expr, index) => ({ record: `query${index}`, expr }));
    fs.writeFileSync(rules, JSON.stringify({ groups: [{ name: "queries", rules: records }] }));
    await run("promtool", ["check", "rules", rules]);

    const exposed = [...pages[0].matchAll(/^# TYPE roamwall_(\w+)/gm)].map(([, name]) => name);
    expect(exposed.filter((name) => !manual[0].includes(`\`${name}\``))).toEqual([]);
  });

  test("has its findings archived by the collector after a restart, hostile ones as plain text", async ({
    onTestFinished,
  }) => {
    const [a, core] = await connect("frankfurt-engine-0", onTestFinished);
    // With a longer Session-Id, the request would be too long to be screened.
    for (const text of HOSTILE)
      await expectRefused(a, core, air({ host: text, session: text.slice(0, 9000) }), REJECTED);
    const json = await eventually("the log", async () => {
      const log = await site.kubectl("logs frankfurt-engine-0");
      return log.split('"msg":"finding"').length > HOSTILE.length && log;
    });
    await site.kubectl("delete pod frankfurt-engine-0");
    const archived = () =>
      site.kubectl("exec frankfurt-engine-1 -c collector -- sh -c 'cat /archive/DSAfrankfurt-engine-0_*'");
    expectHarmless({ json, csv: await eventually("the file to be collected", archived) }, HOSTILE.length);
  });

  test("loses nothing when its engines are evicted in turn, with no operator running", async () => {
    const traffic = await startTraffic(site, { carrierOptions: overTls });
    await site.enginesReady();
    await site.kubectl("scale deployment/frankfurt-operator --replicas=0");
    expect(await site.evict()).toBeGreaterThan(0);
    await traffic.awaitRedials(1);
    await traffic.expectNoLoss();
    await site.kubectl("scale deployment/frankfurt-operator --replicas=1");
  });

  test("loses nothing when hiding is turned on and its key is changed, under load", async () => {
    await eventually("the key", async () => {
      const statuses = await Promise.all(site.engines.map((name) => site.admin(name, "/status")));
      return statuses.every((status) => JSON.parse(status).hidingKeys.length === 1);
    });
    const traffic = await startTraffic(site, { carrierOptions: overTls });
    const visitors = startVisitors(traffic);
    await visitors.areKnownBy(1);
    await site.kubectl(`patch screeningsite/lab --type=merge -p '{"spec": {"topologyHiding": {"enabled": true}}}'`);
    await visitors.areKnownBy(2);
    await kubernetes.sh(documented("set_keys"));
    await visitors.areKnownBy(3);

    await traffic.expectNoLoss();
    expect(await visitors.stop()).toEqual({
      names: [MME, expect.stringMatching(/^h1/), expect.stringMatching(/^h1/)],
      lost: [],
    });
    expect([...traffic.cores, ...traffic.carriers].map(({ opened }) => opened)).toEqual([1, 1, 1, 1]);
  });

  test("remembers its roamers when the Redis master is lost with its volume", async ({ onTestFinished }) => {
    const [a, core] = await connect("frankfurt-engine-0", onTestFinished);
    const imsi = "262010000000077";
    for (const request of [air, ulr]) await expectRelayed(a, core, request({ imsi }));
    await expectRefused(a, core, air({ imsi, at: PLMN.au }), REJECTED);
    const redisCli = (pod, line) => site.kubectl(`exec ${pod} -c redis -- redis-cli ${line}`);
    for (const pod of ["redis-1", "redis-2"])
      await eventually(`the record to reach ${pod}`, async () =>
        (await redisCli(pod, `--scan --pattern '*${imsi}'`)).trim(),
      );

    expect(await redisCli("redis-0", "role")).toMatch(/^master/);
    await site.kubectl("delete persistentvolumeclaim/data-redis-0 pod/redis-0 --now");
    await eventually("the lost one to be a replica", async () =>
      /^slave[^]*connected/.test(await redisCli("redis-0", "role")),
    );
    await eventually("Redis", async () => JSON.parse(await site.admin("frankfurt-engine-0", "/status")).state.up);
    await expectRefused(a, core, air({ imsi, at: PLMN.au }), REJECTED);
    await expectRelayed(a, core, ulr({ imsi }));
  });
});
