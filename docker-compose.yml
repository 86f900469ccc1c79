# A trial stack on one machine, fed with simulated scenes: docker compose up --build
# docs/running.md has the addresses and the limits. Nothing here asks for a password, so every
# port is published on loopback alone.

x-landpulse: &landpulse
  build: .
  read_only: true
  # RocksDB and zstd load their native libraries from here.
  tmpfs: ["/tmp:exec,mode=1777"]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

services:
  # One node. If it crashes, alerts can be repeated: see docs/running.md.
  kafka:
    image: apache/kafka:4.4.0
    restart: unless-stopped
    stop_grace_period: 60s
    ports: ["127.0.0.1:9092:9092"]
    environment:
      KAFKA_HEAP_OPTS: -Xms256m -Xmx512m
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: STACK://:19092,HOST://:9092,CONTROLLER://127.0.0.1:9093
      KAFKA_ADVERTISED_LISTENERS: STACK://kafka:19092,HOST://127.0.0.1:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: STACK:PLAINTEXT,HOST:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: STACK
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@127.0.0.1:9093
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: "0"
      # Ten years. With the usual 7 days, a long stop is followed by a pass over all input.
      KAFKA_OFFSETS_RETENTION_MINUTES: "5256000"
      KAFKA_OFFSETS_TOPIC_NUM_PARTITIONS: "4"
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_NUM_PARTITIONS: "4"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
    volumes: ["kafka:/var/lib/kafka/data"]
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-cluster.sh, cluster-id, --bootstrap-server, "127.0.0.1:9092"]
      interval: 15s
      timeout: 15s
      retries: 5
      start_period: 60s

  landpulse:
    <<: *landpulse
    command:
      - serve
      - --config=/etc/landpulse/landpulse.yaml
      - --data-dir=/var/lib/landpulse
      - --port=8080
    restart: unless-stopped
    stop_grace_period: 90s
    ports: ["127.0.0.1:8080:8080"]
    environment:
      LANDPULSE_BOOTSTRAP: kafka:19092
      LANDPULSE_INSTANCE_ID: compose
      LANDPULSE_ADVERTISED_HOST: landpulse
      JAVA_OPTS: -Xmx512m
    # The heap, service.rocksdbMegabytes, and the chart's memory.otherMegabytes for the rest.
    mem_limit: 1152m
    volumes:
      - ./compose/landpulse:/etc/landpulse:ro
      - landpulse:/var/lib/landpulse
    depends_on:
      kafka: {condition: service_healthy}
    healthcheck:
      test: [CMD, curl, --fail, --silent, "http://127.0.0.1:8080/health/ready"]
      interval: 5s
      timeout: 5s
      retries: 6
      # A restore does not count as a failure for this long.
      start_period: 30m

  # Sends three years of history at once and a fourth over five minutes, and then exits.
  feed:
    <<: *landpulse
    command: [demo, feed, --config=/etc/landpulse/landpulse.yaml, --pause=4]
    environment:
      LANDPULSE_BOOTSTRAP: kafka:19092
      JAVA_OPTS: -Xmx128m
    volumes: ["./compose/landpulse:/etc/landpulse:ro"]
    depends_on:
      landpulse: {condition: service_healthy}
      prometheus: {condition: service_healthy}

  prometheus:
    image: prom/prometheus:v3.5.0
    restart: unless-stopped
    ports: ["127.0.0.1:9090:9090"]
    volumes:
      - ./compose/prometheus.yml:/etc/prometheus/prometheus.yml:ro
      - ./helm/files/rules.yml:/etc/prometheus/rules.yml:ro
      - prometheus:/prometheus
    healthcheck:
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:9090/-/ready"]
      interval: 5s
      timeout: 5s
      retries: 12

  grafana:
    image: grafana/grafana:12.1.0
    restart: unless-stopped
    ports: ["127.0.0.1:3000:3000"]
    environment:
      # Anyone may look, and nobody can log in.
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_AUTH_ANONYMOUS_ORG_ROLE: Viewer
      GF_AUTH_BASIC_ENABLED: "false"
      GF_AUTH_DISABLE_LOGIN_FORM: "true"
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_ANALYTICS_CHECK_FOR_UPDATES: "false"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/landpulse.json
    volumes:
      - ./compose/grafana/datasource.yml:/etc/grafana/provisioning/datasources/landpulse.yml:ro
      - ./compose/grafana/dashboards.yml:/etc/grafana/provisioning/dashboards/landpulse.yml:ro
      - ./helm/files/dashboard.json:/etc/grafana/dashboards/landpulse.json:ro
      - grafana:/var/lib/grafana
    depends_on:
      prometheus: {condition: service_healthy}
    healthcheck:
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:3000/api/health"]
      interval: 10s
      timeout: 5s
      retries: 12

volumes:
  kafka: {}
  landpulse: {}
  prometheus: {}
  grafana: {}
