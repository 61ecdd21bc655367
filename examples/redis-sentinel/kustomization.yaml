# Lets ../redis-sites build on this example.
resources: [redis.yaml]
