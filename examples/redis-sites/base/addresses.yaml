apiVersion: v1
kind: ConfigMap
metadata: { name: redis }
data:
  # The load balancers' addresses in Frankfurt, in Hamburg and at the voter.
  servers.sh: |
    servers="198.51.100.10 198.51.100.74 198.51.100.138"
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: { name: redis }
spec:
  ingress:
    - from:
        - podSelector:
            matchLabels: { app.kubernetes.io/name: redis }
        - podSelector:
            matchLabels: { app.kubernetes.io/name: roamwall, app.kubernetes.io/component: engine }
        # The addresses by which pods leave the three clusters.
        - ipBlock: { cidr: 198.51.100.0/24 }
