{{/* Always holds "landpulse", by which the rules find the job. Short enough for a StatefulSet. */}}
{{- define "landpulse.name" -}}
{{- if and (contains "landpulse" .Release.Name) (le (len .Release.Name) 52) -}}
{{ .Release.Name }}
{{- else -}}
{{ .Release.Name | trunc 42 | trimSuffix "-" }}-landpulse
{{- end -}}
{{- end }}

{{- define "landpulse.release" -}}
app.kubernetes.io/name: landpulse
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end }}

{{/* The service's pods, and not the followers. */}}
{{- define "landpulse.selector" -}}
{{ include "landpulse.release" . }}
app.kubernetes.io/component: service
{{- end }}

{{- define "landpulse.labels" -}}
{{ include "landpulse.release" . }}
app.kubernetes.io/version: {{ .Chart.AppVersion | quote }}
app.kubernetes.io/managed-by: {{ .Release.Service }}
helm.sh/chart: {{ .Chart.Name }}-{{ .Chart.Version | replace "+" "_" }}
{{- end }}

{{/* Helm merges maps, so a monitor in values.yaml would turn up beside the user's own. */}}
{{- define "landpulse.settings" -}}
{{- $settings := deepCopy .Values.settings -}}
{{- $_ := set $settings.service "host" "0.0.0.0" -}}
{{- $_ := set $settings "monitors" ($settings.monitors | default (dict "ndvi" (dict "calendar" "daily"))) -}}
{{ toYaml $settings }}
{{- end }}

{{/* The name of the tokens' Secret; empty where anyone may come in. */}}
{{- define "landpulse.tokens" -}}
{{- if not (get (.Values.settings.http | default dict) "open") -}}
{{ .Values.tokens.secretName | default (printf "%s-tokens" (include "landpulse.name" .)) }}
{{- else if .Values.tokens.secretName -}}
{{ fail "settings.http.open is true, but tokens.secretName is set too; choose one" }}
{{- end -}}
{{- end }}

{{/* A value as an argument or variable. Helm prints 2000000 as 2e+06, and Kubernetes expands $(X). */}}
{{- define "landpulse.literal" -}}
{{ ternary . (toJson .) (kindIs "string" .) | replace "$" "$$" | quote }}
{{- end }}

{{/* Takes "resources" and "megabytes". Memory is requested in full, since the JVM grows into it. */}}
{{- define "landpulse.resources" -}}
{{- $memory := dict "memory" (printf "%dMi" .megabytes) -}}
{{ merge (dict "requests" (deepCopy $memory) "limits" $memory) (deepCopy (.resources | default dict)) | toYaml }}
{{- end }}

{{- define "landpulse.claim" -}}
accessModes: [ReadWriteOnce]
{{- with .storageClass }}
storageClassName: {{ quote . }}
{{- end }}
resources:
  requests:
    storage: {{ quote .size }}
{{- end }}
