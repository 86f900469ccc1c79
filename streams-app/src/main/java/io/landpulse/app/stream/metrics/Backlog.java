package io.landpulse.app.stream.metrics;

import io.landpulse.app.stream.kafka.Cluster;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/**
 * What the service's whole group has still to process. It asks the broker, so it knows even while
 * the stream threads hang or no instance owns a partition.
 *
 * <p>Offsets alone would mislead: a transaction's marker and aborted records take up offsets, and
 * may never be committed past. So it reads the next record, which also tells how long that has
 * waited. To keep this cheap it reads once for a partition that stands still, and of those that
 * move only each topic's furthest behind.
 */
final class Backlog {
  private static final Duration POLL = Duration.ofMillis(100);
  private static final Duration READ_WITHIN = Duration.ofSeconds(3);
  private static final long UNKNOWN = -1;

  /** The lag of one topic. */
  record Lag(double records, double seconds, double stalledSeconds) {
    static final Lag NONE = new Lag(0, 0, 0);
    static final Lag UNMEASURED = new Lag(Double.NaN, Double.NaN, Double.NaN);

    Lag and(Lag other) {
      return new Lag(
          records + other.records,
          Math.max(seconds, other.seconds),
          Math.max(stalledSeconds, other.stalledSeconds));
    }
  }

  /** What is known of one partition. It is replaced when the partition's committed offset moves. */
  private static final class PartitionBacklog {
    final long committed;
    long end;
    // No record before this offset is still to be processed.
    long next;
    long arrived = UNKNOWN;
    long waitingSince = UNKNOWN;

    PartitionBacklog(long committed) {
      this.committed = committed;
      next = committed;
    }

    long records() {
      return Math.max(0, end - next);
    }
  }

  private final Cluster cluster;
  private final List<String> topics;
  private final Map<TopicPartition, PartitionBacklog> places = new HashMap<>();

  Backlog(Cluster cluster, List<String> topics) {
    this.cluster = cluster;
    this.topics = topics;
  }

  /** The lag of each topic. {@code now} is Unix time in milliseconds. */
  Map<String, Lag> measure(long now) {
    Map<TopicPartition, OffsetAndMetadata> committed =
        cluster.await(
            cluster
                .admin()
                .listConsumerGroupOffsets(cluster.topics().group())
                .partitionsToOffsetAndMetadata(),
            "read the service's offsets");
    Set<TopicPartition> toRead = new HashSet<>();
    for (String topic : topics) {
      Map<TopicPartition, Long> ends = cluster.ends(topic);
      for (Map.Entry<TopicPartition, Long> end : ends.entrySet()) {
        OffsetAndMetadata at = committed.get(end.getKey());
        long offset = at == null ? 0 : at.offset();
        PartitionBacklog place = places.get(end.getKey());
        if (place != null && place.committed == offset) {
          toRead.add(end.getKey());
        } else {
          place = new PartitionBacklog(offset);
          places.put(end.getKey(), place);
        }
        place.end = end.getValue();
      }
      toRead.add(
          Collections.max(
              ends.keySet(), (a, b) -> Long.compare(place(a).records(), place(b).records())));
    }
    toRead.removeIf(key -> place(key).records() == 0 || place(key).arrived != UNKNOWN);
    if (!toRead.isEmpty()) {
      read(toRead);
    }
    Map<String, Lag> lags = new HashMap<>();
    places.forEach((key, place) -> lags.merge(key.topic(), lag(place, now), Lag::and));
    return lags;
  }

  private static Lag lag(PartitionBacklog place, long now) {
    if (place.records() == 0) {
      place.waitingSince = UNKNOWN;
      return Lag.NONE;
    }
    place.waitingSince = place.waitingSince == UNKNOWN ? now : place.waitingSince;
    long arrived = place.arrived == UNKNOWN ? place.waitingSince : place.arrived;
    return new Lag(
        (double) place.records(),
        Math.max(0, now - arrived) / 1e3,
        (now - place.waitingSince) / 1e3);
  }

  /**
   * Reads the next record of each partition. A partition that gives none lies behind an open
   * transaction, which halts the service as well.
   */
  private void read(Set<TopicPartition> unread) {
    try (Consumer<byte[], byte[]> reader = cluster.consumer()) {
      reader.assign(List.copyOf(unread));
      unread.forEach(partition -> reader.seek(partition, place(partition).next));
      long start = System.nanoTime();
      while (!unread.isEmpty() && System.nanoTime() - start < READ_WITHIN.toNanos()) {
        ConsumerRecords<byte[], byte[]> records = reader.poll(POLL);
        for (TopicPartition partition : List.copyOf(unread)) {
          PartitionBacklog place = place(partition);
          var found = records.records(partition);
          place.next = found.isEmpty() ? reader.position(partition) : found.get(0).offset();
          place.arrived = found.isEmpty() ? UNKNOWN : found.get(0).timestamp();
          if (!found.isEmpty() || place.records() == 0) {
            unread.remove(partition);
            reader.pause(List.of(partition));
          }
        }
      }
    }
  }

  private PartitionBacklog place(TopicPartition partition) {
    return Objects.requireNonNull(places.get(partition));
  }
}
