{{/* What the pods of the service and of the followers share. */}}

{{- define "landpulse.podAnnotations" -}}
checksum/settings: {{ list (include "landpulse.settings" .) .Values.files | toJson | sha256sum | quote }}
{{- with .Values.podAnnotations }}
{{ toYaml . }}
{{- end }}
{{- end }}

{{- define "landpulse.pod" -}}
automountServiceAccountToken: false
# A Service named landpulse-kafka would set LANDPULSE_KAFKA_PORT, which reads as a client property.
enableServiceLinks: false
securityContext: {{- toYaml .Values.podSecurityContext | nindent 2 }}
{{- with .Values.image.pullSecrets }}
imagePullSecrets:
  {{- range . }}
  - name: {{ quote . }}
  {{- end }}
{{- end }}
{{- range $key, $value := pick .Values "nodeSelector" "tolerations" "priorityClassName" "serviceAccountName" }}
{{- if $value }}
{{ dict $key $value | toYaml }}
{{- end }}
{{- end }}
{{- end }}

{{- define "landpulse.container" -}}
image: {{ printf "%s:%s" .Values.image.repository (.Values.image.tag | default .Chart.AppVersion) | quote }}
imagePullPolicy: {{ .Values.image.pullPolicy }}
terminationMessagePolicy: FallbackToLogsOnError
securityContext: {{- toYaml .Values.securityContext | nindent 2 }}
volumeMounts:
  - {name: data, mountPath: /var/lib/landpulse}
  - {name: settings, mountPath: /etc/landpulse, readOnly: true}
  - {name: tmp, mountPath: /tmp}
  {{- range $part := list "ca" "config" }}
  {{- if (get $.Values.kafka $part).secretName }}
  - {name: kafka-{{ $part }}, mountPath: /etc/kafka-{{ $part }}, readOnly: true}
  {{- end }}
  {{- end }}
  {{- with .Values.extraVolumeMounts }}
  {{- toYaml . | nindent 2 }}
  {{- end }}
{{- end }}

{{/* All but "data". */}}
{{- define "landpulse.volumes" -}}
- name: settings
  configMap:
    name: {{ include "landpulse.name" . }}
# RocksDB and zstd unpack their native libraries here.
- name: tmp
  emptyDir: {}
{{- range $part := list "ca" "config" }}
{{- $source := get $.Values.kafka $part }}
{{- if $source.secretName }}
- name: kafka-{{ $part }}
  secret:
    secretName: {{ quote $source.secretName }}
    items:
      - {key: {{ quote $source.key }}, path: {{ quote $source.key }}}
{{- end }}
{{- end }}
{{- with .Values.extraVolumes }}
{{ toYaml . }}
{{- end }}
{{- end }}

{{- define "landpulse.env" -}}
{{- $kafka := .Values.kafka -}}
- name: LANDPULSE_LOG_FORMAT
  value: {{ .Values.logFormat }}
- name: LANDPULSE_BOOTSTRAP
  value: {{ include "landpulse.literal" $kafka.bootstrap }}
{{- $properties := deepCopy ($kafka.properties | default dict) }}
{{- if $kafka.ca.secretName }}
{{- $_ := set $properties "ssl.truststore.type" "PEM" }}
{{- $_ := set $properties "ssl.truststore.location" (printf "/etc/kafka-ca/%s" $kafka.ca.key) }}
{{- end }}
{{- range $name, $value := $properties }}
- name: LANDPULSE_KAFKA_{{ $name | upper | replace "." "_" }}
  value: {{ include "landpulse.literal" $value }}
{{- end }}
{{- if $kafka.config.secretName }}
- name: LANDPULSE_KAFKA_CONFIG
  value: /etc/kafka-config/{{ $kafka.config.key }}
{{- end }}
{{- with $kafka.credentials }}
{{- if .secretName }}
- name: LANDPULSE_KAFKA_USERNAME
  {{- if .username }}
  value: {{ include "landpulse.literal" .username }}
  {{- else }}
  valueFrom:
    secretKeyRef: {name: {{ quote .secretName }}, key: {{ quote .usernameKey }}}
  {{- end }}
- name: LANDPULSE_KAFKA_PASSWORD
  valueFrom:
    secretKeyRef: {name: {{ quote .secretName }}, key: {{ quote .passwordKey }}}
{{- else if .username }}
{{- fail "kafka.credentials.username needs kafka.credentials.secretName, for the password" }}
{{- end }}
{{- end }}
{{- end }}

{{/* Takes "heap" and "more". A JVM that is out of heap ends, and so is started again. */}}
{{- define "landpulse.java" -}}
- name: JAVA_OPTS
  value: {{ include "landpulse.literal" (printf "-Xmx%dm %s" (int .heap) .more | trim) }}
{{- end }}
