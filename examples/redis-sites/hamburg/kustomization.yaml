# The second site.
resources: [../base]
patches:
  - target: { kind: StatefulSet }
    patch: |
      - { op: add, path: /spec/ordinals, value: { start: 1 } }
  - target: { kind: Service }
    patch: |
      - { op: add, path: /spec/loadBalancerIP, value: 198.51.100.74 }
