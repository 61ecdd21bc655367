// The three places of examples/redis-sites, as network namespaces on a bridge. Each runs the commands of its own pod.
import fs from "node:fs";
import path from "node:path";
import { objectsIn, run } from "../../chart/support/helm.ts";
import { goTool } from "../../support/components.ts";
import { ROOT, scratchFolder, start, until } from "../../support/process.ts";

const env = { PATH: process.env.PATH, REDISCLI_AUTH: "secret" };
/** No interface has it, so what is sent there is lost without a word. */
const NOWHERE = "02:00:00:00:00:01";

/** Resolves to the id of a process that holds new network and host name namespaces. */
async function holdNamespaces(cleanUp) {
  const holder = start("unshare", ["--net", "--uts", "sh", "-c", "echo held; exec cat"], { cleanUp });
  await until("the namespaces", () => holder.said() === "held\n");
  return holder.pid;
}
const inside = (pid, command) => [`--target=${pid}`, "--net", "--uts", ...command];
const shell = (pid, script) => run("nsenter", inside(pid, ["sh", "-ec", script]), { env });

class Place {
  #containers = [];

  constructor(objects, pid, cleanUp) {
    const one = (kind) => objects.find((each) => each.kind === kind);
    const [folder, { metadata, spec }] = [scratchFolder(cleanUp), one("StatefulSet")];
    // The pod's volumes are folders here.
    const moved = (value) => JSON.parse(JSON.stringify(value).replaceAll(/\/(script|config|data)\b/g, `${folder}$&`));
    for (const volume of ["script", "config", "data"]) fs.mkdirSync(path.join(folder, volume));
    for (const [file, text] of Object.entries(moved(one("ConfigMap").data)))
      fs.writeFileSync(path.join(folder, "script", file), text);
    Object.assign(this, { pid, cleanUp, folder, pod: moved(spec.template.spec) });
    this.hostname = `${metadata.name}-${spec.ordinals.start}`;
    this.address = one("Service").spec.loadBalancerIP;
  }

  /** Starts a command here, and leaves it running. */
  launch(...command) {
    return start("nsenter", inside(this.pid, command), { env, cwd: this.folder, cleanUp: this.cleanUp });
  }

  async #complete(command) {
    const child = this.launch(...command);
    const [status] = await child.exited;
    if (status !== 0) throw new Error(`${command.join(" ")} ended with ${status}: ${child.said()}`);
  }

  async start() {
    for (const { command } of this.pod.initContainers) await this.#complete(command);
    this.#containers = this.pod.containers.map(({ command, lifecycle }) => ({
      child: this.launch(...command),
      preStop: lifecycle?.preStop.exec.command,
    }));
    for (const port of [6379, 26379])
      await until("the pod", async () => (await this.cli(`-p ${port} ping`)) === "PONG");
  }

  /** As the kubelet does for a drain. */
  async stop() {
    const stopping = this.#containers.map(async ({ child, preStop }) => {
      if (preStop) await this.#complete(preStop);
      child.kill("SIGTERM");
      await child.exited;
    });
    await Promise.all(stopping);
  }

  async kill() {
    await Promise.all(this.#containers.map(({ child }) => (child.kill("SIGKILL"), child.exited)));
  }

  loseVolume() {
    fs.rmSync(path.join(this.folder, "data/appendonlydir"), { recursive: true });
  }

  /** What redis-cli says, even in failing, of this place's own server, or with `-p 26379` of its Sentinel. */
  async cli(line) {
    return (await shell(this.pid, `redis-cli ${line} 2>&1 || true`)).trim();
  }

  async #eachWay(others, script) {
    for (const other of others) {
      await shell(this.pid, script(other.address));
      await shell(other.pid, script(this.address));
    }
  }

  cutFrom(...others) {
    return this.#eachWay(others, (address) => `ip neighbour replace ${address} lladdr ${NOWHERE} dev eth0`);
  }

  rejoin(...others) {
    return this.#eachWay(others, (address) => `ip neighbour delete ${address} dev eth0`);
  }
}

/** Resolves to a place for each of these overlays, with nothing started yet. */
export async function layOutPlaces(overlays, cleanUp) {
  const bridge = await holdNamespaces(cleanUp);
  await shell(bridge, "ip link add bridge0 up type bridge");
  async function layOut(overlay) {
    const manifests = await run(goTool("kubectl"), ["kustomize", path.join(ROOT, "examples/redis-sites", overlay)]);
    const place = new Place(objectsIn(manifests), await holdNamespaces(cleanUp), cleanUp);
    await shell(bridge, `ip link add ${overlay} up master bridge0 type veth peer name eth0 netns ${place.pid}`);
    await shell(
      place.pid,
      `hostname ${place.hostname}; ip link set lo up; ip link set eth0 up; ip address add ${place.address}/24 dev eth0`,
    );
    return place;
  }
  return Promise.all(overlays.map(layOut));
}
