{{- $name := include "landpulse.name" . }}
{{- $memory := .Values.memory }}
{{- $megabytes := add $memory.heapMegabytes .Values.settings.service.rocksdbMegabytes $memory.otherMegabytes }}
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: {{ $name }}
  namespace: {{ quote .Release.Namespace }}
  labels: {{- include "landpulse.labels" . | nindent 4 }}
spec:
  replicas: {{ int .Values.replicas }}
  serviceName: {{ $name }}-pods
  # In order, the first pod would restore every partition before the second could start.
  podManagementPolicy: Parallel
  selector:
    matchLabels: {{- include "landpulse.selector" . | nindent 6 }}
  template:
    metadata:
      labels: {{- merge (include "landpulse.selector" . | fromYaml) (.Values.podLabels | default dict) | toYaml | nindent 8 }}
      annotations: {{- include "landpulse.podAnnotations" . | nindent 8 }}
    spec:
      {{- include "landpulse.pod" . | nindent 6 }}
      terminationGracePeriodSeconds: {{ int .Values.terminationGracePeriodSeconds }}
      affinity:
        {{- with .Values.affinity }}
        {{- toYaml . | nindent 8 }}
        {{- else }}
        podAntiAffinity:
          preferredDuringSchedulingIgnoredDuringExecution:
            - weight: 100
              podAffinityTerm:
                topologyKey: kubernetes.io/hostname
                labelSelector:
                  matchLabels: {{- include "landpulse.selector" . | nindent 20 }}
        {{- end }}
      {{- with .Values.topologySpreadConstraints }}
      topologySpreadConstraints: {{- toYaml . | nindent 8 }}
      {{- end }}
      containers:
        - name: landpulse
          {{- include "landpulse.container" . | nindent 10 }}
          args:
            - serve
            - --config=/etc/landpulse/landpulse.yaml
            - --data-dir=/var/lib/landpulse
            - --port=8080
          ports:
            - {name: http, containerPort: 8080}
          env:
            # Static membership: a pod that returns under its name keeps its partitions.
            - name: LANDPULSE_INSTANCE_ID
              valueFrom:
                fieldRef: {fieldPath: metadata.name}
            # A name, since the others hear of no new address when that happens.
            - name: LANDPULSE_ADVERTISED_HOST
              value: $(LANDPULSE_INSTANCE_ID).{{ $name }}-pods.{{ .Release.Namespace }}.svc
            # One fixed copy of the library. Otherwise each killed process leaves its own behind.
            - name: ROCKSDB_SHAREDLIB_DIR
              value: /tmp
            {{- include "landpulse.java" (dict "heap" $memory.heapMegabytes "more" .Values.javaOptions) | nindent 12 }}
            {{- include "landpulse.env" . | nindent 12 }}
            {{- with $secret := include "landpulse.tokens" . }}
            {{- range list "read" "write" "cluster" }}
            - name: LANDPULSE_{{ upper . }}_TOKEN
              valueFrom:
                secretKeyRef: {name: {{ quote $secret }}, key: {{ . }}-token, optional: {{ eq . "write" }}}
            {{- end }}
            {{- end }}
            {{- with .Values.extraEnv }}
            {{- toYaml . | nindent 12 }}
            {{- end }}
          resources: {{- include "landpulse.resources" (dict "resources" .Values.resources "megabytes" $megabytes) | nindent 12 }}
          {{- pick .Values "startupProbe" "livenessProbe" "readinessProbe" | toYaml | nindent 10 }}
      volumes: {{- include "landpulse.volumes" . | nindent 8 }}
  volumeClaimTemplates:
    - metadata:
        name: data
      spec: {{- include "landpulse.claim" .Values.persistence | nindent 8 }}
