package io.landpulse.app.stream.kafka;

import io.landpulse.app.stream.logging.Errors;
import io.landpulse.app.stream.logging.Secrets;
import io.landpulse.model.failure.Failure;
import io.landpulse.schemas.Topics;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsResult.ListOffsetsResultInfo;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;

/**
 * A connection to one deployment's topics. It makes Kafka clients, and turns their errors into
 * messages.
 */
public final class Cluster implements AutoCloseable {
  private final String bootstrap;
  private final Topics topics;
  private final KafkaSettings settings;
  private final ClientProperties properties;
  private final Admin admin;

  private Cluster(String bootstrap, Topics topics, KafkaSettings settings) {
    this.bootstrap = bootstrap;
    this.topics = topics;
    this.settings = settings;
    properties = new ClientProperties(bootstrap, settings);
    admin = create(() -> Admin.create(properties.admin()));
  }

  /** Connects with no properties of the user's. */
  public static Cluster connect(String bootstrap, Topics topics) {
    return connect(bootstrap, topics, KafkaSettings.NONE);
  }

  public static Cluster connect(String bootstrap, Topics topics, KafkaSettings settings) {
    return connect(bootstrap, topics, settings, () -> false);
  }

  /**
   * Returns once a broker has accepted the client, and fails soon where a Kafka client would retry
   * in silence. If a later try may succeed, the failure's cause is a {@link RetriableException}.
   */
  public static Cluster connect(
      String bootstrap, Topics topics, KafkaSettings settings, BooleanSupplier cancelled) {
    ConnectionCheck greeting =
        new ConnectionCheck(bootstrap, new ClientProperties(bootstrap, settings).admin());
    Cluster cluster = new Cluster(bootstrap, topics, settings);
    try {
      greeting.complete(cluster, cancelled);
      return cluster;
    } catch (RuntimeException e) {
      cluster.close();
      throw e;
    }
  }

  /** Properties that are each valid may still clash, or name a store that does not open. */
  private static <T> T create(Supplier<T> client) {
    try {
      return client.get();
    } catch (KafkaException e) {
      // The outermost message only says that the client was not made; the next names the part.
      Throwable part = e.getCause() == null ? e : e.getCause();
      String what = Secrets.hide(String.valueOf(part.getMessage())).lines().findFirst().orElse("");
      String why = Errors.describe(e);
      throw Failure.badInput(
          "Kafka cannot use its properties: %s\nCheck --kafka-config and the %s variables."
              .formatted(what.contains(why) ? what : what + ": " + why, KafkaSettings.PREFIX));
    }
  }

  public String bootstrap() {
    return bootstrap;
  }

  public Topics topics() {
    return topics;
  }

  public ClientProperties properties() {
    return properties;
  }

  /** The one admin client of this connection. It closes with the connection. */
  public Admin admin() {
    return admin;
  }

  /** A new producer, which the caller closes. */
  public Producer<byte[], byte[]> producer() {
    return create(() -> new KafkaProducer<>(properties.producer()));
  }

  /** A new reader of committed records, in no group, which the caller closes. */
  public Consumer<byte[], byte[]> consumer() {
    return consumer(Map.of());
  }

  Consumer<byte[], byte[]> consumer(Map<String, Object> overrides) {
    Map<String, Object> own = properties.consumer();
    own.putAll(overrides);
    return create(() -> new KafkaConsumer<>(own));
  }

  /**
   * A new consumer in a group, which polls one record at a time. It suits slow work that commits
   * each record.
   */
  public Consumer<byte[], byte[]> member(String group) {
    return consumer(
        Map.of(ConsumerConfig.GROUP_ID_CONFIG, group, ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 1));
  }

  /** The partitions of a topic that the service has created. */
  public List<TopicPartition> partitions(String topic) {
    return existing(topic).partitions().stream()
        .map(info -> new TopicPartition(topic, info.partition()))
        .toList();
  }

  /** The topic's id, which differs from that of an earlier topic with the same name. */
  public Uuid id(String topic) {
    return existing(topic).topicId();
  }

