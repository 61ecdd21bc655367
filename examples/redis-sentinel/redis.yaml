# Three Redis servers, each with a Sentinel beside it, for the site's own namespace. Any one of them can be lost.
# It needs the Secret `redis`, with a `password` of letters and digits. docs/sites.md says what each fault does.
#
# Each server is known by the address of a Service of its own. A pod's address changes, and a Sentinel that has to wait
# for a name to resolve stops acting for 30 s. The Services come first, since a pod learns their addresses at its start.
apiVersion: v1
kind: Service
metadata: { name: redis-0 }
spec:
  selector: { statefulset.kubernetes.io/pod-name: redis-0 }
  publishNotReadyAddresses: true
  ports: [{ name: redis, port: 6379 }, { name: sentinel, port: 26379 }]
---
apiVersion: v1
kind: Service
metadata: { name: redis-1 }
spec:
  selector: { statefulset.kubernetes.io/pod-name: redis-1 }
  publishNotReadyAddresses: true
  ports: [{ name: redis, port: 6379 }, { name: sentinel, port: 26379 }]
---
apiVersion: v1
kind: Service
metadata: { name: redis-2 }
spec:
  selector: { statefulset.kubernetes.io/pod-name: redis-2 }
  publishNotReadyAddresses: true
  ports: [{ name: redis, port: 6379 }, { name: sentinel, port: 26379 }]
---
apiVersion: v1
kind: ConfigMap
metadata: { name: redis }
data:
  # The address of each server, in the order of the pods' numbers.
  servers.sh: |
    servers="$REDIS_0_SERVICE_HOST $REDIS_1_SERVICE_HOST $REDIS_2_SERVICE_HOST"
  # Further settings of the servers.
  own.conf: ""
  configure.sh: |
    set -eu
    . /script/servers.sh
    address_of() { echo "$servers" | cut -d " " -f $(($1 + 1)); }
    me=$(address_of "$(hostname | sed 's/.*-//')")

    ask_sentinels() {
      for server in $servers; do
        timeout 3 redis-cli -e -h "$server" -p 26379 sentinel "$1" roamwall 2> /dev/null && return
      done
    }
    current_master() { ask_sentinels get-master-addr-by-name | head -n 1; }

    # A master that is back before its loss was noticed would give its replicas whatever it has left, so it lets one of
    # them take over. If none has after half a minute, it goes on with its own data, unless it has none.
    give_up=$(($(date +%s) + 30))
    master=$(current_master)
    while [ "$master" = "$me" ] && ask_sentinels replicas | grep -qx slave; do
      [ -d /data/appendonlydir ] && [ "$(date +%s)" -ge $give_up ] && break
      sleep 1
      master=$(current_master)
    done
    master=${master:-$(address_of 0)}

    cat - /script/own.conf > /config/redis.conf << EOF
    dir /data
    appendonly yes
    save ""
    maxmemory 1gb
    maxmemory-policy noeviction
    requirepass $REDISCLI_AUTH
    masterauth $REDISCLI_AUTH
    replica-announce-ip $me
    # A write needs two of the three servers. The lag is shorter than the Sentinels' patience, so a master that is cut
    # off has stopped before another starts.
    min-replicas-to-write 1
    min-replicas-max-lag 3
    # A new master takes no write until it has a replica, so let one catch up soon.
    repl-backlog-size 64mb
    repl-diskless-sync-delay 0
    EOF
    [ "$master" = "$me" ] || echo "replicaof $master 6379" >> /config/redis.conf

    cat > /config/sentinel.conf << EOF
    requirepass $REDISCLI_AUTH
    sentinel announce-ip $me
    sentinel monitor roamwall $master 6379 2
    sentinel auth-pass roamwall $REDISCLI_AUTH
    sentinel down-after-milliseconds roamwall 5000
    sentinel failover-timeout roamwall 15000
    EOF
  # Runs before a server is stopped. A master hands over to a replica that has all of its writes.
  hand-over.sh: |
    set -eu
    replication() { redis-cli -h "$1" info replication | tr -d '\r' | sed -n "s/^$2$/\1/p"; }
    offset_of() { replication "$1" 'master_repl_offset:\(.*\)'; }
    master_by() { redis-cli -h "$1" -p 26379 sentinel get-master-addr-by-name roamwall | head -n 1; }

    [ "$(replication localhost 'role:\(.*\)')" = master ] || exit 0
    me=$(redis-cli config get replica-announce-ip | tail -n 1)
    replicas=$(replication localhost 'slave[0-9]*:ip=\([^,]*\),.*state=online,.*lag=[0-3]')

    # Sentinel leaves the old master writable, and what it took from here on would be lost. Even a ping would put the
    # other replica ahead of the new master, and so cost a full copy.
    redis-cli config set repl-ping-replica-period 86400
    redis-cli client pause 30000 write
    written=$(offset_of localhost)
    for replica in $replicas; do
      until [ "$(offset_of "$replica")" -ge "$written" ]; do sleep 0.05; done
    done

    # The Sentinel of this pod is stopping too, so one beside a replica leads.
    for replica in $replicas; do
      redis-cli -e -h "$replica" -p 26379 sentinel failover roamwall || continue
      while [ "$(master_by "$replica")" = "$me" ]; do sleep 0.05; done
      break
    done
