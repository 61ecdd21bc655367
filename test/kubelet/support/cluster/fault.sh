#!/bin/bash
# fault.sh WHAT NODE, beside the control plane and in the cluster's folder.
set -euo pipefail
[ "$(hostname)" = control ] || { echo "run it inside the cluster" >&2; exit 1; }
node=$2

case $1 in
  # Parts it from the control plane and the other nodes, but not from the peers.
  cut) ip netns exec "$node" iptables -t raw -I PREROUTING -i eth0 ! -s 192.0.2.100/30 -j DROP ;;
  # Off the bridge first, so that no connection is closed.
  power-off) ip link set "$node" nomaster; touch "$node/off"; kill -KILL "$(< "$node/unshare.pid")" ;;
  power-on) ip netns exec "$node" iptables -t raw -F; ip link set "$node" master bridge0; rm "$node/off" ;;
  *) echo "there is no fault $1" >&2; exit 2 ;;
esac
