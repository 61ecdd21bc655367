{{- /* Templates, because Helm never upgrades what is in a chart's crds folder. Deleting a CRD would delete every site's policy. */ -}}
{{- if .Values.crds.install }}
{{- $keep := dict "helm.sh/resource-policy" "keep" "argocd.argoproj.io/sync-options" "Prune=false,Delete=false,ServerSideApply=true" }}
{{- $metadata := dict "annotations" $keep }}
{{- with .Values.commonLabels }}
{{- $_ := set $metadata "labels" . }}
{{- end }}
{{- range $path, $_ := .Files.Glob "definitions/*.yaml" }}
---
{{ merge ($.Files.Get $path | fromYaml) (dict "metadata" $metadata) | toYaml }}
{{- end }}
{{- end }}
