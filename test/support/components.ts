// The real components that suites run against: how to tell that one is here, and how to get it.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const CACHE = path.join(process.env.XDG_CACHE_HOME ?? path.join(os.homedir(), ".cache"), "roamwall");
const TOOLS = fileURLToPath(new URL("../tools", import.meta.url));
const pinsOf = (module: string) =>
  createHash("sha256")
    .update(fs.readFileSync(path.join(module, "go.mod")))
    .digest("hex")
    .slice(0, 12);
const PINS = pinsOf(TOOLS);
const KUBERNETES_VERSION =
  /k8s\.io\/kubernetes (v\S+)/.exec(fs.readFileSync(path.join(TOOLS, "go.mod"), "utf8"))?.[1] ?? "";

/** The path of a program that is built from test/tools, such as kubectl or helm. */
export const goTool = (name: string) => path.join(CACHE, `go-${PINS}`, name);
/** The current long-term release, which the image has. The tests' own Node may be the oldest that is supported. */
const LTS_VERSION = "26.10.0";
const LTS_FOLDER = path.join(CACHE, `node-${LTS_VERSION}`);
export const LTS_NODE = path.join(LTS_FOLDER, "node_modules/node/bin/node");
export const PYTHON = path.join(CACHE, "python", "bin", "python");
export const DEBIAN_PYTHON = "/usr/bin/python3";

/** The module that pins go-diameter. */
const GO_DIAMETER = path.join(TOOLS, "../../bench/go-relay");
export const S6A_CLIENT = path.join(CACHE, `go-${pinsOf(GO_DIAMETER)}`, "s6a_client");

/** The commits that were released, oldest first, each with the folder that holds it, built. */
export const RELEASES = ["aa5bff640b1a5300926ee6e5b328a2e550592ea6", "522dbda6cf9ae1856fab1cf2399eff56791b33ba"].map(
  (commit) => {
    const name = commit.slice(0, 7);
    return { commit, name, root: path.join(CACHE, `released-${name}`) };
  },
);
/** The release that the upgrade on a kubelet starts from. */
export const RELEASED_ROOT = RELEASES[0]?.root;

const succeeds = (script: string) => () => spawnSync("sh", ["-c", script], { stdio: "ignore" }).status === 0;
const debian = (packages: string[], probe: string) => ({
  packages,
  isHere: succeeds(probe),
  hint: `sudo apt-get install ${packages.join(" ")}`,
});

function go(name: string, module: string, ldflags = "", folder = TOOLS, program = goTool(name)) {
  const install = `CGO_ENABLED=0 go -C '${folder}' build -ldflags '-s -w ${ldflags}' -o '${program}' ${module}`;
  return { install, isHere: () => fs.existsSync(program), hint: install };
}

const [major, minor] = KUBERNETES_VERSION.slice(1).split(".");
const versioned = Object.entries({ gitVersion: KUBERNETES_VERSION, gitMajor: major, gitMinor: minor })
  .map(([name, value]) => `-X k8s.io/component-base/version.${name}=${value}`)
  .join(" ");
const kubernetes = (name: string) => go(name, `k8s.io/kubernetes/cmd/${name}`, versioned);
const lts = `npm install --prefix '${LTS_FOLDER}' --no-audit --no-fund --ignore-scripts=false node@${LTS_VERSION}`;
const pip = `python3 -m venv '${path.join(CACHE, "python")}' && '${PYTHON}' -m pip install -q python-diameter==0.9.0`;

// It is built beside its place and then renamed, so that a build that was cut short is never taken for a whole one.
function release({ commit, root }: { commit: string; root: string }) {
  const unfinished = `'${root}.new'`;
  const steps = [
    `rm -rf ${unfinished} && mkdir -p ${unfinished}`,
    `git -C '${path.join(TOOLS, "../..")}' archive -o ${unfinished}/source.tar ${commit}`,
    `(cd ${unfinished} && tar -xf source.tar && rm source.tar && npm install --include=dev --no-audit --no-fund)`,
    `mv ${unfinished} '${root}'`,
  ];
  return `(test -d '${root}' || (${steps.join(" && ")}))`;
}
const releases = RELEASES.map(release).join(" && ");

