# One release is one site, in a namespace of its own. The site's policy is not here: it is in your own resources.

# What the names of objects start with, and so the engines' names. The release's name when empty.
fullnameOverride: ""

# For a parent chart, whose dependency has `condition: roamwall.enabled`. This chart does not read it.
enabled: true

global:
  # Goes before each of the chart's images that names no registry of its own.
  imageRegistry: ""

# For every object and pod, but never for a selector or a claim. A change restarts the pods.
commonLabels: {}

crds:
  # True in exactly one release of a cluster. The CRDs upgrade with that release and stay when it is uninstalled.
  install: true

image:
  repository: roamwall
  # The chart's appVersion when empty.
  tag: ""
  # sha256:..., which takes the place of the tag.
  digest: ""
  pullPolicy: IfNotPresent
imagePullSecrets: []

serviceAccount:
  # When false, the two accounts must be there already.
  create: true
  # The operator's account and the engines'. NAME-operator and NAME-engine when empty.
  name: ""
  engineName: ""
  annotations: {}

rbac:
  # When false, give the operator its rights yourself: docs/operator.md lists them.
  create: true
  # With crds.install, adds Roamwall's resources to the cluster's roles view, edit and admin.
  aggregate: true

# For every pod. Set the three ids to null where the platform assigns them.
podSecurityContext:
  runAsNonRoot: true
  runAsUser: 65532
  runAsGroup: 65532
  fsGroup: 65532
  fsGroupChangePolicy: OnRootMismatch
  seccompProfile:
    type: RuntimeDefault

# True where the pods' first address is IPv6.
ipv6: false

operator:
  replicas: 2
  resources:
    requests: { cpu: 50m, memory: 192Mi }
    limits: { memory: 768Mi }
  podAnnotations: {}
  podLabels: {}
  nodeSelector: {}
  tolerations: []
  # Unless it has a podAntiAffinity, operators prefer different nodes and zones.
  affinity: {}
  priorityClassName: ""

engine:
  replicas: 2
  # Further engines that run the countermeasures and exceptions marked `trial: true`.
  trialReplicas: 0
  # How long a stopping engine waits for pending requests. The grace period is 15 s more.
  drainSeconds: 15
  # A new engine is unready until every peer is back, or for this long. Make it longer than your peers take to redial.
  peerWaitSeconds: 90
  # How long it must then stay ready before an upgrade stops the next one. Kubernetes heeds this from 1.34.
  minReadySeconds: 45
  maxUnavailable: 1
  # No CPU limit: throttling shows as latency in every roamer's attach. docs/performance.md says what to request.
  resources:
    requests: { cpu: 250m, memory: 256Mi }
    limits: { memory: 768Mi }

  # Each engine has a Service of its own, named as its pod is.
  service:
    type: LoadBalancer
    annotations: {}
    labels: {}
    # SingleStack, PreferDualStack or RequireDualStack. With the last two, engines take TCP and TLS over both families.
    ipFamilyPolicy: ""
    loadBalancerClass: ""
    loadBalancerSourceRanges: []
    # By Service name: annotations, labels, loadBalancerIP, externalIPs, and nodePorts with any of tcp, tls and sctp.
    perEngine: {}

  tls:
    # A Secret with tls.crt, tls.key and ca.crt, as cert-manager writes it. Naming one opens the port.
    secretName: ""
    # 5868 is in use for Diameter over TLS too.
    port: 5658
    # A ConfigMap of the authorities to trust in peers, in place of the Secret's ca.crt.
    caConfigMap: ""
    caKey: ca.crt

  hiding:
    # A Secret whose `keys` holds the keys of topology hiding, which sites can share. When empty, the operator makes one.
    secretName: ""

  sctp:
    # Needs the sctp module on the nodes.
    enabled: false
    # For single-homed SCTP, a second Service for each engine, named NAME-sctp. Set it in any new site.
    ownService: false
    # Multus attachments, each {name, interface} and any other key that Multus takes. With none, SCTP is single-homed
    # and goes through the Service. With any, it is on these interfaces only.
    networks: []

  # A Secret whose `key` gives each logged finding a token for its IMSI, so that `roamwall report` can find a subscriber.
  imsiKeySecret: ""

  # The message log as CSV files. The ScreeningSite must have `messageLog.enabled` too.
  csv:
    enabled: false
    # One ReadWriteMany claim for all engines. When empty, each engine gets a claim of its own.
    existingClaim: ""
    size: 10Gi
    storageClass: ""

  extraArgs: []
  extraEnv: []
  # A collector of CSV files mounts the volume `csv`.
  extraContainers: []
  extraVolumes: []
  # For the engine's own container.
  extraVolumeMounts: []
  podAnnotations: {}
  podLabels: {}
  nodeSelector: {}
  tolerations: []
  # Unless it has a podAntiAffinity, engines prefer different nodes and zones, and a node without the bundled Redis.
  affinity: {}
  # When empty, engines spread evenly over nodes as far as they can.
  topologySpreadConstraints: []
  priorityClassName: ""

redis:
  # A Secret with the password. When empty, the operator makes one for the bundled Redis, and an external one has none.
  passwordSecret: ""
  passwordKey: password

  # Giving a URL turns the bundled Redis off.
  external:
    # redis://HOST, redis+sentinel://HOST,HOST/MASTER or redis+cluster://HOST,HOST. `rediss` for TLS.
    url: ""
    username: ""
    # A second key of passwordSecret, for sentinels that ask for a password.
    sentinelPasswordKey: ""
    # For TLS: a ConfigMap with the authority to trust, and a Secret with the engines' tls.crt and tls.key.
    caConfigMap: ""
    caKey: ca.crt
    certificateSecret: ""

  # One Redis with an append-only file. It is for a first install: while it restarts, stateful checks fail.
  bundled:
    image: redis:7.4-alpine
    # Keep it to half of the memory limit, since rewriting the file forks.
    maxMemory: 1gb
    size: 8Gi
    storageClass: ""
    resources:
      requests: { cpu: 250m, memory: 512Mi }
      limits: { memory: 2Gi }
    podAnnotations: {}
    podLabels: {}
    nodeSelector: {}
    tolerations: []
    affinity: {}
    priorityClassName: ""

networkPolicy:
  enabled: true
  # Each of these is a list of NetworkPolicy peers.
  # Who may reach the Diameter ports. Anyone when empty: the engine itself lets in only its DiameterPeers.
  diameterFrom: []
  # Who may reach the admin ports, besides the operator and `helm test`.
  metricsFrom:
    - namespaceSelector:
        matchLabels:
          kubernetes.io/metadata.name: monitoring
  # Who may reach the bundled Redis, besides the engines.
  redisFrom: []

# The first two need the Prometheus Operator's CRDs. `labels` are those by which Prometheus or Grafana selects.
monitoring:
  serviceMonitor:
    enabled: false
    interval: 15s
    labels: {}
  rules:
    enabled: false
    labels: {}
    # Added to every alert, for routing.
    alertLabels: {}
    # Where those on call can read docs/alerts.md, such as in your Git server. Each alert links to its section there.
    runbookUrl: docs/alerts.md
    # The names of alerts to leave out.
    disabled: []
  # One dashboard shows every site, so turn it on in one release.
  dashboard:
    enabled: false
    labels:
      grafana_dashboard: "1"
