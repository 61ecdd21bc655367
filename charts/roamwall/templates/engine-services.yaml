{{- $service := .Values.engine.service -}}
{{- $engines := list -}}
{{- /* A client-side merge knows a port by its number alone, so it takes TCP's 3868 and SCTP's for one. */ -}}
{{- $portsBySuffix := dict -}}
{{- range include "roamwall.diameterPorts" $ | fromYamlArray -}}
{{- $suffix := ternary "-sctp" "" (and (eq .name "sctp") (not (empty $.Values.engine.sctp.ownService))) -}}
{{- $_ := set $portsBySuffix $suffix (append (get $portsBySuffix $suffix | default list) .) -}}
{{- end -}}
apiVersion: v1
kind: Service
metadata:
  {{- include "roamwall.metadata" (list $ "engine") | nindent 2 }}
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector:
    {{- include "roamwall.selector" (list $ "engine") | nindent 4 }}
  ports:
    - { name: admin, port: 9868, targetPort: admin }
{{- range $name, $set := include "roamwall.engineSets" . | fromYaml }}
{{- range $ordinal := until (int $set.replicas) }}
{{- $pod := printf "%s-%d" $name $ordinal }}
{{- range $suffix, $ports := $portsBySuffix }}
{{- $engines = append $engines (print $pod $suffix) }}
{{- $own := get $service.perEngine (print $pod $suffix) | default dict }}
---
apiVersion: v1
kind: Service
metadata:
  name: {{ $pod }}{{ $suffix }}
  namespace: {{ $.Release.Namespace | quote }}
  labels:
    {{- $labels := include "roamwall.ownLabels" (list $ "diameter") | fromYaml }}
    {{- merge $labels ($own.labels | default dict) ($service.labels | default dict) ($.Values.commonLabels | default dict) | toYaml | nindent 4 }}
  {{- with merge (dict) ($own.annotations | default dict) $service.annotations }}
  annotations:
    {{- toYaml . | nindent 4 }}
  {{- end }}
spec:
  type: {{ $service.type }}
  {{- if or (ne $service.type "ClusterIP") $own.externalIPs }}
  # Keeps the peer's address, by which the engine knows it.
  externalTrafficPolicy: Local
  {{- end }}
  {{- /* SCTP listens on the pod's first address only. */}}
  {{- if and $service.ipFamilyPolicy (not $suffix) }}
  ipFamilyPolicy: {{ $service.ipFamilyPolicy }}
  {{- end }}
  # There is no other pod to choose, and a draining engine needs its path until it has sent its DPRs.
  publishNotReadyAddresses: true
  {{- range $field, $value := merge (pick $own "loadBalancerIP" "externalIPs") (pick $service "loadBalancerClass" "loadBalancerSourceRanges") }}
  {{- if $value }}
  {{ $field }}: {{ toJson $value }}
  {{- end }}
  {{- end }}
  selector:
    {{- include "roamwall.selector" (list $ "engine") | nindent 4 }}
    statefulset.kubernetes.io/pod-name: {{ $pod }}
  ports:
    {{- range $ports }}
    - name: diameter-{{ .name }}
      protocol: {{ .protocol }}
      port: {{ .port }}
      targetPort: {{ ternary (print "diameter-" .name) .port (empty $suffix) }}
      {{- with get ($own.nodePorts | default dict) .name }}
      nodePort: {{ . }}
      {{- end }}
    {{- end }}
{{- end }}
{{- end }}
{{- end }}
{{- range $pod, $_ := $service.perEngine }}
{{- if not (has $pod $engines) }}
{{- fail (printf "engine.service.perEngine has %s, but the engines are %s" $pod (join ", " $engines)) }}
{{- end }}
{{- end }}
