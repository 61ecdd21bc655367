# Helm values for both sites. The Sentinels are at the addresses in base/addresses.yaml.
redis:
  passwordSecret: redis
  external:
    url: redis+sentinel://198.51.100.10,198.51.100.74,198.51.100.138/roamwall
    sentinelPasswordKey: password
