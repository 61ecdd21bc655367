// A real Prometheus beside the control plane, with the rules of the site's chart.
import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { CHART, objectsIn } from "../../chart/support/helm.ts";

const ADDRESS = "127.0.0.1:9090";
const DISCOVER_EVERY_MS = 5000;

/** Stands in for the ServiceMonitor: the same pods, with the same labels. */
async function targetsOf(site) {
  const { items } = await site.get("pods -l 'app.kubernetes.io/component in (engine, operator)'");
  return items
    .filter(({ status }) => status.phase === "Running")
    .map(({ metadata: { namespace, name, labels }, spec, status }) => ({
      targets: [`${status.podIP}:${spec.containers[0].ports.find((port) => port.name === "admin").containerPort}`],
      labels: { namespace, pod: name, roamwall_io_trial: labels["roamwall.io/trial"] ?? "" },
    }));
}

/** It runs until the cluster ends. `firing()` resolves to the labels of each alert that fires. */
export async function startPrometheus(site) {
  const { kubernetes, name } = site;
  const save = (file, content) => fs.writeFileSync(path.join(kubernetes.home, file), JSON.stringify(content));
  const rules = "--set monitoring.rules.enabled=true --show-only templates/monitoring.yaml";
  save("rules.json", objectsIn(await kubernetes.sh(`helm template ${name} '${CHART}' -n ${name} ${rules}`))[0].spec);
  save("prometheus.json", {
    global: { scrape_interval: "15s" },
    rule_files: ["rules.json"],
    scrape_configs: [{ job_name: name, file_sd_configs: [{ files: ["targets.json"] }] }],
  });

  let isEnding = false;
  const discovering = (async () => {
    for (; !isEnding; await sleep(DISCOVER_EVERY_MS)) save("targets.json", await targetsOf(site));
  })();
  kubernetes.cleanUp(() => ((isEnding = true), discovering));
  await kubernetes.sh(`prometheus --config.file=prometheus.json --web.listen-address=${ADDRESS} &> prometheus.log &`);

  return {
    async firing() {
      const { data } = JSON.parse(await kubernetes.sh(`busybox wget -qO- http://${ADDRESS}/api/v1/alerts`));
      return data.alerts.filter(({ state }) => state === "firing").map(({ labels }) => labels);
    },
  };
}
