apiVersion: v1
kind: ConfigMap
metadata:
  name: {{ include "landpulse.name" . }}
  namespace: {{ quote .Release.Namespace }}
  labels: {{- include "landpulse.labels" . | nindent 4 }}
data:
  landpulse.yaml: |
    {{- include "landpulse.settings" . | nindent 4 }}
  {{- range $name, $text := .Values.files }}
  {{ quote $name }}: {{ toJson $text }}
  {{- end }}
