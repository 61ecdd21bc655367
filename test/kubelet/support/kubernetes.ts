// A whole Kubernetes of one node or several: kubelet, containerd, controllers, kube-proxy, DNS, NetworkPolicies and a load balancer.
//
//   describeWith(KUBELET, "a site", () => {
//     const kubernetes = useKubernetes(); // one for the file
//     test("loses nothing when ...", async () => {
//       const site = await Site.install(kubernetes, "paris", { values, resources, spec }); // see site.ts
//       const traffic = await startTraffic(site); // see traffic.ts
//       await site.kubectl("exec paris-engine-0 -- roamwall --version");
//       await traffic.expectNoLoss();
//     });
//   });
//
// Run it with `npx vitest run --project kubelet FILE`, after `npm run build`. A cluster and a site take about a minute,
// so prefer a test on a site that is there, as in example.test.ts. Long variants go in test/kubelet/slow.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, afterEach, beforeAll, inject } from "vitest";
import { parse } from "yaml";
import { CHART, run } from "../../chart/support/helm.ts";
import { goTool } from "../../support/components.ts";
import { BIN, ROOT, scratchFolder, start } from "../../support/process.ts";
import { REGISTRY } from "./images.ts";

export { KUBELET } from "../../support/components.ts";

const besideThis = (name) => fileURLToPath(new URL(name, import.meta.url));

/** The public images that the chart and the examples name. The base stands in for them. */
const BASE_ALIASES = [parse(fs.readFileSync(`${CHART}/values.yaml`, "utf8")).redis.bundled.image, "busybox:1.37"];

export class Kubernetes {
  #cleanUps = [];
  #connecting = [];
  #agent;
  #enter;
  #env;
  #state;
  /** Takes what is to be undone when the cluster ends. */
  cleanUp = (step) => this.#cleanUps.unshift(step);

  async start({ archives, nodes = 1, oldStatefulSet = false }) {
    const state = (this.#state = scratchFolder(this.cleanUp));
    this.home = path.join(state, "home");
    fs.mkdirSync(path.join(this.home, "bin"), { recursive: true });
    for (const folder of ["charts", "examples"]) fs.symlinkSync(path.join(ROOT, folder), path.join(this.home, folder));
    fs.symlinkSync(BIN, path.join(this.home, "bin/roamwall"));
    this.#env = {
      PATH: [path.join(this.home, "bin"), goTool(""), process.env.PATH].join(":"),
      HOME: this.home,
      KUBECONFIG: path.join(state, "admin.conf"),
      REGISTRY,
      NODES: `${nodes}`,
      BASE_ALIASES: BASE_ALIASES.map((name) => `docker.io/library/${name}`).join(" "),
      OLD_STATEFULSET: oldStatefulSet ? "yes" : "",
    };

    const cluster = spawn(besideThis("cluster/up.sh"), archives, {
      cwd: state,
      env: this.#env,
      stdio: ["pipe", "pipe", "inherit"],
    });
    const ended = once(cluster, "exit");
    this.cleanUp(() => (cluster.stdin.end(), ended));
    const [said] = await Promise.race([once(cluster.stdout, "data"), ended]);
    const read = (name) => fs.readFileSync(path.join(state, name), "utf8").trim();
    if (String(said).trim() !== "up") throw new Error(`the cluster did not start: ${read("boot.log")}`);
    const init = (await run("pgrep", ["--parent", read("unshare.pid")])).trim();
    this.#enter = [`--target=${init}`, "--net", "--mount", "--pid", "--uts", `--wdns=${this.home}`];

    const outside = [
      `--net=/proc/${init}/root/run/netns/outside`,
      process.execPath,
      "--import=tsx",
      besideThis("outside-agent.ts"),
    ];
    this.#agent = start("nsenter", outside, { stdio: ["ignore", "pipe", "pipe", "ipc"], cleanUp: this.cleanUp });
    await once(this.#agent, "message");
    this.#agent.on("message", ({ id, error }, socket) => this.#connecting[id](error, socket));
  }

  async stop() {
    for (const step of this.#cleanUps.splice(0)) await step();
  }

  /** Runs a script beside the control plane, in `home`, with kubectl, helm, kstatus and roamwall. Rejects at its first failure. */
  sh(script, input = "") {
    return run("nsenter", [...this.#enter, "bash", "-euo", "pipefail", "-c", script], { env: this.#env, input });
  }

  /** `what` is cut, power-off or power-on: see cluster/fault.sh. */
  fault(what, node) {
    return this.sh(`cd '${this.#state}'; '${besideThis("cluster/fault.sh")}' ${what} ${node}`);
  }

  /** A socket from outside the cluster. `localAddress` is one of 192.0.2.100 to 102. */
  async connect(options) {
    const socket = await new Promise((resolve, reject) => {
      const id = this.#connecting.push((error, handle) => (error ? reject(new Error(error)) : resolve(handle))) - 1;
      this.#agent.send({ ...options, id });
    });
    this.cleanUp(() => void socket.destroy());
    return socket;
  }
}

/**
 * `images` may add "released". `nodes` is how many there are, from node1 on. With `oldStatefulSet`, that controller is
 * the one of Kubernetes 1.33.
 */
export function useKubernetes({ images = ["base", "today"], ...options } = {}) {
  const kubernetes = new Kubernetes();
  // It may have to wait for another run's cluster to end.
  beforeAll(() => kubernetes.start({ archives: images.map((name) => inject("images")[name]), ...options }), 1_800_000);
  afterEach(async ({ task }) => {
    if (task.result?.state !== "fail") return;
    console.error(
      await kubernetes.sh(
        "kubectl get pods,screeningsites,diameterpeers -A -o wide; kubectl events -A --types=Warning | tail -n 30",
      ),
    );
  });
  afterAll(() => kubernetes.stop());
  return kubernetes;
}
