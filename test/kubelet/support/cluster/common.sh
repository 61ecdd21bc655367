# What up.sh, control.sh and node.sh share. The addresses exist only in the cluster's own network namespaces.
here=$(dirname "${BASH_SOURCE[0]}")
# Node N is 192.0.2.1N, and its pods are in 10.244.N.0/24.
control=192.0.2.1 pods=10.244.0.0/16 services=10.96.0.0/16
admin=--kubeconfig=$KUBECONFIG

start() { "$@" > "$1.log" 2>&1 & }
await() {
  until "$@" > /dev/null 2>&1; do ((SECONDS < 600)) || "$@"; sleep 0.5; done
  echo "$SECONDS s: $*"
}

is_cgroup_v2() { [ -e /sys/fs/cgroup/cgroup.controllers ]; }
delegate_controllers() { sed 's/\b\w/+&/g' /sys/fs/cgroup/cgroup.controllers > /sys/fs/cgroup/cgroup.subtree_control; }

# Prints the folders of the cgroup with this name. Under v1 it is a child of the caller's own in each hierarchy, so that
# the caller's limits still hold. Under v2 only a group without processes can hand controllers down, so it is at the top.
cgroups_of() {
  local controllers own
  if is_cgroup_v2; then echo "/sys/fs/cgroup/$1"; return; fi
  while IFS=: read -r _ controllers own; do
    [ -z "$controllers" ] || echo "/sys/fs/cgroup/${controllers#name=}${own%/}/$1"
  done < /proc/self/cgroup
}

# Moves this shell into the cgroup with this name.
join_cgroup() {
  local group file
  for group in $(cgroups_of "$1"); do
    mkdir -p "$group"
    # By default the whole group would weigh as one process.
    if is_cgroup_v2; then
      echo 800 > "$group/cpu.weight"
    else
      [ ! -e "$group/cpu.shares" ] || echo 8192 > "$group/cpu.shares"
      for file in cpuset.cpus cpuset.mems; do [ ! -e "$group/$file" ] || cat "$group/../$file" > "$group/$file"; done
    fi
    echo $BASHPID > "$group/cgroup.procs"
  done
}

# apart NAME COMMAND...: becomes the parent of new namespaces, whose first process runs the command in the cgroup NAME.
# Killing that parent, whose id is in unshare.pid, ends all that the command started.
apart() {
  echo $BASHPID > unshare.pid
  exec unshare --mount --pid --uts --ipc --fork --kill-child --mount-proc bash -ec \
    '. "$0"; join_cgroup "$1"; exec unshare --cgroup "${@:2}"' "$here/common.sh" "$@"
}

remove_cgroup() {
  local group
  for group in $(cgroups_of "$1"); do
    for _ in {1..100}; do
      [ -d "$group" ] || break
      find "$group" -depth -type d -exec rmdir {} + 2> /dev/null || sleep 0.2
    done
  done
}

# In new mount and cgroup namespaces: gives them a /run, a /var and a /sys of their own, so that nothing writes the machine's.
own_mounts() {
  local folder controllers pids pid was_v2=
  ! is_cgroup_v2 || was_v2=yes
  mount -t tmpfs tmpfs /run
  for folder in lib log; do mkdir -p var/$folder; mount --bind var/$folder /var/$folder; done
  mount -t sysfs -o ro sysfs /sys
  if [ $was_v2 ]; then
    mount -t cgroup2 cgroup2 /sys/fs/cgroup
    # The processes move to a leaf, which frees the controllers.
    mkdir -p /sys/fs/cgroup/init
    mapfile -t pids < /sys/fs/cgroup/cgroup.procs
    for pid in "${pids[@]}"; do echo "$pid" > /sys/fs/cgroup/init/cgroup.procs; done
    delegate_controllers
    return
  fi
  mount -t tmpfs tmpfs /sys/fs/cgroup
  for controllers in $(cut -d: -f2 /proc/self/cgroup); do
    folder=/sys/fs/cgroup/${controllers#name=}
    mkdir "$folder"; mount -t cgroup -o "${controllers/name=/none,name=}" cgroup "$folder"
  done
}
