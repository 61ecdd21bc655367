{{- $monitoring := .Values.monitoring -}}
{{- if $monitoring.serviceMonitor.enabled }}
---
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  {{- merge (include "roamwall.metadata" (list $ "metrics") | fromYaml) (pick $monitoring.serviceMonitor "labels") | toYaml | nindent 2 }}
spec:
  selector:
    matchLabels:
      app.kubernetes.io/name: roamwall
      app.kubernetes.io/instance: {{ .Release.Name | quote }}
    matchExpressions:
      - { key: app.kubernetes.io/component, operator: In, values: [engine, operator] }
  podTargetLabels: [roamwall.io/trial]
  endpoints:
    - port: admin
      path: /metrics
      interval: {{ $monitoring.serviceMonitor.interval }}
{{- end }}
{{- if $monitoring.rules.enabled }}
{{- $rules := list }}
{{- $names := list }}
{{- $runbooks := $monitoring.rules.runbookUrl | default "docs/alerts.md" }}
{{- range .Files.Get "files/alerts.yaml" | replace "$NAMESPACE" .Release.Namespace | fromYamlArray }}
{{- $names = append $names .alert }}
{{- $_ := set .annotations "runbook_url" (replace "docs/alerts.md" $runbooks .annotations.runbook_url) }}
{{- if not (has .alert $monitoring.rules.disabled) }}
{{- $rules = append $rules (merge . (dict "labels" $monitoring.rules.alertLabels)) }}
{{- end }}
{{- end }}
{{- range $monitoring.rules.disabled }}
{{- if not (has . $names) }}
{{- fail (printf "monitoring.rules.disabled has %s, but the alerts are %s" . (join ", " $names)) }}
{{- end }}
{{- end }}
---
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  {{- merge (include "roamwall.metadata" (list $ "alerts") | fromYaml) (pick $monitoring.rules "labels") | toYaml | nindent 2 }}
spec:
  groups:
    - name: roamwall
      interval: 15s
      rules:
        {{- toYaml $rules | nindent 8 }}
{{- end }}
{{- if $monitoring.dashboard.enabled }}
---
apiVersion: v1
kind: ConfigMap
metadata:
  {{- merge (include "roamwall.metadata" (list $ "dashboard") | fromYaml) (pick $monitoring.dashboard "labels") | toYaml | nindent 2 }}
data:
  roamwall.json: |
    {{- .Files.Get "files/dashboard.json" | nindent 4 }}
{{- end }}
