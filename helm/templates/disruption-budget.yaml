{{- if .Values.disruptionBudget.enabled }}
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: {{ include "landpulse.name" . }}
  namespace: {{ quote .Release.Namespace }}
  labels: {{- include "landpulse.labels" . | nindent 4 }}
spec:
  maxUnavailable: {{ toJson .Values.disruptionBudget.maxUnavailable }}
  selector:
    matchLabels: {{- include "landpulse.selector" . | nindent 6 }}
{{- end }}
