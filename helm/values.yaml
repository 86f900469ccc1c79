# docs/running.md has an example, and ci/full-values.yaml uses every part.

replicas: 1

image:
  # No image is published: build the Dockerfile, push it, and name it here.
  repository: landpulse
  tag: ""                 # by default the chart's appVersion
  pullPolicy: IfNotPresent
  pullSecrets: []         # names of Secrets

# The settings file, as in docs/reference/settings.md. The chart sets service.host.
settings:
  # With none, there is one named "ndvi", with the recommended detector.
  monitors: {}
  service:
    threads: 2            # 0 would take one for each core of the node
    rocksdbMegabytes: 256
    # A pod that is back within this time keeps its partitions. A dead one's wait as long.
    sessionTimeoutSeconds: 120

# Texts by file name, such as a GeoJSON file of regions. They lie beside the settings.
files: {}

kafka:
  bootstrap: kafka:9092
  # Client properties that are no secret, such as security.protocol: SASL_SSL.
  properties: {}
  credentials:
    secretName: ""
    usernameKey: username
    passwordKey: password
    username: ""          # for a Secret that holds only the password
  # The brokers' certificate authority, in PEM.
  ca:
    secretName: ""
    key: ca.crt
  # A file of client properties, for whatever else is secret.
  config:
    secretName: ""
    key: client.properties

tokens:
  # A Secret of yours with read-token, cluster-token and, to allow posting, write-token. With
  # settings.http.open there are no tokens.
  secretName: ""          # by default the StatefulSet's name and "-tokens"

# The container's request and limit: these two, plus settings.service.rocksdbMegabytes.
memory:
  heapMegabytes: 512
  otherMegabytes: 384     # the JVM's code, threads and buffers

# All but memory.
resources:
  requests:
    cpu: 500m

javaOptions: ""
logFormat: json           # or text

# A volume for each replica. Kubernetes refuses to change these after the install.
persistence:
  size: 10Gi
  storageClass: ""        # by default the cluster's

# /health/live answers 200 throughout a restore, so no probe puts a limit on one.
startupProbe:
  httpGet: {path: /health/live, port: http}
  periodSeconds: 5
  timeoutSeconds: 5
  failureThreshold: 60
livenessProbe:
  httpGet: {path: /health/live, port: http}
  periodSeconds: 20
  timeoutSeconds: 10
  failureThreshold: 6
readinessProbe:
  httpGet: {path: /health/ready, port: http}
  periodSeconds: 10
  timeoutSeconds: 5
  failureThreshold: 3     # rides out a short rebalance, in which no pod is ready

# Time to commit and to flush RocksDB.
terminationGracePeriodSeconds: 90

disruptionBudget:
  enabled: true
  maxUnavailable: 1

podSecurityContext:
  runAsNonRoot: true
  runAsUser: 10001
  runAsGroup: 10001
  fsGroup: 10001
  fsGroupChangePolicy: OnRootMismatch
  seccompProfile: {type: RuntimeDefault}
securityContext:
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities: {drop: [ALL]}

service:
  type: ClusterIP
  port: 8080
  annotations: {}

ingress:
  enabled: false
  host: ""
  className: ""
  tlsSecretName: ""       # without TLS, tokens cross the network in the clear
  annotations: {}

# These two need the Prometheus Operator. The labels are those by which your Prometheus selects.
serviceMonitor:
  enabled: false
  interval: 30s
  labels: {}
prometheusRule:
  enabled: false
  labels: {}

# A ConfigMap for Grafana's dashboard sidecar.
grafanaDashboard:
  enabled: false
  labels: {grafana_dashboard: "1"}

# Each runs "ingest --follow" on one STAC catalogue, for the monitor of its name.
followers: {}
#  forest:
#    stac: https://stac.example.org/v1
#    collection: sentinel-2-l2a
#    bbox: [5.34, 49.27, 5.36, 49.29]   # or area: a GeoJSON file among the files
#    from: 2021-01-01
#    maxCloud: 80
#    poll: 1h
#    monitor: forest                    # where several follow for one monitor

# What each follower gets.
follower:
  memory:
    heapMegabytes: 768
    otherMegabytes: 256
  resources:
    requests:
      cpu: 100m
  checkpointSize: 1Gi

# For the service alone, such as a webhook's key from a Secret.
extraEnv: []
# By default, replicas prefer different nodes.
affinity: {}
topologySpreadConstraints: []

# For the service and the followers.
extraVolumes: []
extraVolumeMounts: []
podAnnotations: {}
podLabels: {}
nodeSelector: {}
tolerations: []
priorityClassName: ""
serviceAccountName: ""
