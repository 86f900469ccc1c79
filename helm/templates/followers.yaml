{{- $monitors := (include "landpulse.settings" . | fromYaml).monitors }}
{{- $memory := .Values.follower.memory }}
{{- range $key, $follower := .Values.followers }}
{{- $name := printf "%s-follow-%s" (include "landpulse.name" $) $key }}
{{- $monitor := $follower.monitor | default $key }}
{{- if not (hasKey $monitors $monitor) }}
{{- fail (printf "followers.%s: settings.monitors has no '%s'; set its monitor to one of: %s" $key $monitor (keys $monitors | sortAlpha | join ", ")) }}
{{- end }}
{{- $selector := merge (dict "app.kubernetes.io/component" (printf "follow-%s" $key)) (include "landpulse.release" $ | fromYaml) }}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: {{ $name }}
  namespace: {{ quote $.Release.Namespace }}
  labels: {{- include "landpulse.labels" $ | nindent 4 }}
spec:
  replicas: 1
  # One process at a time can use the checkpoint.
  strategy: {type: Recreate}
  selector:
    matchLabels: {{- toYaml $selector | nindent 6 }}
  template:
    metadata:
      labels: {{- merge (deepCopy $selector) ($.Values.podLabels | default dict) | toYaml | nindent 8 }}
      annotations: {{- include "landpulse.podAnnotations" $ | nindent 8 }}
    spec:
      {{- include "landpulse.pod" $ | nindent 6 }}
      containers:
        - name: follower
          {{- include "landpulse.container" $ | nindent 10 }}
          args:
            - ingest
            - --config=/etc/landpulse/landpulse.yaml
            - --checkpoints=/var/lib/landpulse
            - --follow
            - {{ include "landpulse.literal" (printf "--monitor=%s" $monitor) }}
            {{- range $option := list "stac" "collection" "from" "poll" }}
            {{- with get $follower $option }}
            - {{ include "landpulse.literal" (printf "--%s=%s" $option .) }}
            {{- end }}
            {{- end }}
            {{- if hasKey $follower "maxCloud" }}
            - --max-cloud={{ toJson $follower.maxCloud }}
            {{- end }}
            {{- with $follower.bbox }}
            - --bbox={{ toJson . | trimAll "[]" }}
            {{- end }}
            {{- with $follower.area }}
            - {{ include "landpulse.literal" (printf "--area=%s" (ternary . (printf "/etc/landpulse/%s" .) (isAbs .))) }}
            {{- end }}
          env:
            {{- include "landpulse.java" (dict "heap" $memory.heapMegabytes "more" $.Values.javaOptions) | nindent 12 }}
            {{- include "landpulse.env" $ | nindent 12 }}
          resources: {{- include "landpulse.resources" (dict "resources" $.Values.follower.resources "megabytes" (add $memory.heapMegabytes $memory.otherMegabytes)) | nindent 12 }}
      volumes:
        - name: data
          persistentVolumeClaim:
            claimName: {{ $name }}
        {{- include "landpulse.volumes" $ | nindent 8 }}
---
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: {{ $name }}
  namespace: {{ quote $.Release.Namespace }}
  labels: {{- include "landpulse.labels" $ | nindent 4 }}
spec: {{- include "landpulse.claim" (dict "size" $.Values.follower.checkpointSize "storageClass" $.Values.persistence.storageClass) | nindent 2 }}
{{- end }}
