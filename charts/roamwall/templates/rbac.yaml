{{- $name := printf "%s-operator" (include "roamwall.fullname" .) -}}
{{- $kinds := list "screeningsites" "diameterpeers" "peersets" "realmlists" "securitycountermeasures" "exceptionrules" -}}
{{- $rbac := .Values.rbac | default dict -}}
{{- if dig "create" true $rbac }}
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  {{- include "roamwall.metadata" (list $ "operator") | nindent 2 }}
rules:
  - apiGroups: [roamwall.io]
    resources: {{ toJson $kinds }}
    verbs: [list, watch]
  - apiGroups: [roamwall.io]
    resources:
      {{- range $kinds }}
      - {{ . }}/status
      {{- end }}
    verbs: [patch]
  - apiGroups: [""]
    resources: [pods, services]
    verbs: [list, watch]
  - apiGroups: [apps]
    resources: [statefulsets]
    verbs: [list, watch]
  # RBAC cannot limit `create` to a name.
  - apiGroups: [""]
    resources: [configmaps, secrets, events]
    verbs: [create]
  - apiGroups: [""]
    resources: [configmaps]
    resourceNames: [roamwall-policy, roamwall-trial-policy]
    verbs: [list, watch, update]
  - apiGroups: [""]
    resources: [secrets]
    resourceNames: [roamwall-signing-key]
    verbs: [list, watch, update]
  - apiGroups: [coordination.k8s.io]
    resources: [leases]
    verbs: [create]
  - apiGroups: [coordination.k8s.io]
    resources: [leases]
    resourceNames: [roamwall-operator]
    verbs: [get, update]
  {{- with compact (list (include "roamwall.generatedRedisSecret" .) (include "roamwall.generatedHidingSecret" .)) }}
  - apiGroups: [""]
    resources: [secrets]
    resourceNames: {{ toJson . }}
    verbs: [list, watch]
  {{- end }}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  {{- include "roamwall.metadata" (list $ "operator") | nindent 2 }}
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: Role
  name: {{ $name }}
subjects:
  - kind: ServiceAccount
    name: {{ include "roamwall.serviceAccountName" (list $ "operator") | quote }}
    namespace: {{ .Release.Namespace | quote }}
{{- /* A cluster has one set of these, as of the CRDs. Kubernetes gives `edit` all that `view` has, and `admin` all that `edit` has. */}}
{{- if and .Values.crds.install (dig "aggregate" true $rbac) }}
{{- range $role, $verbs := dict "view" (list "get" "list" "watch") "edit" (list "get" "list" "watch" "create" "update" "patch" "delete" "deletecollection") }}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: roamwall-{{ $role }}
  labels:
    {{- include "roamwall.labels" (list $ "rbac") | nindent 4 }}
    rbac.authorization.k8s.io/aggregate-to-{{ $role }}: "true"
rules:
  - apiGroups: [roamwall.io]
    resources: {{ toJson $kinds }}
    verbs: {{ toJson $verbs }}
{{- end }}
{{- end }}
{{- end }}
