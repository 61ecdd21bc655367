{{/* The sets of engines that have any, by name. */}}
{{- define "roamwall.engineSets" -}}
{{- $name := include "roamwall.fullname" . -}}
{{ $name }}-engine: { trial: false, replicas: {{ .Values.engine.replicas }} }
{{- with .Values.engine.trialReplicas }}
{{ $name }}-trial: { trial: true, replicas: {{ . }} }
{{- end }}
{{- end -}}

{{/* Takes (list $ trial). */}}
{{- define "roamwall.engineSelector" -}}
{{ include "roamwall.selector" (list (first .) "engine") }}
roamwall.io/trial: {{ last . | quote }}
{{- end -}}

{{/*
Takes (list $ selector). The scheduler also heeds the terms of pods that are already placed, so these keep the bundled
Redis away from the engines too, with no change to its pod. For the same reason a term between two engines counts
twice, and so outweighs the one for Redis.
*/}}
{{- define "roamwall.enginesApart" -}}
{{ include "roamwall.apart" (last .) }}
{{- if not (first .).Values.redis.external.url }}
{{ include "roamwall.awayFrom" (list (include "roamwall.selector" (list (first .) "redis")) "kubernetes.io/hostname" 90) }}
{{- end }}
{{- end -}}

{{/* `helm upgrade --reuse-values` keeps the defaults of the earlier chart, which may lack these two. */}}
{{- define "roamwall.tlsPort" -}}
{{ .Values.engine.tls.port | default 5658 }}
{{- end -}}
{{- define "roamwall.peerWaitSeconds" -}}
{{ dig "peerWaitSeconds" 90 .Values.engine }}
{{- end -}}

{{/* The Diameter ports on the pod network. Multi-homed SCTP is not among them, since it does not survive a Service. */}}
{{- define "roamwall.diameterPorts" -}}
- { name: tcp, port: 3868, protocol: TCP }
{{- if .Values.engine.tls.secretName }}
- { name: tls, port: {{ include "roamwall.tlsPort" . }}, protocol: TCP }
{{- end }}
{{- if and .Values.engine.sctp.enabled (not .Values.engine.sctp.networks) }}
- { name: sctp, port: 3868, protocol: SCTP }
{{- end }}
{{- end -}}

{{/* How Redis is reached, by what follows --redis- in a flag and ROAMWALL_REDIS_ in a variable. */}}
{{- define "roamwall.redisAccess" -}}
{{- $redis := .Values.redis.external -}}
url: {{ $redis.url | default (printf "redis://%s-redis:6379" (include "roamwall.fullname" .)) | quote }}
{{- with $redis.username }}
username: {{ quote . }}
{{- end }}
{{- if include "roamwall.redisPassword" . }}
password-file: /etc/roamwall/redis/password
{{- end }}
{{- if $redis.sentinelPasswordKey }}
sentinel-password-file: /etc/roamwall/redis/sentinel-password
{{- end }}
{{- if $redis.caConfigMap }}
ca-file: /etc/roamwall/redis-ca/{{ $redis.caKey }}
{{- end }}
{{- if $redis.certificateSecret }}
cert-file: /etc/roamwall/redis-tls/tls.crt
key-file: /etc/roamwall/redis-tls/tls.key
{{- end }}
{{- end -}}

{{/* Takes (list $ trial). One of the same name in extraEnv takes the place of each. */}}
{{- define "roamwall.engineEnv" -}}
{{- $engine := (first .).Values.engine -}}
{{- /* These are for `roamwall subscriber` in the pod. */ -}}
{{- $env := dict "ROAMWALL_POLICY_DIR" "/etc/roamwall/policy" -}}
{{- range $name, $value := include "roamwall.redisAccess" (first .) | fromYaml }}
{{- $_ := set $env (printf "ROAMWALL_REDIS_%s" (upper $name | replace "-" "_")) $value }}
{{- end }}
{{- /* Not a flag, which would keep an earlier image from starting. No peer need come to a trial engine. */ -}}
{{- $_ := set $env "ROAMWALL_PEER_WAIT_SECONDS" (ternary 0 (include "roamwall.peerWaitSeconds" (first .)) (last .)) }}
{{- if $engine.imsiKeySecret }}
{{- $_ := set $env "ROAMWALL_IMSI_KEY_FILE" "/etc/roamwall/imsi-key/key" }}
{{- end }}
{{- $_ := set $env "ROAMWALL_HIDING_KEY_FILE" "/etc/roamwall/hiding/keys" }}
{{- range $engine.extraEnv }}
{{- $_ := unset $env .name }}
{{- end }}
- name: POD_NAME
  valueFrom:
    fieldRef: { fieldPath: metadata.name }
