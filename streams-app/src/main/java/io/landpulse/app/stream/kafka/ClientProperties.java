package io.landpulse.app.stream.kafka;

import io.landpulse.app.stream.settings.ServiceSettings;
import io.landpulse.app.stream.store.RocksMemory;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.StreamsConfig;

/** The properties of every Kafka client that landpulse makes. The user's outrank ours. */
public final class ClientProperties {
  private static final int ANSWER_MILLIS = 15_000;
  private static final int KAFKA_REQUEST_MILLIS = 30_000;
  private static final int DELIVERY_MILLIS = 60_000;
  private static final Map<String, Object> BATCHING =
      Map.of(
          ProducerConfig.BATCH_SIZE_CONFIG,
          128 << 10,
          ProducerConfig.LINGER_MS_CONFIG,
          20,
          ProducerConfig.COMPRESSION_TYPE_CONFIG,
          "lz4");

  private final String bootstrap;
  private final KafkaSettings given;

  ClientProperties(String bootstrap, KafkaSettings given) {
    this.given = given;
    this.bootstrap = bootstrap;
  }

  Map<String, Object> admin() {
    Map<String, Object> p = common();
    p.put(CommonClientConfigs.DEFAULT_API_TIMEOUT_MS_CONFIG, ANSWER_MILLIS);
    p.put(CommonClientConfigs.REQUEST_TIMEOUT_MS_CONFIG, ANSWER_MILLIS);
    p.putAll(given.of(ClientKind.ADMIN));
    outlast(p, ClientKind.ADMIN, CommonClientConfigs.DEFAULT_API_TIMEOUT_MS_CONFIG, 0);
    return p;
  }

  Map<String, Object> producer() {
    Map<String, Object> p = common();
    p.putAll(BATCHING);
    p.put(ProducerConfig.KEY_SERIALIZER_CLASS_CONFIG, ByteArraySerializer.class);
    p.put(ProducerConfig.VALUE_SERIALIZER_CLASS_CONFIG, ByteArraySerializer.class);
    p.put(ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG, true);
    // A partition that is just starting can refuse the first request and take the second. The first
    // is then out of sequence for good.
    p.put(ProducerConfig.MAX_IN_FLIGHT_REQUESTS_PER_CONNECTION, 1);
    p.put(ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, DELIVERY_MILLIS);
    p.put(ProducerConfig.BUFFER_MEMORY_CONFIG, 16L << 20);
    p.putAll(given.of(ClientKind.PRODUCER));
    outlast(
        p,
        ClientKind.PRODUCER,
        ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG,
        millis(p, ProducerConfig.LINGER_MS_CONFIG));
    return p;
  }