export const COMPONENTS = {
  redis: debian(["redis-server"], "command -v redis-server && command -v redis-cli"),
  openssl: debian(["openssl"], "command -v openssl"),
  tshark: debian(["tshark"], "command -v tshark"),
  freediameter: debian(
    ["freediameterd", "freediameter-extensions"],
    "command -v freeDiameterd && test -d /usr/lib/freeDiameter",
  ),
  erlang: debian(["erlang-diameter", "erlang-dev"], "erl -noshell -eval 'ok = diameter:start(), halt().'"),
  // The package neither starts nor enables its service, and only recommends MongoDB.
  nextepc: debian(["nextepc-hss", "python3-bson"], `command -v nextepc-hssd && ${DEBIAN_PYTHON} -c 'import bson'`),
  promtool: debian(["prometheus"], "command -v promtool"),
  uml: debian(
    ["user-mode-linux", "kmod", "libsctp1", "gcc", "libc6-dev"],
    "command -v linux.uml && command -v modprobe && command -v gcc",
  ),
  containers: debian(
    [
      "buildah",
      "runc",
      "containerd",
      "containernetworking-plugins",
      "iptables",
      "conntrack",
      "busybox-static",
      "procps",
    ],
    "for p in buildah runc containerd iptables conntrack busybox pgrep /usr/lib/cni/ptp; do command -v $p || exit 1; done",
  ),
  cgroups: {
    // Under v2 the top group must hand controllers down, which a container's cannot while it has processes of its own.
    isHere: succeeds(`cd /sys/fs/cgroup && unshare --mount --pid --cgroup --fork true &&
      { test -w memory/cgroup.procs || { test -w cgroup.procs && grep -qw memory cgroup.subtree_control; }; }`),
    hint: "run as root, where /sys/fs/cgroup can be written and has the memory controller",
  },
  lts: { install: lts, isHere: () => fs.existsSync(LTS_NODE), hint: lts },
  chromium: debian(["chromium"], "command -v chromium"),
  namespaces: {
    ...debian(["iproute2"], "unshare -n ip link set lo up"),
    hint: "sudo apt-get install iproute2, and run as root",
  },
  python: { packages: ["python3-venv"], install: pip, isHere: succeeds(`'${PYTHON}' -c 'import diameter'`), hint: pip },
  released: {
    install: releases,
    isHere: () => RELEASES.every(({ root }) => fs.existsSync(root)),
    hint: `in a clone that has the whole history (git fetch --unshallow), ${releases}`,
  },
  s6aClient: go("s6a_client", "github.com/fiorix/go-diameter/v4/examples/s6a_client", "", GO_DIAMETER, S6A_CLIENT),
  etcd: go("etcd", "go.etcd.io/etcd/server/v3"),
  apiserver: kubernetes("kube-apiserver"),
  kubectl: kubernetes("kubectl"),
  helm: go("helm", "helm.sh/helm/v4/cmd/helm"),
  kubelet: kubernetes("kubelet"),
  controllers: kubernetes("kube-controller-manager"),
  scheduler: kubernetes("kube-scheduler"),
  proxy: kubernetes("kube-proxy"),
  coredns: go("coredns", "./coredns"),
  kstatus: go("kstatus", "./kstatus"),
  networkPolicies: go("kube-network-policies", "sigs.k8s.io/kube-network-policies/cmd"),
  oldStatefulSet: go("old-statefulset", ".", "", path.join(TOOLS, "old-statefulset")),
};

/** All that a cluster with a real kubelet needs. */
export const KUBELET = (
  "cgroups namespaces containers openssl redis released etcd apiserver kubectl helm " +
  "kubelet controllers scheduler proxy coredns kstatus networkPolicies"
).split(" ");
