# Servers, Sentinels and engines all know this pod by the load balancer's address.
apiVersion: v1
kind: Service
metadata: { name: redis }
spec:
  type: LoadBalancer
  externalTrafficPolicy: Local
  selector: { app.kubernetes.io/name: redis }
  publishNotReadyAddresses: true
  ports: [{ name: redis, port: 6379 }, { name: sentinel, port: 26379 }]
