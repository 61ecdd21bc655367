{{- $engine := .Values.engine -}}
{{- $fullname := include "roamwall.fullname" . -}}
{{- $annotations := merge (dict "kubectl.kubernetes.io/default-container" "engine") $engine.podAnnotations }}
{{- with $engine.sctp.networks }}
{{- $_ := set $annotations "k8s.v1.cni.cncf.io/networks" (toJson .) }}
{{- end }}
{{- range $name, $set := include "roamwall.engineSets" . | fromYaml }}
{{- $selector := include "roamwall.engineSelector" (list $ $set.trial) }}
{{- $files := include "roamwall.engineFiles" (list $ $set.trial) | fromYaml }}
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: {{ $name }}
  namespace: {{ $.Release.Namespace | quote }}
  labels:
    {{- include "roamwall.labels" (list $ "engine") | nindent 4 }}
spec:
  replicas: {{ $set.replicas }}
  serviceName: {{ $fullname }}-engine
  podManagementPolicy: Parallel
  minReadySeconds: {{ $engine.minReadySeconds }}
  selector:
    matchLabels:
      {{- $selector | nindent 6 }}
  template:
    metadata:
      labels:
        {{- include "roamwall.podLabels" (list $ $selector $engine) | nindent 8 }}
      annotations:
        {{- toYaml $annotations | nindent 8 }}
    spec:
      serviceAccountName: {{ include "roamwall.serviceAccountName" (list $ "engine") | quote }}
      automountServiceAccountToken: false
      terminationGracePeriodSeconds: {{ add $engine.drainSeconds 15 }}
      {{- include "roamwall.podSpec" (list $ (omit $engine "affinity")) | nindent 6 }}
      {{- include "roamwall.affinity" (list $engine (include "roamwall.enginesApart" (list $ $selector))) | nindent 6 }}
      topologySpreadConstraints:
        {{- if $engine.topologySpreadConstraints }}
        {{- range $engine.topologySpreadConstraints }}
        {{- list (merge (deepCopy .) (dict "labelSelector" (dict "matchLabels" (fromYaml $selector)))) | toYaml | nindent 8 }}
        {{- end }}
        {{- else }}
        {{- include "roamwall.spreading" $selector | nindent 8 }}
        {{- end }}
      containers:
        - name: engine
          {{- include "roamwall.image" $ | nindent 10 }}
          args:
            {{- include "roamwall.engineArgs" (list $ $set.trial) | nindent 12 }}
          env:
            {{- include "roamwall.engineEnv" (list $ $set.trial) | trim | nindent 12 }}
          ports:
            - { name: admin, containerPort: 9868, protocol: TCP }
            {{- range include "roamwall.diameterPorts" $ | fromYamlArray }}
            {{- if not (and (eq .name "sctp") $engine.sctp.ownService) }}
            - { name: diameter-{{ .name }}, containerPort: {{ .port }}, protocol: {{ .protocol }} }
            {{- end }}
            {{- end }}
          {{- include "roamwall.probes" $ | nindent 10 }}
          {{- include "roamwall.containerSecurity" $ | nindent 10 }}
          resources:
            {{- toYaml $engine.resources | nindent 12 }}
          volumeMounts:
            {{- range $volume, $_ := $files }}
            - { name: {{ $volume }}, mountPath: /etc/roamwall/{{ $volume }}, readOnly: true }
            {{- end }}
            {{- if $engine.csv.enabled }}
            - { name: csv, mountPath: /var/log/roamwall }
            {{- end }}
            {{- with $engine.extraVolumeMounts }}
            {{- toYaml . | nindent 12 }}
            {{- end }}
        {{- with $engine.extraContainers }}
        {{- toYaml . | nindent 8 }}
        {{- end }}
      volumes:
        {{- range $volume, $source := $files }}
        - name: {{ $volume }}
          {{- toYaml $source | nindent 10 }}
        {{- end }}
        {{- if and $engine.csv.enabled $engine.csv.existingClaim }}
        - name: csv
          persistentVolumeClaim: { claimName: {{ quote $engine.csv.existingClaim }} }
        {{- end }}
        {{- with $engine.extraVolumes }}
        {{- toYaml . | nindent 8 }}
        {{- end }}
  {{- /* Never an emptyDir: a flood of findings would then get the engine evicted. */}}
  {{- if and $engine.csv.enabled (not $engine.csv.existingClaim) }}
  volumeClaimTemplates:
    - apiVersion: v1
      kind: PersistentVolumeClaim
      metadata:
        name: csv
      spec:
        {{- include "roamwall.claimSpec" $engine.csv | nindent 8 }}
  {{- end }}
{{- end }}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  {{- include "roamwall.metadata" (list $ "engine") | nindent 2 }}
spec:
  maxUnavailable: {{ $engine.maxUnavailable }}
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      {{- include "roamwall.engineSelector" (list $ false) | nindent 6 }}
