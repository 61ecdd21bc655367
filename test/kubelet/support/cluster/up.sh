#!/bin/bash
# Runs a cluster of $NODES nodes until standard input closes. Its state is in the current folder, and the arguments are
# the image archives that each node starts with. It has namespaces and cgroups of its own, and no route out.
set -euo pipefail
. "$(dirname "$0")/common.sh"

# One at a time on a machine: two would starve each other.
exec 9> /run/lock/roamwall-kubelet
flock 9

! is_cgroup_v2 || delegate_controllers
trap 'remove_cgroup roamwall-kubelet' EXIT
(apart roamwall-kubelet unshare --net \
  bash -c '("$@" > boot.log 2>&1 < /dev/null && echo up || echo failed) & cat; exit' init "$here/control.sh" "$@")
