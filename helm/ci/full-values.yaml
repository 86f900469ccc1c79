# Every part of the chart turned on. The tests render this and start the service from it.
replicas: 3

image:
  repository: my-team/landpulse
  pullSecrets: [pull]

settings:
  monitors:
    forest:
      monitorFrom: 2024-01-01
      resolution: 20
      regions: {file: districts.geojson}
      detectors:
        clearing: {method: recommended}
        # A second opinion, with a number small enough for Helm to rewrite it with an exponent.
        filter: {method: kalman, bands: [red, swir1, swir2], harmonics: 1, trendNoise: 0.000025}
  service:
    prefix: forests
    partitions: 6
    standbyReplicas: 1
    rocksdbMegabytes: 1024
  http:
    requestsPerSecond: 1000000   # behind an Ingress, all clients share one rate
  webhooks:
    rangers: {url: "https://rangers.example.org/landpulse"}

files:
  districts.geojson: |
    {"type": "FeatureCollection", "features": [
      {"type": "Feature", "properties": {"name": "Côte"}, "geometry": {"type": "Polygon",
        "coordinates": [[[5.34, 49.27], [5.36, 49.27], [5.36, 49.29], [5.34, 49.29], [5.34, 49.27]]]}}]}

kafka:
  bootstrap: kafka-0.kafka:9093,kafka-1.kafka:9093
  properties:
    security.protocol: SASL_SSL
    sasl.mechanism: SCRAM-SHA-512
    max.request.size: 2000000
  credentials: {secretName: kafka-user}
  ca: {secretName: kafka-ca}
  config: {secretName: kafka-client}

tokens: {secretName: landpulse-access}

memory: {heapMegabytes: 1024}
resources:
  requests: {cpu: 2}
javaOptions: -XX:+UseG1GC
persistence: {size: 100Gi, storageClass: ssd}

ingress:
  enabled: true
  host: landpulse.example.org
  className: public
  tlsSecretName: landpulse-tls
serviceMonitor: {enabled: true, labels: {release: prometheus}}
prometheusRule: {enabled: true, labels: {release: prometheus}}
grafanaDashboard: {enabled: true}

followers:
  forest:
    stac: https://stac.example.org/v1
    collection: sentinel-2-l2a
    bbox: [-5.36, 49.27, -5.34, 49.29]
    from: 2021-01-01
    maxCloud: 80
    poll: 6h
  districts:
    monitor: forest
    stac: https://stac.example.org/v1
    collection: sentinel-2-l2a
    area: districts.geojson
    from: 2021-01-01

extraEnv:
  - name: LANDPULSE_WEBHOOK_RANGERS
    valueFrom:
      secretKeyRef: {name: webhooks, key: rangers}
extraVolumes:
  - name: masks
    persistentVolumeClaim: {claimName: forest-masks, readOnly: true}
extraVolumeMounts:
  - {name: masks, mountPath: /mnt/masks, readOnly: true}
topologySpreadConstraints:
  - maxSkew: 1
    topologyKey: topology.kubernetes.io/zone
    whenUnsatisfiable: ScheduleAnyway
    labelSelector:
      matchLabels: {app.kubernetes.io/name: landpulse, app.kubernetes.io/component: service}
podAnnotations: {example.org/owner: forests}
podLabels: {team: forests}
nodeSelector: {kubernetes.io/os: linux}
tolerations:
  - {key: dedicated, operator: Equal, value: streams, effect: NoSchedule}
priorityClassName: high
serviceAccountName: landpulse
