{{/* Short enough for "-engine" and the hash that a StatefulSet puts in a label, and fit to start a Service's name. */}}
{{- define "roamwall.fullname" -}}
{{- $name := .Values.fullnameOverride | default .Release.Name -}}
{{- if not (regexMatch "^[a-z][a-z0-9-]{0,42}$" $name) -}}
{{- fail (printf "%q cannot start the names of Services and engines: set fullnameOverride to at most 43 lower-case letters, digits and dashes, with a letter first" $name) -}}
{{- end -}}
{{- $name -}}
{{- end -}}

{{/* Takes (list $ component). The operator finds its engines by the name and the component. */}}
{{- define "roamwall.selector" -}}
app.kubernetes.io/name: roamwall
app.kubernetes.io/instance: {{ (first .).Release.Name | quote }}
app.kubernetes.io/component: {{ last . }}
{{- end -}}

{{/* Takes (list $ component). */}}
{{- define "roamwall.ownLabels" -}}
{{- $root := first . -}}
{{ include "roamwall.selector" . }}
app.kubernetes.io/version: {{ $root.Chart.AppVersion | quote }}
app.kubernetes.io/managed-by: {{ $root.Release.Service }}
helm.sh/chart: {{ printf "%s-%s" $root.Chart.Name $root.Chart.Version | replace "+" "_" }}
{{- end -}}

{{/* Takes (list $ component). No label of the user's takes the place of one by which something selects. */}}
{{- define "roamwall.labels" -}}
{{ merge (include "roamwall.ownLabels" . | fromYaml) ((first .).Values.commonLabels | default dict) | toYaml }}
{{- end -}}

{{/* Takes (list $ selector values-of-the-component). With no version, so that a new chart with the same pod restarts none. */}}
{{- define "roamwall.podLabels" -}}
{{ merge (index . 1 | fromYaml) (last .).podLabels ((first .).Values.commonLabels | default dict) | toYaml }}
{{- end -}}

{{/* Takes (list $ component), and names the object after the component. */}}
{{- define "roamwall.metadata" -}}
name: {{ include "roamwall.fullname" (first .) }}-{{ last . }}
namespace: {{ (first .).Release.Namespace | quote }}
labels:
  {{- include "roamwall.labels" . | nindent 2 }}
{{- end -}}

{{/* Takes (list $ image). One that names its own registry keeps it. */}}
{{- define "roamwall.inRegistry" -}}
{{- $registry := ((first .).Values.global).imageRegistry -}}
{{- if and $registry (not (regexMatch "^(localhost|[^/]*[.:][^/]*)/" (last .))) }}{{ trimSuffix "/" $registry }}/{{ end }}{{ last . }}
{{- end -}}

{{- define "roamwall.image" -}}
{{- with .Values.image -}}
{{- $version := ternary (printf "@%s" .digest) (printf ":%s" (.tag | default $.Chart.AppVersion)) (ne .digest "") -}}
image: {{ include "roamwall.inRegistry" (list $ (print .repository $version)) | quote }}
imagePullPolicy: {{ .pullPolicy }}
{{- end -}}
{{- end -}}

{{- define "roamwall.containerSecurity" -}}
securityContext:
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities:
    drop: [ALL]
{{- end -}}

{{/* What every pod's spec has. Takes (list $ values-of-the-component). */}}
{{- define "roamwall.podSpec" -}}
{{- $root := first . -}}
enableServiceLinks: false
securityContext:
  {{- toYaml $root.Values.podSecurityContext | nindent 2 }}
{{- with $root.Values.imagePullSecrets }}
imagePullSecrets:
  {{- toYaml . | nindent 2 }}
{{- end }}
{{- range $field, $value := pick (last .) "nodeSelector" "tolerations" "affinity" "priorityClassName" }}
{{- if $value }}
{{ dict $field $value | toYaml }}
{{- end }}
{{- end }}
{{- end -}}

{{/*
Takes the selector of the pods to keep apart, as text. Zones are here, and not among the spread constraints, because the
scheduler ignores all of those on a node that lacks the label of one.
*/}}
{{- define "roamwall.apart" -}}
{{ include "roamwall.awayFrom" (list . "kubernetes.io/hostname" 50) }}
{{ include "roamwall.awayFrom" (list . "topology.kubernetes.io/zone" 60) }}
{{- end -}}

