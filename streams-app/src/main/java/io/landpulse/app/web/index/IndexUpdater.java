package io.landpulse.app.web.index;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.threads.RetryingThread;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * Keeps the index up to date with the topics of results. Every instance reads all their partitions,
 * outside Kafka Streams, so it answers for the whole cluster and cannot hold detection up.
 */
public final class IndexUpdater implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(200);

  private static final Duration GATHER = Duration.ofSeconds(1);
  private static final int BURST = 100;
  // While clients listen to live events, a batch stays well under what one of them may have
  // waiting.
  private static final int MOST_BYTES_WITH_LISTENERS = 1 << 20;
  private static final int MOST_BYTES = 8 << 20;

  private final Cluster cluster;
  private final ResultIndex index;
  private final Consumer<ResultIndex.Update> news;
  private final BooleanSupplier hasListeners;
  private final RetryingThread thread;
  private volatile boolean current;

  /**
   * Once the index has caught up, each new record also goes to {@code news}. While {@code
   * hasListeners} says true, the batches are smaller.
   */
  public IndexUpdater(
      Cluster cluster,
      ResultIndex index,
      Consumer<ResultIndex.Update> news,
      BooleanSupplier hasListeners) {
    this.hasListeners = hasListeners;
    this.cluster = cluster;
    this.index = index;
    this.news = news;
    thread = new RetryingThread("index", this::follow);
  }

  public IndexUpdater start() {
    thread.start();
    return this;
  }

  /**
   * False until the index holds what the topics held when it began to read them, or after a fault.
   */
  public boolean isCurrent() {
    return current;
  }

  private void follow(BooleanSupplier running) {
    try (var consumer = cluster.consumer()) {
      Map<TopicPartition, ResultCollection> kinds = new HashMap<>();
      for (ResultCollection kind : ResultCollection.values()) {
        cluster
            .partitions(kind.topic().nameIn(cluster.topics()))
            .forEach(partition -> kinds.put(partition, kind));
      }
      consumer.assign(kinds.keySet());
      kinds.forEach(
          (partition, kind) -> {
            Long next = index.offset(kind, partition.partition());
            if (next != null) {
              consumer.seek(partition, next);
            }
          });
      Map<TopicPartition, Long> ends = consumer.endOffsets(kinds.keySet());
      while (running.getAsBoolean()) {
        current =
            current
                || ends.entrySet().stream()
                    .allMatch(end -> consumer.position(end.getKey()) >= end.getValue());
        List<ResultIndex.Update> updates = new ArrayList<>();
        for (ConsumerRecord<byte[], byte[]> record : gather(consumer)) {
          ResultCollection kind =
              Objects.requireNonNull(
                  kinds.get(new TopicPartition(record.topic(), record.partition())));
          String id = record.key() == null ? "" : new String(record.key(), UTF_8);
          updates.add(
              new ResultIndex.Update(
                  kind, record.partition(), record.offset(), id, record.value()));
        }
        if (!updates.isEmpty()) {
          index.apply(updates);
          // Listeners get every record, and not only the newest of an id, so they see each status.
          updates.stream().filter(update -> current).forEach(news);
        }
      }
    } finally {
      current = false;
    }
  }

  /** In a burst, takes what comes for a while: revisions of one alert then cost one write. */
  private List<ConsumerRecord<byte[], byte[]>> gather(
      org.apache.kafka.clients.consumer.Consumer<byte[], byte[]> consumer) {
    List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
    long bytes = 0;
    long end = System.nanoTime() + GATHER.toNanos();
    do {
      for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
        records.add(record);
        bytes += record.serializedValueSize();
      }
    } while (records.size() >= BURST
        && bytes < (current && hasListeners.getAsBoolean() ? MOST_BYTES_WITH_LISTENERS : MOST_BYTES)
        && System.nanoTime() < end);
    return records;
  }

  @Override
  public void close() {
    thread.close();
  }
}
