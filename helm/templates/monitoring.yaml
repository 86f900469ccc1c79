{{- $labels := include "landpulse.labels" . | fromYaml }}
{{- if .Values.serviceMonitor.enabled }}
---
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  name: {{ include "landpulse.name" . }}
  namespace: {{ quote .Release.Namespace }}
  labels: {{- merge dict (.Values.serviceMonitor.labels | default dict) $labels | toYaml | nindent 4 }}
spec:
  selector:
    matchLabels:
      {{- include "landpulse.release" . | nindent 6 }}
      app.kubernetes.io/component: pods
  endpoints:
    - port: http
      path: /metrics
      interval: {{ .Values.serviceMonitor.interval }}
      {{- with include "landpulse.tokens" . }}
      authorization:
        credentials: {name: {{ quote . }}, key: read-token}
      {{- end }}
{{- end }}
{{- if .Values.prometheusRule.enabled }}
---
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  name: {{ include "landpulse.name" . }}
  namespace: {{ quote .Release.Namespace }}
  labels: {{- merge dict (.Values.prometheusRule.labels | default dict) $labels | toYaml | nindent 4 }}
spec: {{- .Files.Get "files/rules.yml" | required "files/rules.yml is missing" | nindent 2 }}
{{- end }}
{{- if .Values.grafanaDashboard.enabled }}
---
apiVersion: v1
kind: ConfigMap
metadata:
  name: {{ include "landpulse.name" . }}-dashboard
  namespace: {{ quote .Release.Namespace }}
  labels: {{- merge dict (.Values.grafanaDashboard.labels | default dict) $labels | toYaml | nindent 4 }}
data:
  landpulse.json: {{ .Files.Get "files/dashboard.json" | required "files/dashboard.json is missing" | toJson }}
{{- end }}