{{/* Takes (list selector topology-key weight). It is only a preference, so that one node is enough. */}}
{{- define "roamwall.awayFrom" -}}
- weight: {{ last . }}
  podAffinityTerm:
    topologyKey: {{ index . 1 }}
    labelSelector:
      matchLabels:
        {{- first . | nindent 8 }}
{{- end -}}

{{/* Takes (list values-of-the-component terms). A podAntiAffinity among the values takes the place of the terms. */}}
{{- define "roamwall.affinity" -}}
{{- $affinity := deepCopy ((first .).affinity | default dict) -}}
{{- if not (hasKey $affinity "podAntiAffinity") -}}
{{- $_ := set $affinity "podAntiAffinity" (dict "preferredDuringSchedulingIgnoredDuringExecution" (last . | fromYamlArray)) -}}
{{- end -}}
{{ dict "affinity" $affinity | toYaml }}
{{- end -}}

{{/* Takes the pods' selector, as text. */}}
{{- define "roamwall.spreading" -}}
- topologyKey: kubernetes.io/hostname
  maxSkew: 1
  whenUnsatisfiable: ScheduleAnyway
  labelSelector:
    matchLabels:
      {{- . | nindent 6 }}
{{- end -}}

{{/* Takes (list $ component), for the operator or the engines. */}}
{{- define "roamwall.serviceAccountName" -}}
{{- $given := get ((first .).Values.serviceAccount | default dict) (ternary "engineName" "name" (eq (last .) "engine")) -}}
{{ $given | default (printf "%s-%s" (include "roamwall.fullname" (first .)) (last .)) }}
{{- end -}}

{{/* A busy process is slow to answer, and killing an engine drops its links, so liveness is patient. */}}
{{- define "roamwall.probes" -}}
startupProbe:
  httpGet: { path: /healthz, port: admin }
  periodSeconds: 1
  timeoutSeconds: 5
  failureThreshold: 60
readinessProbe:
  httpGet: { path: /readyz, port: admin }
  periodSeconds: 2
  timeoutSeconds: 5
  failureThreshold: 3
livenessProbe:
  httpGet: { path: /healthz, port: admin }
  periodSeconds: 10
  timeoutSeconds: 5
  failureThreshold: 6
{{- end -}}

{{- define "roamwall.anyAddress" -}}
{{- ternary "[::]" "0.0.0.0" .Values.ipv6 -}}
{{- end -}}

{{/* Takes a component's size and storageClass. */}}
{{- define "roamwall.claimSpec" -}}
accessModes: [ReadWriteOnce]
{{- with .storageClass }}
storageClassName: {{ . | quote }}
{{- end }}
resources:
  requests:
    storage: {{ .size | quote }}
{{- end -}}

{{/* The Secret that the operator is to make. Empty when the user has one, or Redis is external. */}}
{{- define "roamwall.generatedRedisSecret" -}}
{{- if not (or .Values.redis.passwordSecret .Values.redis.external.url) -}}
{{ include "roamwall.fullname" . }}-redis
{{- end -}}
{{- end -}}

{{/* The user's Secret of hiding keys, if there is one. The values of an earlier chart lack the field. */}}
{{- define "roamwall.givenHidingSecret" -}}
{{ dig "hiding" "secretName" "" .Values.engine }}
{{- end -}}

{{/* The one that the operator is to make in its place. */}}
{{- define "roamwall.generatedHidingSecret" -}}
{{- if not (include "roamwall.givenHidingSecret" .) -}}
{{ include "roamwall.fullname" . }}-hiding-key
{{- end -}}
{{- end -}}

{{/* The name and the key of the Secret with the Redis password. Empty when there is no password. */}}
{{- define "roamwall.redisPassword" -}}
{{- if .Values.redis.passwordSecret -}}
{ name: {{ quote .Values.redis.passwordSecret }}, key: {{ quote .Values.redis.passwordKey }} }
{{- else if not .Values.redis.external.url -}}
{ name: {{ include "roamwall.generatedRedisSecret" . }}, key: password }
{{- end -}}
{{- end -}}
