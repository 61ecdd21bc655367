#!/bin/bash
# Makes a cluster of the namespaces that up.sh has made. The bridge, the control plane, DNS and the load balancer are
# here, on no node, so a node's fault touches only its pods.
set -euo pipefail
[ "$(cat /proc/1/comm)" = bash ] && [ "$(ip -o link | grep -c 'state UP')" = 0 ] || { echo "run up.sh" >&2; exit 1; }
. "$(dirname "$0")/common.sh"
nodes=$(seq "$NODES")

trap '[ $? = 0 ] || { kubectl events -A --types=Warning || true; tail -n 3 etcd.log ./kube*.log node*/*.log; }' EXIT
own_mounts
hostname control

# The nodes, and one host outside them for peers. None has a default route.
ip link set lo up
ip link add bridge0 type bridge; ip address add $control/24 dev bridge0; ip link set bridge0 up
plug() {
  ip netns add "$1"
  ip link add "$1" type veth peer name eth0 netns "$1"
  ip link set "$1" master bridge0 up
  ip -n "$1" link set lo up; ip -n "$1" link set eth0 up
  for host in "${@:2}"; do ip -n "$1" address add "192.0.2.$host/24" dev eth0; done
}
plug outside 100 101 102
ip -n outside route add 203.0.113.0/24 via 192.0.2.11
for n in $nodes; do
  plug node$n 1$n
  ip route add 10.244.$n.0/24 via 192.0.2.1$n
  ip -n node$n route add $services dev eth0
  for other in ${nodes/$n/}; do ip -n node$n route add 10.244.$other.0/24 via 192.0.2.1$other; done
done

# One self-signed certificate serves the API server and the kubelets, and one token is all of the control plane's.
openssl req -x509 -newkey rsa:2048 -nodes -days 30 -subj /CN=cluster -keyout key.pem -out cert.pem \
  -addext "subjectAltName=IP:$control,IP:10.96.0.1,DNS:kubernetes.default.svc" 2> /dev/null
token=$(openssl rand -hex 16)
echo -n "$token" > token
echo "$token,admin,admin,system:masters" > tokens.csv
cat > "$KUBECONFIG" << END
clusters: [{ name: c, cluster: { server: "https://$control:6443", certificate-authority: "$PWD/cert.pem" } }]
users: [{ name: admin, user: { token: "$token" } }]
contexts: [{ name: c, context: { cluster: c, user: admin } }]
current-context: c
END

start etcd --data-dir etcd --unsafe-no-fsync
start kube-apiserver --etcd-servers=http://127.0.0.1:2379 --advertise-address=$control --service-cluster-ip-range=$services \
  --tls-cert-file=cert.pem --tls-private-key-file=key.pem --token-auth-file=tokens.csv --authorization-mode=RBAC \
  --service-account-key-file=key.pem --service-account-signing-key-file=key.pem \
  --service-account-issuer=https://kubernetes.default.svc --kubelet-preferred-address-types=InternalIP

# A node that is killed boots again once the file `off` has gone from its folder.
power() {
  mkdir node$1; cd node$1
  while :; do
    (apart node$1 nsenter --net=/run/netns/node$1 "$here/node.sh" "$@") >> boot.log 2>&1 || true
    remove_cgroup node$1
    while sleep 1; [ -e off ]; do :; done
  done
}
mkdir -p volumes/{1..16}
for n in $nodes; do power $n "$@" & done
await kubectl get --raw /readyz

# On a busy machine a heartbeat is late, which must not cost an only node its pods. Several keep Kubernetes' own timing.
((NODES > 1)) || patience=--node-monitor-grace-period=10m
start kube-controller-manager "$admin" --leader-elect=false --secure-port=0 --root-ca-file=cert.pem \
  --service-account-private-key-file=key.pem --flex-volume-plugin-dir=/var/lib/flex ${patience:-} \
  --controllers="*${OLD_STATEFULSET:+,-statefulset}"
[ -z "${OLD_STATEFULSET:-}" ] || start old-statefulset
start kube-scheduler "$admin" --leader-elect=false --secure-port=0
start coredns -conf "$here/Corefile"

# These two stand in for MetalLB, and kube-proxy does the rest. A Service gets its loadBalancerIP, or the next from 203.0.113.100.
allocate() {
  local -A given
  local count=0
  kubectl get services -A --watch --no-headers \
    -o 'custom-columns=:.metadata.namespace,:.metadata.name,:.spec.type,:.spec.loadBalancerIP,:.status.loadBalancer.ingress[0].ip' |
    while read -r namespace name type wanted has; do
      [ "$type $has" = "LoadBalancer <none>" ] || continue
      [ "$wanted" != "<none>" ] || wanted=${given[$namespace/$name]:=203.0.113.$((100 + count++))}
      kubectl -n "$namespace" patch service "$name" --subresource=status --type=merge \
        -p "{\"status\":{\"loadBalancer\":{\"ingress\":[{\"ip\":\"$wanted\"}]}}}" || true
    done
}
# Peers reach an engine's address by way of the node that has its pod, and go on doing so when that node is cut off.
announce() {
  local ip='{.status.loadBalancer.ingress[0].ip}'
  kubectl get endpointslices -A -l app.kubernetes.io/component=diameter --watch --no-headers \
    -o 'custom-columns=:.metadata.namespace,:.metadata.ownerReferences[0].name,:.endpoints[0].nodeName' |
    while read -r namespace name node; do
      [ "$node" != "<none>" ] || continue
      address=$(kubectl -n "$namespace" wait "service/$name" --for="jsonpath=$ip" -o "jsonpath=$ip") || continue
      ip -n outside route replace "$address" via "192.0.2.1${node#node}"
    done
}
start allocate
((NODES == 1)) || start announce

# There is no provisioner, so each volume serves one claim.
for n in {1..16}; do sed "s/NUMBER/$n/" "$here/volume.yaml"; echo ---; done | kubectl apply -f - -f "$here/storage-class.yaml"
for n in $nodes; do await kubectl wait --for=condition=Ready node/node$n; done
await kubectl get serviceaccount default
