// One release of the chart in a restricted namespace of the same name, with the test site's `core` and `ipx-a`.
import { once } from "node:events";
import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import tls from "node:tls";
import { CHART } from "../../chart/support/helm.ts";
import { contentsOf } from "../../support/interop/authority.ts";
import { HOSTS } from "../../support/lab.ts";
import { Peer } from "../../support/peer.ts";
import { ROOT, until } from "../../support/process.ts";
import { countermeasure, peer, siteOf } from "../../support/site.ts";
import { HOME } from "../../support/wire.ts";
import { REGISTRY } from "./images.ts";

export const SOURCES = { core: "192.0.2.100", a: "192.0.2.101", stranger: "192.0.2.102" };

/**
 * Small enough for several sites on two cores. On a busy machine, Redis would miss its usual deadline. The API server's
 * proxy and Prometheus reach the admin ports from the control plane's address.
 */
const TEST_VALUES = JSON.stringify({
  image: { repository: `${REGISTRY}/roamwall` },
  operator: { replicas: 1 },
  engine: { resources: { requests: { cpu: "100m" } }, extraArgs: ["--redis-timeout-ms=30000"] },
  networkPolicy: { metricsFrom: [{ ipBlock: { cidr: "192.0.2.1/32" } }] },
});

/** Like `until`, for what costs a process each time that it is asked. A failure counts as "not yet". */
export async function eventually(what, holds) {
  let last;
  const ask = async () => (await holds().catch((error) => void (last = error))) || sleep(1000);
  return until(what, ask, 240_000).catch((error) => {
    throw new Error(`${error.message}${last ? `: ${last.message}` : ""}`);
  });
}

/** The one `sh` block of the manual that has this phrase, to be run word for word. */
export function documented(phrase) {
  const pages = fs.readdirSync(`${ROOT}/docs`).filter((name) => name.endsWith(".md"));
  const manual = pages.map((name) => fs.readFileSync(`${ROOT}/docs/${name}`, "utf8")).join("\n");
  const blocks = manual.match(/(?<=```sh\n)[^`]*/g).filter((block) => block.includes(phrase));
  if (blocks.length !== 1) throw new Error(`the manual has ${blocks.length} blocks with "${phrase}", and not one`);
  return blocks[0];
}

export class Site {
  constructor(kubernetes, name) {
    Object.assign(this, { kubernetes, name, engines: [0, 1].map((n) => `${name}-engine-${n}`) });
  }

  /** `before` is given the site once it has its namespace. The rest is for `helm` and `apply`. */
  static async install(kubernetes, name, { before, resources, spec, ...release } = {}) {
    const site = new Site(kubernetes, name);
    await kubernetes.sh(`kubectl create namespace ${name}`);
    await site.kubectl(`label namespace ${name} pod-security.kubernetes.io/enforce=restricted`);
    await before?.(site);
    await site.helm("install", release);
    await site.apply(resources, spec);
    return site;
  }

  kubectl(line, input) {
    return this.kubernetes.sh(`kubectl -n ${this.name} ${line}`, input);
  }

  async get(what) {
    return JSON.parse(await this.kubectl(`get ${what} -o json`));
  }

  waitFor(condition, what) {
    return this.kubectl(`wait --timeout=4m --for=${condition} ${what}`);
  }

  enginesReady() {
    return this.waitFor("condition=Ready", this.engines.map((name) => `pod/${name}`).join(" "));
  }

  /** `verb` is install or upgrade, with any flags. `values` are laid over the suite's own. */
  helm(verb, { chart = CHART, values = {} } = {}) {
    const files = `-f <(echo '${TEST_VALUES}') -f -`;
    return this.kubernetes.sh(
      `helm ${verb} ${this.name} '${chart}' -n ${this.name} ${files} --wait --timeout 9m`,
      JSON.stringify(values),
    );
  }

  /** Adds `extra` and the ScreeningSite's `spec` as `siteOf` does, and waits until all of it is in force. */
  async apply(extra = [], spec = {}) {
    const own = [
      peer("core", "Home", HOSTS.core, { sourceCidrs: [`${SOURCES.core}/32`], routes: [{ realm: HOME }] }),
      peer("ipx-a", "Foreign", HOSTS.a, { sourceCidrs: [`${SOURCES.a}/32`], routes: [{ realm: "*.3gppnetwork.org" }] }),
      countermeasure("TimeDistance"),
      countermeasure("SourceHostMme"),
    ].filter((each) => !extra.some(({ kind, metadata }) => kind === each.kind && metadata.name === each.metadata.name));
    // A new engine would wait for a peer that nobody plays.
    const items = siteOf([...own, ...extra], spec).filter(
      (each) => each.metadata.name !== "ipx-b" || extra.includes(each),
    );
    const list = JSON.stringify({ apiVersion: "v1", kind: "List", items });
    await eventually("the resources to be taken", () => this.kubectl("apply -f -", list));
    await this.waitFor("condition=Ready", "roamwall --all");
  }

  async addressOf(engine) {
    const { status } = await this.get(`service/${engine}`);
    return status.loadBalancer.ingress[0].ip;
  }

  /** The text of a route of a pod's admin port. */
  admin(pod, route, port = 9868) {
    return this.kubectl(`get --raw /api/v1/namespaces/${this.name}/pods/${pod}:${port}/proxy${route}`);
  }

  /** Opens the link of "core" or "a" to an address. `certificate` is what an authority issued, and asks for TLS. */
  async open(who, host, { port = 3868, from = SOURCES[who], certificate, servername } = {}) {
    let socket = await this.kubernetes.connect({ host, port, localAddress: from });
    if (certificate)
      await once((socket = tls.connect({ socket, servername, ...contentsOf(certificate) })), "secureConnect");
    const link = new Peer(socket, HOSTS[who], who === "core" ? HOME : "ipx.example");
    link.cea = await link.hello();
    if (link.cea?.result === 2001) return link;
    socket.destroy();
    throw new Error(`${link.host} was not let in: ${link.cea?.result}`);
  }

  /** As draining their nodes in turn would: each goes as soon as the disruption budget allows. Says how often it did not. */
  async evict(pods = this.engines.toReversed()) {
    let refusals = 0;
    for (const name of pods) {
      const eviction = JSON.stringify({ apiVersion: "policy/v1", kind: "Eviction", metadata: { name } });
      const create = `create --raw /api/v1/namespaces/${this.name}/pods/${name}/eviction -f -`;
      await eventually(`${name} to be evicted`, () =>
        this.kubectl(create, eviction).catch((error) => {
          if (error.message.includes("disruption budget")) refusals++;
          throw error;
        }),
      );
    }
    return refusals;
  }
}
