package io.landpulse.app.stream.kafka;

import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads a topic's committed records, and fails rather than wait for a broker that is gone. */
public final class CommittedReader implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(CommittedReader.class);
  private static final Duration POLL = Duration.ofMillis(100);
  private static final Duration CHECK_WHEN_IDLE = Duration.ofSeconds(3);

  private static final int EMPTY_POLLS_BEFORE_NOTICE = 50;

  /** Takes the records of a topic. */
  @FunctionalInterface
  public interface RecordSink {
    void accept(ConsumerRecord<byte[], byte[]> record);
  }

  private final Cluster cluster;
  private final String topic;
  private final Consumer<byte[], byte[]> consumer;
  private Runnable onLongWait = () -> {};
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

  /** Has the reader log a line when an open transaction holds it up for some seconds. */
  public CommittedReader loggingLongWaits() {
    return onLongWait(
        () ->
            LOG.info(
                "Waiting for an open transaction. If the service crashed, the broker ends it after"
                    + " service.transactionTimeoutSeconds."));
  }

  /** Has the reader call this when an open transaction holds it up for some seconds. */
  public CommittedReader onLongWait(Runnable notice) {
    onLongWait = notice;
    return this;
  }

  /** Passes on every further record that was written before this call, once it is committed. */
  public void readToEnd(RecordSink sink) {
    readTo(cluster.ends(topic), sink);
  }

  /** Passes on every further record before these offsets. The next read goes on from them. */
  public void readTo(Map<TopicPartition, Long> ends, RecordSink sink) {
    Set<TopicPartition> finished = new HashSet<>();
    int emptyPolls = 0;
    while (!reached(ends)) {
      emptyPolls++;
      for (ConsumerRecord<byte[], byte[]> record : poll()) {
        emptyPolls = 0;
        TopicPartition partition = new TopicPartition(record.topic(), record.partition());
        if (record.offset() < ends.getOrDefault(partition, 0L)) {
          sink.accept(record);
        } else if (finished.add(partition)) {
          // This record and the rest of its partition are left for the next read.
          consumer.seek(partition, record.offset());
          consumer.pause(List.of(partition));
        }
      }
      if (emptyPolls == EMPTY_POLLS_BEFORE_NOTICE) {
        onLongWait.run();
      }
    }
    consumer.resume(finished);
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

  /**
   * The offsets up to which no transaction is open. In a partition with one writer, that offset
   * lies between two commits.
   */
  public Map<TopicPartition, Long> stableEnds() {
    try {
      return consumer.endOffsets(consumer.assignment());
    } catch (KafkaException e) {
      throw cluster.failure("find the end of " + topic, e);
    }
  }

  @Override
  public void close() {
    // The consumer has nothing to commit, so it need not wait for the fetch in flight.
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}
