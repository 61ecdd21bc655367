# The third place has no engines. Its server counts towards a write, and is never made the master.
resources: [../base]
patches:
  - target: { kind: StatefulSet }
    patch: |
      - { op: add, path: /spec/ordinals, value: { start: 2 } }
  - target: { kind: Service }
    patch: |
      - { op: add, path: /spec/loadBalancerIP, value: 198.51.100.138 }
  - target: { kind: ConfigMap }
    patch: |
      - { op: replace, path: /data/own.conf, value: "replica-priority 0\n" }
