package io.landpulse.app.stream.kafka;

import java.time.Duration;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/** Reads a topic's committed records, and fails rather than wait for a broker that is gone. */
public final class CommittedReader implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(100);
  private static final Duration CHECK_WHEN_IDLE = Duration.ofSeconds(3);

  private final Cluster cluster;
  private final String topic;
  private final Consumer<byte[], byte[]> consumer;
  private long lastHeard = System.nanoTime();

  /** Starts at the given offsets, or at the beginning of partitions that have none. */
  public CommittedReader(Cluster cluster, String topic, Map<TopicPartition, Long> from) {
    this(cluster, topic, from, cluster::consumer);
  }

  /** A reader that also sees open and aborted transactions, and so never waits for one. */
  public static CommittedReader withUncommitted(Cluster cluster, String topic) {
    Map<String, Object> uncommitted =
        Map.of(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_uncommitted");
    return new CommittedReader(cluster, topic, Map.of(), () -> cluster.consumer(uncommitted));
  }

  private CommittedReader(
      Cluster cluster,
      String topic,
      Map<TopicPartition, Long> from,
      Supplier<Consumer<byte[], byte[]>> consumers) {
    this.cluster = cluster;
    this.topic = topic;
    var partitions = cluster.partitions(topic);
    consumer = consumers.get();
    consumer.assign(partitions);
    from.forEach(consumer::seek);
  }

  /** The next records, or none after a tenth of a second. */
  public Iterable<ConsumerRecord<byte[], byte[]>> poll() {
    ConsumerRecords<byte[], byte[]> records;
    try {
      records = consumer.poll(POLL);
    } catch (KafkaException e) {
      throw cluster.failure("read " + topic, e);
    }
    if (!records.isEmpty()) {
      lastHeard = System.nanoTime();
    } else if (System.nanoTime() - lastHeard > CHECK_WHEN_IDLE.toNanos()) {
      // To a consumer, a dead broker looks like a quiet topic.
      cluster.await(cluster.admin().describeCluster().clusterId(), "read " + topic);
      lastHeard = System.nanoTime();
    }
    return records;
  }

  /** Whether everything before these offsets has been read. */
  public boolean reached(Map<TopicPartition, Long> ends) {
    try {
      return ends.entrySet().stream().allMatch(e -> consumer.position(e.getKey()) >= e.getValue());
    } catch (KafkaException e) {
      throw cluster.failure("read " + topic, e);
    }
  }

  /** The end of what is settled now. Where a partition has one writer, it is between commits. */
  public Map<TopicPartition, Long> stableEnds() {
    try {
      return consumer.endOffsets(consumer.assignment());
    } catch (KafkaException e) {
      throw cluster.failure("find the end of " + topic, e);
    }
  }

  @Override
  public void close() {
    // It has nothing to commit, so it need not wait for the fetch in flight.
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}