  Map<String, Object> consumer() {
    Map<String, Object> p = common();
    p.put(ConsumerConfig.KEY_DESERIALIZER_CLASS_CONFIG, ByteArrayDeserializer.class);
    p.put(ConsumerConfig.VALUE_DESERIALIZER_CLASS_CONFIG, ByteArrayDeserializer.class);
    p.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
    p.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
    p.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
    p.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
    p.put(ConsumerConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, ANSWER_MILLIS);
    // Closing a consumer waits for its fetch in flight, so a fetch is kept short.
    p.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 100);
    p.putAll(given.of(ClientKind.CONSUMER));
    return p;
  }

  /** The settings that the user gave the changelog topics, without their prefix. */
  public Map<String, String> changelogConfigs() {
    Map<String, String> configs = new HashMap<>();
    given
        .of(ClientKind.STREAMS)
        .forEach(
            (name, value) -> {
              if (name.startsWith(StreamsConfig.TOPIC_PREFIX)) {
                configs.put(name.substring(StreamsConfig.TOPIC_PREFIX.length()), value.toString());
              }
            });
    return configs;
  }

  /** For the service's Kafka Streams instance. */
  public Map<String, Object> streams(
      ServiceSettings settings, String instanceId, Path state, RocksMemory memory) {
    Map<String, Object> p = common();
    p.put(StreamsConfig.APPLICATION_ID_CONFIG, settings.topics().group());
    p.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
    p.put(StreamsConfig.STATE_DIR_CONFIG, state.toString());
    p.put(StreamsConfig.NUM_STREAM_THREADS_CONFIG, settings.threads());
    p.put(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, settings.commitInterval().toMillis());
    p.put(
        StreamsConfig.REPLICATION_FACTOR_CONFIG,
        settings.replication() == 0 ? -1 : settings.replication());
    p.put(StreamsConfig.ROCKSDB_CONFIG_SETTER_CLASS_CONFIG, RocksMemory.Setter.class);
    p.put(RocksMemory.PROPERTY, memory);
    // Results do not depend on order, so a task need not wait for its other input.
    p.put(StreamsConfig.MAX_TASK_IDLE_MS_CONFIG, StreamsConfig.MAX_TASK_IDLE_MS_DISABLED);
    BATCHING.forEach((key, value) -> p.put(StreamsConfig.producerPrefix(key), value));
    // A commit sends what is waiting in any case, and each request costs the broker.
    p.put(StreamsConfig.producerPrefix(ProducerConfig.LINGER_MS_CONFIG), 100);
    p.put(
        StreamsConfig.producerPrefix(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG),
        (int) settings.transactionTimeout().toMillis());
    // A second request can overtake one that waits for the last commit to finish. The broker then
    // refuses it and logs an error, though the retry succeeds.
    p.put(StreamsConfig.producerPrefix(ProducerConfig.MAX_IN_FLIGHT_REQUESTS_PER_CONNECTION), 1);
    // While busy partitions are paused, a fetch of the idle ones holds up the next fetch.
    p.put(StreamsConfig.consumerPrefix(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG), 100);
    // A thread learns of a rebalance from its heartbeat, so this sets the time to start.
    p.put(StreamsConfig.mainConsumerPrefix(ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG), 500);
    p.put(
        StreamsConfig.mainConsumerPrefix(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG),
        (int) settings.sessionTimeout().toMillis());
    // A restart takes the place of the process that crashed, with no wait for its session to end.
    p.put(StreamsConfig.mainConsumerPrefix(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG), instanceId);
    // This cache is large enough to merge a run of one pixel's events. A larger one is slow to
    // search, and is seldom hit.
    p.put(StreamsConfig.STATESTORE_CACHE_MAX_BYTES_CONFIG, (1L << 20) * settings.threads());
    p.put(StreamsConfig.TRANSACTIONAL_STATE_STORES_CONFIG, settings.transactionalState());
    // A commit reaches the write buffers in one piece, so it must be small beside their budget.
    p.put(
        StreamsConfig.STATESTORE_UNCOMMITTED_MAX_BYTES_CONFIG,
        ((long) settings.rocksdbMegabytes() << 20) / 8);
    p.put(
        StreamsConfig.DEFAULT_INTERACTIVE_QUERY_ISOLATION_LEVEL_CONFIG,
        IsolationLevel.READ_COMMITTED.name());
    p.put(StreamsConfig.NUM_STANDBY_REPLICAS_CONFIG, settings.standbyReplicas());
    // By default a new instance is given two tasks every ten minutes.
    p.put(StreamsConfig.PROBING_REBALANCE_INTERVAL_MS_CONFIG, 60_000);
    p.put(StreamsConfig.MAX_WARMUP_REPLICAS_CONFIG, Math.max(2, settings.partitions()));
    // The user's values go under each client's own prefix, or the prefixed values above would win.
    for (ClientKind client : ClientKind.values()) {
      if (client != ClientKind.CONSUMER) {
        given.of(client).forEach((name, value) -> p.put(client.prefix + name, value));
      }
    }
    return p;
  }

  /**
   * Kafka refuses an overall timeout that is shorter than the timeout of one request. Whichever of
   * the two the user did not set is adjusted to fit the other.
   */
  private void outlast(Map<String, Object> p, ClientKind client, String overall, long more) {
    long least = millis(p, CommonClientConfigs.REQUEST_TIMEOUT_MS_CONFIG) + more;
    if (!given.of(client).containsKey(overall)) {
      p.put(overall, (int) Math.min(Integer.MAX_VALUE, Math.max(least, millis(p, overall))));
    } else if (!given.of(client).containsKey(CommonClientConfigs.REQUEST_TIMEOUT_MS_CONFIG)
        && millis(p, overall) < least) {
      p.put(
          CommonClientConfigs.REQUEST_TIMEOUT_MS_CONFIG,
          (int) Math.max(0, millis(p, overall) - more));
    }
  }

  /** Kafka's default for a request stands in for a value that is absent, or not yet resolved. */
  private static long millis(Map<String, Object> p, String name) {
    String value = String.valueOf(p.get(name)).strip();
    return value.matches("\\d{1,18}") ? Long.parseLong(value) : KAFKA_REQUEST_MILLIS;
  }

  private Map<String, Object> common() {
    Map<String, Object> p = new HashMap<>();
    p.put(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, bootstrap);
    return p;
  }
}
