// Boots the suite's cluster on a kernel that has cgroup v2 alone, and runs a pod with a memory limit.
import { args as archives, scenario, shell } from "../../support/interop/scenario.ts";
import { COMPONENTS } from "../../support/components.ts";
import { Kubernetes } from "./kubernetes.ts";

const POD = {
  apiVersion: "v1",
  kind: "Pod",
  metadata: { name: "limited" },
  spec: { containers: [{ name: "limited", image: "busybox:1.37", resources: { limits: { memory: "64Mi" } } }] },
};

await scenario(async () => {
  // What a distribution does at boot. This kernel loads no module by itself, and has only the older iptables.
  shell(`
    mount -t sysfs sysfs /sys; mount -t cgroup2 cgroup2 /sys/fs/cgroup; echo +memory > /sys/fs/cgroup/cgroup.subtree_control
    mount -t tmpfs tmpfs /run; mkdir /run/lock /run/lib; ln -s /usr/lib/uml/modules /run/lib/modules
    mkdir -p /dev/pts; ln -s /proc/self/fd /dev/fd
    modprobe -d /run -a overlay bridge iptable_filter iptable_nat xt_conntrack xt_NFQUEUE
    mount -t tmpfs tmpfs /var/tmp; mkdir /var/tmp/bin; ln -s "$(command -v iptables-legacy)" /var/tmp/bin/iptables`);
  Object.assign(process.env, { TMPDIR: "/var/tmp", PATH: `/var/tmp/bin:${process.env.PATH}` });

  const kubernetes = new Kubernetes();
  await kubernetes.start({ archives });
  await kubernetes.sh(
    "kubectl create -f -; kubectl wait --timeout=5m --for=condition=Ready pod/limited",
    JSON.stringify(POD),
  );
  const memoryMax = await kubernetes.sh("kubectl exec limited -- cat /sys/fs/cgroup/memory.max");
  await kubernetes.stop();
  return {
    isOffered: COMPONENTS.cgroups.isHere(),
    memoryMax: Number(memoryMax),
    groupsLeft: shell("find /sys/fs/cgroup -mindepth 1 -type d"),
  };
});
