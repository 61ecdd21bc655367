#!/bin/bash
# node.sh NUMBER ARCHIVE...: makes a node of the namespaces that control.sh has made. All that it starts ends with them.
set -euo pipefail
[ "$(hostname) $$" = "control 1" ] || { echo "run up.sh" >&2; exit 1; }
. "$(dirname "$0")/common.sh"
n=$1; shift

own_mounts
# Every node sees the same volumes, so a claim can move as a network disk does, though nothing attaches or fences it.
mkdir -p /var/lib/volumes; mount --bind ../volumes /var/lib/volumes
# The kubelet would set these for the whole machine. It reads private copies instead.
for setting in vm/overcommit_memory=1 vm/panic_on_oom=0 kernel/panic=10 kernel/panic_on_oops=1 \
  kernel/keys/root_maxkeys=1000000 kernel/keys/root_maxbytes=25000000; do
  copy=/run/sysctl-$(basename "${setting%=*}"); echo "${setting#*=}" > "$copy"
  [ ! -e "/proc/sys/${setting%=*}" ] || mount --bind -o ro "$copy" "/proc/sys/${setting%=*}"
done
mount --bind /dev/null /dev/kmsg
# It also insists on a clock speed, which user-mode Linux does not give.
if ! grep -q MHz /proc/cpuinfo; then
  printf 'cpu MHz\t\t: 1000.000\n' | cat /proc/cpuinfo - > /run/cpuinfo; mount --bind /run/cpuinfo /proc/cpuinfo
fi
mount --make-rshared / # unshare has already cut the propagation to the machine
hostname "node$n"
echo 1 > /proc/sys/net/ipv4/ip_forward

mkdir /run/cni-config; sed "s/NUMBER/$n/" "$here/10-pods.conflist" > /run/cni-config/10-pods.conflist
start containerd --config "$here/containerd.toml"
await ctr version
for archive; do ctr -n k8s.io images import "$archive"; done
ctr -n k8s.io images tag --force localhost/base:latest $BASE_ALIASES
await kubectl get --raw /readyz

cp "$here/kubelet.yaml" ../cert.pem ../key.pem .
start kubelet "$admin" --config=kubelet.yaml --node-ip="192.0.2.1$n"
start kube-proxy "$admin" --cluster-cidr=$pods --proxy-mode=iptables --oom-score-adj=0 \
  --conntrack-max-per-core=0 --conntrack-tcp-timeout-established=0 --conntrack-tcp-timeout-close-wait=0

# The NetworkPolicy controller reads only a pod's credentials. Its own rule needs nft's `queue`, which not every kernel has.
account=/run/secrets/kubernetes.io/serviceaccount
install -D cert.pem $account/ca.crt; cp ../token $account
iptables -I FORWARD -m conntrack --ctstate NEW -j NFQUEUE --queue-num 100 --queue-bypass
KUBERNETES_SERVICE_HOST=$control KUBERNETES_SERVICE_PORT=6443 start kube-network-policies --disable-nri --netfilter-bug-1766-fix=false
wait
