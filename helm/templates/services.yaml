apiVersion: v1
kind: Service
metadata:
  name: {{ include "landpulse.name" . }}
  namespace: {{ quote .Release.Namespace }}
  labels: {{- include "landpulse.labels" . | nindent 4 }}
  {{- with .Values.service.annotations }}
  annotations: {{- toYaml . | nindent 4 }}
  {{- end }}
spec:
  type: {{ .Values.service.type }}
  selector: {{- include "landpulse.selector" . | nindent 4 }}
  ports:
    - {name: http, port: {{ int .Values.service.port }}, targetPort: http}
---
# Gives each pod a name, also while it restores, for the other pods and for Prometheus.
apiVersion: v1
kind: Service
metadata:
  name: {{ include "landpulse.name" . }}-pods
  namespace: {{ quote .Release.Namespace }}
  labels:
    {{- include "landpulse.labels" . | nindent 4 }}
    app.kubernetes.io/component: pods
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: {{- include "landpulse.selector" . | nindent 4 }}
  ports:
    - {name: http, port: 8080, targetPort: http}
