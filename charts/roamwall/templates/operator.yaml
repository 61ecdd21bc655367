{{- $selector := include "roamwall.selector" (list $ "operator") -}}
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "roamwall.metadata" (list $ "operator") | nindent 2 }}
spec:
  replicas: {{ .Values.operator.replicas }}
  selector:
    matchLabels:
      {{- $selector | nindent 6 }}
  template:
    metadata:
      labels:
        {{- include "roamwall.podLabels" (list $ $selector .Values.operator) | nindent 8 }}
      {{- with .Values.operator.podAnnotations }}
      annotations:
        {{- toYaml . | nindent 8 }}
      {{- end }}
    spec:
      serviceAccountName: {{ include "roamwall.serviceAccountName" (list $ "operator") | quote }}
      {{- include "roamwall.podSpec" (list $ (omit .Values.operator "affinity")) | nindent 6 }}
      {{- include "roamwall.affinity" (list .Values.operator (include "roamwall.apart" $selector)) | nindent 6 }}
      topologySpreadConstraints:
        {{- include "roamwall.spreading" $selector | nindent 8 }}
          # In an upgrade, the pods that are about to go do not count.
          matchLabelKeys: [pod-template-hash]
      containers:
        - name: operator
          {{- include "roamwall.image" . | nindent 10 }}
          args:
            - operator
            - --namespace={{ .Release.Namespace }}
            - --name=$(POD_NAME)
            - --admin={{ include "roamwall.anyAddress" . }}:9869
            {{- with include "roamwall.generatedRedisSecret" . }}
            - --redis-secret={{ . }}
            {{- end }}
          env:
            - name: POD_NAME
              valueFrom:
                fieldRef: { fieldPath: metadata.name }
            {{- with include "roamwall.generatedHidingSecret" . }}
            - { name: ROAMWALL_HIDING_SECRET, value: {{ quote . }} }
            {{- end }}
          ports:
            - { name: admin, containerPort: 9869 }
          {{- include "roamwall.probes" . | nindent 10 }}
          {{- include "roamwall.containerSecurity" . | nindent 10 }}
          resources:
            {{- toYaml .Values.operator.resources | nindent 12 }}
---
apiVersion: v1
kind: Service
metadata:
  {{- include "roamwall.metadata" (list $ "operator") | nindent 2 }}
spec:
  clusterIP: None
  selector:
    {{- $selector | nindent 4 }}
  ports:
    - { name: admin, port: 9869, targetPort: admin }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  {{- include "roamwall.metadata" (list $ "operator") | nindent 2 }}
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      {{- $selector | nindent 6 }}