---
apiVersion: apps/v1
kind: StatefulSet
metadata: { name: redis }
spec:
  replicas: 3
  serviceName: redis
  podManagementPolicy: Parallel
  selector:
    matchLabels: { app.kubernetes.io/name: redis }
  template:
    metadata:
      labels: { app.kubernetes.io/name: redis }
    spec:
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 65532
        runAsGroup: 65532
        fsGroup: 65532
        seccompProfile: { type: RuntimeDefault }
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: DoNotSchedule
          labelSelector:
            matchLabels: { app.kubernetes.io/name: redis }
      initContainers:
        - name: configure
          image: &image redis:7.4-alpine
          command: [sh, /script/configure.sh]
          env: &env
            - name: REDISCLI_AUTH
              valueFrom:
                secretKeyRef: { name: redis, key: password }
          securityContext: &restricted
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts: &mounts
            - { name: script, mountPath: /script }
            - { name: config, mountPath: /config }
            - { name: data, mountPath: /data }
      containers:
        - name: redis
          image: *image
          command: [redis-server, /config/redis.conf]
          env: *env
          securityContext: *restricted
          lifecycle:
            preStop:
              exec: { command: [timeout, "10", sh, /script/hand-over.sh] }
          # A replica counts once it has the data, so that a drain or an upgrade waits for that.
          readinessProbe:
            exec: { command: [sh, -c, "redis-cli info replication | grep -qE '^(role:master|master_link_status:up)'"] }
            periodSeconds: 3
            timeoutSeconds: 5
          resources:
            requests: { cpu: 100m, memory: 512Mi }
            limits: { memory: 2Gi }
          volumeMounts: *mounts
        - name: sentinel
          image: *image
          command: [redis-server, /config/sentinel.conf, --sentinel]
          env: *env
          securityContext: *restricted
          readinessProbe:
            exec: { command: [redis-cli, -e, -p, "26379", sentinel, ckquorum, roamwall] }
            periodSeconds: 3
            timeoutSeconds: 5
          resources:
            requests: { cpu: 10m, memory: 16Mi }
            limits: { memory: 64Mi }
          volumeMounts:
            - { name: config, mountPath: /config }
      volumes:
        - { name: script, configMap: { name: redis } }
        - { name: config, emptyDir: { medium: Memory } }
  volumeClaimTemplates:
    - metadata: { name: data }
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: { storage: 8Gi }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata: { name: redis }
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app.kubernetes.io/name: redis }
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: { name: redis }
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/name: redis }
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels: { app.kubernetes.io/name: redis }
        - podSelector:
            matchLabels: { app.kubernetes.io/name: roamwall, app.kubernetes.io/component: engine }
