// The test command: gets what the named suites need (by default, all but the slow one), builds, and runs them.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { COMPONENTS, KUBELET, LTS_NODE } from "./support/components.ts";

const KUBERNETES = ["etcd", "apiserver", "kubectl"];
const OTHER_STACKS = ["freediameter", "erlang", "python", "nextepc", "s6aClient"];
const SUITES = {
  unit: [],
  integration: ["redis", "openssl", "tshark", "freediameter", "namespaces", "chromium", "released"],
  cluster: [...KUBERNETES, "openssl", "redis"],
  chart: [...KUBERNETES, "helm", "promtool", "scheduler", "released"],
  faults: ["redis", "openssl", "tshark", "namespaces", "uml", ...OTHER_STACKS],
  lts: ["lts", "redis", "openssl"],
  kubelet: [...KUBELET, "promtool"],
  slow: [...KUBELET, "oldStatefulSet", "promtool", "uml"],
};
/** These rest on private fields of Node's sockets. */
const AGAIN_ON_LTS = "unit/links integration/links integration/state faults/transport/tls faults/state";

const run = (script) => spawnSync("sh", ["-c", script], { stdio: "inherit" }).status === 0;

function provide(names) {
  const missing = names.filter((name) => !COMPONENTS[name].isHere());
  const packages = missing.flatMap((name) => COMPONENTS[name].packages ?? []).join(" ");
  if (packages && process.getuid() === 0) {
    console.log(`Running as root, so installing Debian packages: ${packages}`);
    run(
      `export DEBIAN_FRONTEND=noninteractive; apt-get update -qq && apt-get install -qq --no-install-recommends ${packages}`,
    );
  }
  for (const name of missing.filter((each) => COMPONENTS[each].install)) {
    console.log(`Building ${name} into the cache, once: ${COMPONENTS[name].install}`);
    run(COMPONENTS[name].install);
  }
}

const suites =
  process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SUITES).filter((suite) => suite !== "slow");
const unknown = suites.find((suite) => !(suite in SUITES));
if (unknown) {
  console.error(`There is no suite "${unknown}". The suites are: ${Object.keys(SUITES).join(", ")}.`);
  process.exit(2);
}

// Nothing is built for a suite that this machine cannot run.
const possible = suites.filter((suite) => !SUITES[suite].includes("cgroups") || COMPONENTS.cgroups.isHere());
provide([...new Set(possible.flatMap((suite) => SUITES[suite]))]);
if (!run("npm run --silent build")) process.exit(1);

async function vitest(selection, node = process.execPath) {
  const report = path.join(fs.mkdtempSync(path.join(os.tmpdir(), "roamwall-")), "report.json");
  const reporters = `--reporter default --reporter json --outputFile.json '${report}'`;
  const script = `'${node}' node_modules/vitest/vitest.mjs run ${selection} ${reporters}`;
  const [status] = await once(spawn("sh", ["-c", script], { stdio: "inherit" }), "exit");
  const counts = fs.existsSync(report) ? JSON.parse(fs.readFileSync(report, "utf8")) : {};
  fs.rmSync(path.dirname(report), { recursive: true });
  return { ...counts, isGood: status === 0 };
}

const projects = (names) => names.map((name) => `--project ${name}`).join(" ");

const results = [];

/** Runs those of the suites that were asked for. */
async function runSuites(...names) {
  const asked = names.filter((name) => suites.includes(name));
  if (asked.length > 0) results.push(await (asked.includes("lts") ? onLts() : vitest(projects(asked))));
}

async function onLts() {
  if (COMPONENTS.lts.isHere())
    return vitest(`${projects(["unit", "integration", "faults"])} ${AGAIN_ON_LTS}`, LTS_NODE);
  console.warn(`Skipped the suite "lts", which needs lts: ${COMPONENTS.lts.hint}`);
  return { numPendingTests: 1, isGood: process.env.CI !== "true" };
}

await runSuites("unit", "integration", "chart", "faults");
// The tests on a kubelet mostly wait for pods and peers, which leaves room for others.
await Promise.all([runSuites("kubelet"), runSuites("lts").then(() => runSuites("cluster"))]);
await runSuites("slow");

const total = (kind) => results.reduce((sum, result) => sum + (result[`num${kind}Tests`] ?? 0), 0);
console.log(`${total("Passed")} passed, ${total("Failed")} failed, ${total("Pending")} skipped`);
process.exit(results.every(({ isGood }) => isGood) ? 0 : 1);
