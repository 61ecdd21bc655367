{{- /* Values that the schema takes one by one, but that make no sense together. */ -}}
{{- $engine := .Values.engine -}}
{{- $redis := .Values.redis -}}
{{- if and $engine.sctp.networks (not $engine.sctp.enabled) }}
{{- fail "engine.sctp.networks needs engine.sctp.enabled" }}
{{- end }}
{{- if and $engine.sctp.networks $engine.sctp.ownService }}
{{- fail "engine.sctp.ownService is for single-homed SCTP: on engine.sctp.networks it goes through no Service" }}
{{- end }}
{{- if has (include "roamwall.tlsPort" .) (list "3868" "9868") }}
{{- fail "engine.tls.port cannot be 3868 or 9868, which plain TCP and the admin port have" }}
{{- end }}
{{- if and $engine.tls.caConfigMap (not $engine.tls.secretName) }}
{{- fail "engine.tls.caConfigMap needs engine.tls.secretName" }}
{{- end }}
{{- if and $engine.csv.existingClaim (not $engine.csv.enabled) }}
{{- fail "engine.csv.existingClaim needs engine.csv.enabled" }}
{{- end }}
{{- if eq (include "roamwall.serviceAccountName" (list $ "operator")) (include "roamwall.serviceAccountName" (list $ "engine")) }}
{{- fail "serviceAccount.name and serviceAccount.engineName must differ: engines face other networks, and must not have the operator's rights" }}
{{- end }}
{{- if contains "@" $redis.external.url }}
{{- fail "redis.external.url would show its credentials in every pod's spec: use redis.external.username and redis.passwordSecret" }}
{{- end }}
{{- range $field, $value := omit $redis.external "url" "caKey" }}
{{- if and $value (not $redis.external.url) }}
{{- fail (printf "redis.external.%s needs redis.external.url" $field) }}
{{- end }}
{{- end }}
{{- if and $redis.external.sentinelPasswordKey (not $redis.passwordSecret) }}
{{- fail "redis.external.sentinelPasswordKey needs redis.passwordSecret" }}
{{- end }}
