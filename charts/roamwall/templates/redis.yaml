{{- if not .Values.redis.external.url -}}
{{- $redis := .Values.redis.bundled -}}
{{- $selector := include "roamwall.selector" (list $ "redis") -}}
apiVersion: apps/v1
kind: StatefulSet
metadata:
  {{- include "roamwall.metadata" (list $ "redis") | nindent 2 }}
spec:
  replicas: 1
  serviceName: {{ include "roamwall.fullname" . }}-redis
  selector:
    matchLabels:
      {{- $selector | nindent 6 }}
  template:
    metadata:
      labels:
        {{- include "roamwall.podLabels" (list $ $selector $redis) | nindent 8 }}
      {{- with $redis.podAnnotations }}
      annotations:
        {{- toYaml . | nindent 8 }}
      {{- end }}
    spec:
      automountServiceAccountToken: false
      {{- include "roamwall.podSpec" (list $ $redis) | nindent 6 }}
      containers:
        - name: redis
          image: {{ include "roamwall.inRegistry" (list $ $redis.image) | quote }}
          command: [redis-server]
          # Evicting would turn real roamers into unknown ones in silence. A full Redis refuses writes, which alerts.
          args:
            [
              --dir, /data,
              --appendonly, "yes",
              --save, "",
              --maxmemory, {{ quote $redis.maxMemory }},
              --maxmemory-policy, noeviction,
              --requirepass, $(REDISCLI_AUTH),
            ]
          env:
            - name: REDISCLI_AUTH
              valueFrom:
                secretKeyRef: {{ include "roamwall.redisPassword" . }}
          ports:
            - { name: redis, containerPort: 6379 }
          readinessProbe:
            exec: { command: [redis-cli, -e, ping] }
            periodSeconds: 2
            timeoutSeconds: 5
          livenessProbe:
            tcpSocket: { port: redis }
            periodSeconds: 10
            failureThreshold: 6
          {{- include "roamwall.containerSecurity" . | nindent 10 }}
          resources:
            {{- toYaml $redis.resources | nindent 12 }}
          volumeMounts:
            - { name: data, mountPath: /data }
  volumeClaimTemplates:
    - apiVersion: v1
      kind: PersistentVolumeClaim
      metadata:
        name: data
      spec:
        {{- include "roamwall.claimSpec" $redis | nindent 8 }}
---
apiVersion: v1
kind: Service
metadata:
  {{- include "roamwall.metadata" (list $ "redis") | nindent 2 }}
spec:
  selector:
    {{- $selector | nindent 4 }}
  ports:
    - { name: redis, port: 6379, targetPort: redis }
{{- end }}