  private TopicDescription existing(String topic) {
    TopicDescription description = describe(topic);
    if (description == null) {
      throw Failure.of(
          "the broker at %s has no topic %s.\nStart 'landpulse serve' first, with the same topic prefix."
              .formatted(bootstrap, topic),
          null);
    }
    return description;
  }

  /** The topic's description, or null if there is no such topic. */
  public @Nullable TopicDescription describe(String topic) {
    return describe(List.of(topic)).get(topic);
  }

  /** The descriptions of those of the topics that exist, in the order given. */
  public Map<String, TopicDescription> describe(Collection<String> names) {
    var requests = admin.describeTopics(names).topicNameValues();
    Map<String, TopicDescription> found = new LinkedHashMap<>();
    for (String name : names) {
      try {
        found.put(name, await(Objects.requireNonNull(requests.get(name)), "describe " + name));
      } catch (Failure e) {
        if (!(e.getCause() instanceof UnknownTopicOrPartitionException)) {
          throw e;
        }
      }
    }
    return found;
  }

  /** The ids of those of the topics that exist. */
  public Map<String, Uuid> ids(Collection<String> names) {
    Map<String, Uuid> ids = new HashMap<>();
    describe(names).forEach((name, topic) -> ids.put(name, topic.topicId()));
    return ids;
  }

  /** The offsets that the service has committed, as far as Kafka still has them. */
  public Map<TopicPartition, Long> committed() {
    Map<TopicPartition, Long> offsets = new HashMap<>();
    await(
            admin.listConsumerGroupOffsets(topics.group()).partitionsToOffsetAndMetadata(),
            "read the offsets of the group " + topics.group())
        .forEach(
            (partition, at) -> {
              if (at != null) {
                offsets.put(partition, at.offset());
              }
            });
    return offsets;
  }

  /** Looks up one kind of offset in each partition, open transactions included. */
  public Map<TopicPartition, ListOffsetsResultInfo> offsets(
      Collection<TopicPartition> partitions, OffsetSpec kind) {
    if (partitions.isEmpty()) {
      return Map.of();
    }
    Map<TopicPartition, OffsetSpec> wanted = new HashMap<>();
    partitions.forEach(partition -> wanted.put(partition, kind));
    ListOffsetsOptions uncommitted = new ListOffsetsOptions(IsolationLevel.READ_UNCOMMITTED);
    return await(
        admin.listOffsets(wanted, uncommitted).all(),
        "find the offsets of " + partitions.iterator().next().topic());
  }

  /**
   * Where a topic ends now, open transactions included. A committed reader's own idea of the end
   * stops at the first open transaction, and so can leave out records that are already committed.
   */
  public Map<TopicPartition, Long> ends(String topic) {
    Map<TopicPartition, Long> ends = new HashMap<>();
    offsets(partitions(topic), OffsetSpec.latest())
        .forEach((partition, end) -> ends.put(partition, end.offset()));
    return ends;
  }

  /**
   * The result of a request, or a {@link Failure} whose cause is Kafka's own exception.
   *
   * @param action completes "cannot ..."
   */
  public <T> T await(Future<T> request, String action) {
    try {
      return request.get();
    } catch (ExecutionException e) {
      throw failure(action, e.getCause() == null ? e : e.getCause());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw Failure.of("cannot " + action + ": interrupted", e);
    }
  }

  /**
   * Turns a client's exception into a failure whose message starts with "cannot" and the action.
   */
  public Failure failure(String action, Throwable cause) {
    String why =
        cause instanceof TimeoutException
            ? "no Kafka broker answers at " + bootstrap
            : Objects.requireNonNullElse(denial(cause), Errors.describe(cause));
    return Failure.of("cannot " + action + ": " + why, cause);
  }

  /** Explains a failure of TLS, of the login or of an ACL. It gives null for any other error. */
  public @Nullable String denial(Throwable error) {
    return AccessErrors.explain(error, settings);
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
  }
}
