# Helm values for both sites. Each site's own file is laid over this one.
image:
  # Where you pushed the image.
  repository: signalling/roamwall

# One Redis for both: a roamer who registers through one site may purge through the other. See docs/sites.md.
redis:
  passwordSecret: redis
  external:
    url: redis+sentinel://sentinel-1.redis.example,sentinel-2.redis.example,sentinel-3.redis.example/roamwall

monitoring:
  serviceMonitor:
    enabled: true
  rules:
    enabled: true
