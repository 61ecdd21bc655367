// usage: npm run bench [-- PART...]
import { execFileSync, execSync, spawnSync } from "node:child_process";
import os from "node:os";
import { COMPONENTS } from "../test/support/components.ts";
import { capture } from "./capture.ts";
import { checks } from "./checks.ts";
import { distance } from "./distance.ts";
import { rejection, scale, start, swap } from "./engine.ts";
import { hiding } from "./hiding.ts";
import { partnerImport } from "./import.ts";
import { latency, peers } from "./light.ts";
import type { Row } from "./measure.ts";
import { memory } from "./memory.ts";
import { partners } from "./partners.ts";
import { profile } from "./profile.ts";
import { GO_RELAY } from "./relays.ts";
import { release, releaseHiding } from "./release.ts";
import { report } from "./report.ts";
import { soak } from "./soak.ts";
import { cluster, init, sentinel, throughput, tls } from "./throughput.ts";

const USUAL = {
  peers,
  latency,
  profile,
  throughput,
  init,
  tls,
  sentinel,
  cluster,
  distance,
  release,
  "release-hiding": releaseHiding,
  rejection,
  hiding,
  scale,
  partners,
  memory,
  swap,
  start,
  capture,
  report,
  import: partnerImport,
};
const PARTS = new Map<string, () => Promise<Row[]>>(Object.entries({ ...USUAL, checks, soak }));
const PACKAGES = {
  freeDiameterd: "freediameterd",
  "redis-server": "redis-server",
  tshark: "tshark",
  ip: "iproute2",
  openssl: "openssl",
  gcc: "gcc",
  go: "golang-go",
};

function fail(message: string): never {
  console.error(message);
  process.exit(2);
}

/** freeDiameter binds every address and needs one besides loopback, so everything runs in a network namespace. */
function rerunInNamespace(): never {
  const missing = Object.entries(PACKAGES).filter(
    ([command]) => spawnSync("sh", ["-c", `command -v ${command}`]).status !== 0,
  );
  if (missing.length > 0)
    fail(`The benchmark needs: sudo apt-get install ${missing.map(([, name]) => name).join(" ")}`);
  // The namespace has no way out.
  if (parts.includes(peers)) execFileSync("go", ["-C", GO_RELAY, "mod", "download"], { stdio: "inherit" });
  if (parts.includes(release) || parts.includes(releaseHiding))
    execSync(COMPONENTS.released.install, { stdio: ["ignore", process.stderr, process.stderr] });
  const self = [process.execPath, ...process.execArgv, ...process.argv.slice(1)];
  const env = { ...process.env, BENCH_IN_NAMESPACE: "true" };
  process.exit(
    spawnSync("unshare", [process.getuid?.() === 0 ? "-n" : "-rn", ...self], { stdio: "inherit", env }).status ?? 1,
  );
}

const parts = (process.argv.length > 2 ? process.argv.slice(2) : Object.keys(USUAL)).map(
  (name) => PARTS.get(name) ?? fail(`There is no part "${name}". The parts are: ${[...PARTS.keys()].join(", ")}.`),
);
if (process.env["BENCH_IN_NAMESPACE"] === undefined) rerunInNamespace();
execSync("ip link set lo up && ip link add near type veth peer name far && ip address add 192.0.2.1/24 dev near");
execSync("ip link set near up && ip link set far up");

console.log(`${os.availableParallelism()} cores of ${os.cpus()[0]?.model}, Node ${process.version}\n`);
console.log("| What | Figure | Compared |\n|---|---|---|");
for (const part of parts)
  for (const [what, figure, comparison = ""] of await part()) console.log(`| ${what} | ${figure} | ${comparison} |`);
