package io.landpulse.app.stream.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.kafka.CommittedReader;
import io.landpulse.app.stream.topics.HeaderNames;
import io.landpulse.model.failure.Failure;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import java.util.function.DoubleConsumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.header.Header;

/**
 * Waits for the service's results in two steps. Committed offsets show that the records were read,
 * but some may since be on the rerouted topic, or waiting for a replay. A barrier sent after that
 * queues behind them all, and a task answers it once it has replayed what was pending.
 */
final class ResultWait {
  private static final Duration POLL = Duration.ofMillis(40);
  private static final Duration CHECK_GROUP = Duration.ofMillis(500);

  private final Cluster cluster;
  private final String group;
  private final Duration patience;
  private long lastChecked = System.nanoTime();
  private long lastSeen = System.nanoTime();

  /**
   * The wait fails once the service's consumer group has been empty for as long as {@code
   * patience}.
   */
  ResultWait(Cluster cluster, Duration patience) {
    this.cluster = cluster;
    this.patience = patience;
    group = cluster.topics().group();
  }

  void awaitOffsets(Map<TopicPartition, Sender.SentOffsets> sent, DoubleConsumer share) {
    while (true) {
      Map<TopicPartition, OffsetAndMetadata> committed =
          cluster.await(
              cluster.admin().listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata(),
              "read the service's offsets");
      long total = 0;
      long left = 0;
      for (Map.Entry<TopicPartition, Sender.SentOffsets> entry : sent.entrySet()) {
        Sender.SentOffsets span = entry.getValue();
        OffsetAndMetadata at = committed.get(entry.getKey());
        total += span.end() - span.start();
        left += Math.max(0, span.end() - Math.max(span.start(), at == null ? 0 : at.offset()));
      }
      share.accept(left == 0 ? 1 : 1 - (double) left / total);
      if (left == 0) {
        return;
      }
      requireService();
      LockSupport.parkNanos(POLL.toNanos());
    }
  }

  /** Waits for the alerts, and then for the patches that follow from them. */
  void awaitBarrier(Producer<byte[], byte[]> producer) {
    String progress = cluster.topics().progress();
    try (CommittedReader answers = new CommittedReader(cluster, progress, cluster.ends(progress))) {
      awaitBarrier(producer, cluster.topics().rerouted(), answers);
      awaitBarrier(producer, cluster.topics().gathered(), answers);
    }
  }

  private void awaitBarrier(
      Producer<byte[], byte[]> producer, String topic, CommittedReader answers) {
    byte[] id = UUID.randomUUID().toString().getBytes(UTF_8);
    List<Header> headers = List.of(HeaderNames.header(HeaderNames.CONTROL, HeaderNames.BARRIER));
    List<TopicPartition> tasks = cluster.partitions(topic);
    tasks.stream()
        .map(t -> new ProducerRecord<byte[], byte[]>(t.topic(), t.partition(), null, id, headers))
        .map(producer::send)
        .toList()
        .forEach(request -> cluster.await(request, "ask the service for its progress"));
    Set<String> unanswered = new HashSet<>();
    tasks.forEach(task -> unanswered.add(String.valueOf(task.partition())));
    while (!unanswered.isEmpty()) {
      requireService();
      for (ConsumerRecord<byte[], byte[]> answer : answers.poll()) {
        if (Arrays.equals(answer.key(), id) && answer.value() != null) {
          unanswered.remove(new String(answer.value(), UTF_8));
        }
      }
    }
  }

  private void requireService() {
    long now = System.nanoTime();
    if (now - lastChecked < CHECK_GROUP.toNanos()) {
      return;
    }
    lastChecked = now;
    if (hasMembers()) {
      lastSeen = now;
    } else if (now - lastSeen > patience.toNanos()) {
      throw Failure.of(
          "no service is consuming %s at %s. Start 'landpulse serve' with the same settings."
              .formatted(cluster.topics().observations(), cluster.bootstrap()),
          null);
    }
  }

  private boolean hasMembers() {
    try {
      return cluster
          .await(cluster.admin().describeConsumerGroups(List.of(group)).all(), "find the service")
          .values()
          .stream()
          .anyMatch(description -> !description.members().isEmpty());
    } catch (Failure e) {
      if (e.getCause() instanceof GroupIdNotFoundException) {
        return false;
      }
      throw e;
    }
  }
}