- name: POD_IP
  valueFrom:
    fieldRef: { fieldPath: status.podIP }
{{- range $name, $value := $env }}
- { name: {{ $name }}, value: {{ quote $value }} }
{{- end }}
{{- with $engine.extraEnv }}
{{ toYaml . }}
{{- end }}
{{- end -}}

{{/* Takes (list $ trial). */}}
{{- define "roamwall.engineArgs" -}}
{{- $root := first . -}}
{{- $engine := $root.Values.engine -}}
{{- $podAddress := ternary "[$(POD_IP)]" "$(POD_IP)" $root.Values.ipv6 -}}
{{- $isDualStack := hasSuffix "DualStack" ($engine.service.ipFamilyPolicy | default "") -}}
{{- $anyAddress := ternary "[::]" (include "roamwall.anyAddress" $root) $isDualStack -}}
{{- /* No NetworkPolicy guards a secondary interface, so with any, only SCTP listens there. */ -}}
{{- $address := ternary $anyAddress $podAddress (empty $engine.sctp.networks) -}}
- engine
- --name=$(POD_NAME)
- --namespace={{ $root.Release.Namespace }}
- --policy-dir=/etc/roamwall/policy
{{- if last . }}
- --trial
{{- end }}
- --admin={{ $address }}:9868
- --listen={{ $address }}:3868
{{- if $engine.tls.secretName }}
- --listen-tls={{ $address }}:{{ include "roamwall.tlsPort" $root }}
- --tls-cert=/etc/roamwall/tls/tls.crt
- --tls-key=/etc/roamwall/tls/tls.key
- --tls-ca=/etc/roamwall/{{ ternary "tls" "peer-ca" (empty $engine.tls.caConfigMap) }}/{{ $engine.tls.caKey }}
{{- end }}
{{- if $engine.sctp.enabled }}
{{- $interfaces := list }}
{{- range $engine.sctp.networks }}
{{- $interfaces = append $interfaces .interface }}
{{- end }}
- --listen-sctp={{ join "," $interfaces | default $podAddress }}:3868
{{- end }}
{{- range $name, $value := include "roamwall.redisAccess" $root | fromYaml }}
- {{ printf "--redis-%s=%s" $name $value | replace "--redis-url=" "--redis=" | quote }}
{{- end }}
{{- if $engine.csv.enabled }}
- --csv-dir=/var/log/roamwall
{{- end }}
- --drain-seconds={{ $engine.drainSeconds }}
{{- range $engine.extraArgs }}
- {{ quote . }}
{{- end }}
{{- end -}}

{{/* What is mounted under /etc/roamwall, by name. Whole volumes, so that the files follow their source. Takes (list $ trial). */}}
{{- define "roamwall.engineFiles" -}}
{{- $values := (first .).Values -}}
policy:
  # The operator writes it. Were it optional, an engine that started first would wait a minute for the kubelet's next look.
  configMap: { name: {{ ternary "roamwall-trial-policy" "roamwall-policy" (last .) }} }
hiding:
  secret:
    secretName: {{ include "roamwall.givenHidingSecret" (first .) | default (include "roamwall.generatedHidingSecret" (first .)) | quote }}
    defaultMode: 0440
    # The operator of an earlier image does not make it.
    optional: {{ empty (include "roamwall.givenHidingSecret" (first .)) }}
{{- with $values.engine.tls.secretName }}
tls:
  secret: { secretName: {{ quote . }}, defaultMode: 0440 }
{{- end }}
{{- with $values.engine.imsiKeySecret }}
# `roamwall report` finds the Secret by this name.
imsi-key:
  secret: { secretName: {{ quote . }}, defaultMode: 0440 }
{{- end }}
{{- with $values.engine.tls.caConfigMap }}
peer-ca:
  configMap: { name: {{ quote . }} }
{{- end }}
{{- with include "roamwall.redisPassword" (first .) | fromYaml }}
redis:
  secret:
    secretName: {{ quote .name }}
    defaultMode: 0440
    items:
      - { key: {{ quote .key }}, path: password }
      {{- with $values.redis.external.sentinelPasswordKey }}
      - { key: {{ quote . }}, path: sentinel-password }
      {{- end }}
{{- end }}
{{- with $values.redis.external.certificateSecret }}
redis-tls:
  secret: { secretName: {{ quote . }}, defaultMode: 0440 }
{{- end }}
{{- with $values.redis.external.caConfigMap }}
redis-ca:
  configMap: { name: {{ quote . }} }
{{- end }}
{{- end -}}
