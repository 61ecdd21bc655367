{{- $accounts := .Values.serviceAccount | default dict -}}
{{- if dig "create" true $accounts }}
{{- range list "operator" "engine" }}
---
apiVersion: v1
kind: ServiceAccount
metadata:
  name: {{ include "roamwall.serviceAccountName" (list $ .) | quote }}
  namespace: {{ $.Release.Namespace | quote }}
  labels:
    {{- include "roamwall.labels" (list $ .) | nindent 4 }}
  {{- with $accounts.annotations }}
  annotations:
    {{- toYaml . | nindent 4 }}
  {{- end }}
{{- if eq . "engine" }}
automountServiceAccountToken: false
{{- end }}
{{- end }}
{{- end }}
