package io.landpulse.app.kafka;

import io.landpulse.app.failure.Failure;
import io.landpulse.schemas.Topics;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/** A connection to one deployment's topics. It makes clients, and words their failures. */
public final class Cluster implements AutoCloseable {
  private static final int CONNECT_MILLIS = 3000;

  private final String bootstrap;
  private final Topics topics;
  private final ClientProperties properties;
  private final Admin admin;

  private Cluster(String bootstrap, Topics topics) {
    this.bootstrap = bootstrap;
    this.topics = topics;
    properties = new ClientProperties(bootstrap);
    admin = Admin.create(properties.admin());
  }

  /** Fails at once if nothing listens, where a Kafka client would retry in silence. */
  public static Cluster connect(String bootstrap, Topics topics) {
    String fault = "";
    for (InetSocketAddress address : addresses(bootstrap)) {
      try (Socket socket = new Socket()) {
        socket.connect(address, CONNECT_MILLIS);
        return new Cluster(bootstrap, topics);
      } catch (IOException e) {
        fault = e instanceof UnknownHostException ? "unknown host" : Errors.describe(e);
      }
    }
    throw Failure.of(
        "cannot reach a Kafka broker at %s: %s.\nCheck --bootstrap, or start one with 'landpulse serve'."
            .formatted(bootstrap, fault),
        null);
  }

  private static List<InetSocketAddress> addresses(String bootstrap) {
    List<InetSocketAddress> addresses = new ArrayList<>();
    for (String part : bootstrap.split(",", -1)) {
      InetSocketAddress address = address(part.strip());
      if (address == null) {
        throw Failure.badInput(
            "--bootstrap '%s' is not HOST:PORT, such as 127.0.0.1:9092".formatted(bootstrap));
      }
      addresses.add(address);
    }
    return addresses;
  }

  private static @Nullable InetSocketAddress address(String text) {
    try {
      String host = Utils.getHost(text);
      Integer port = Utils.getPort(text);
      return host == null || host.isEmpty() || port == null
          ? null
          : new InetSocketAddress(host, port);
    } catch (IllegalArgumentException e) {
      return null;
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

  /** Shared, and closed with this connection. */
  public Admin admin() {
    return admin;
  }

  /** A new producer, which the caller closes. */
  public Producer<byte[], byte[]> producer() {
    return new KafkaProducer<>(properties.producer());
  }

  /** A new reader of committed records, in no group, which the caller closes. */
  public Consumer<byte[], byte[]> consumer() {
    return new KafkaConsumer<>(properties.consumer());
  }

  /** The same in a group, one record at a time, for work that is slow and commits each. */
  public Consumer<byte[], byte[]> member(String group) {
    Map<String, Object> own = properties.consumer();
    own.put(ConsumerConfig.GROUP_ID_CONFIG, group);
    own.put(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 1);
    return new KafkaConsumer<>(own);
  }

  /** The partitions of a topic that the service has created. */
  public List<TopicPartition> partitions(String topic) {
    return existing(topic).partitions().stream()
        .map(info -> new TopicPartition(topic, info.partition()))
        .toList();
  }

  /** What tells a topic from an earlier one of the same name. */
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

  /** Null if there is no such topic. */
  @Nullable TopicDescription describe(String topic) {
    try {
      return await(admin.describeTopics(List.of(topic)).allTopicNames(), "describe " + topic)
          .get(topic);
    } catch (Failure e) {
      if (e.getCause() instanceof UnknownTopicOrPartitionException) {
        return null;
      }
      throw e;
    }
  }

  /**
   * Where a topic ends now, open transactions included. A committed reader's own idea of the end
   * stops at the first open transaction, and so can leave out records that are already committed.
   */
  public Map<TopicPartition, Long> ends(String topic) {
    Map<TopicPartition, OffsetSpec> latest = new HashMap<>();
    partitions(topic).forEach(partition -> latest.put(partition, OffsetSpec.latest()));
    ListOffsetsOptions uncommitted = new ListOffsetsOptions(IsolationLevel.READ_UNCOMMITTED);
    Map<TopicPartition, Long> ends = new HashMap<>();
    await(admin.listOffsets(latest, uncommitted).all(), "find the end of " + topic)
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

  /** Words a client's exception. */
  public Failure failure(String action, Throwable cause) {
    String why =
        cause instanceof TimeoutException
            ? "no Kafka broker answers at " + bootstrap
            : Errors.describe(cause);
    return Failure.of("cannot " + action + ": " + why, cause);
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
  }
}
