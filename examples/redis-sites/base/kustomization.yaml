# The Redis of ../../redis-sentinel, with one of its three pods in each of three clusters. See docs/sites.md.
resources: [../../redis-sentinel, service.yaml]
replicas: [{ name: redis, count: 1 }]
patches:
  - path: addresses.yaml
  - target: { kind: Service, name: "redis-[012]" }
    patch: |
      $patch: delete
      apiVersion: v1
      kind: Service
      metadata: { name: any }
