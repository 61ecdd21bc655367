# The first site. Its server is the master when all three start together.
resources: [../base]
patches:
  - target: { kind: StatefulSet }
    patch: |
      - { op: add, path: /spec/ordinals, value: { start: 0 } }
  - target: { kind: Service }
    patch: |
      - { op: add, path: /spec/loadBalancerIP, value: 198.51.100.10 }
