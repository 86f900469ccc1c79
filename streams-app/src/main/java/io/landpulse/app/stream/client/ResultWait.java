package io.landpulse.app.stream.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.app.stream.control.Finding;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.kafka.CommittedReader;
import io.landpulse.app.stream.topics.HeaderNames;
import io.landpulse.model.failure.Failure;
import java.time.Duration;
import java.util.ArrayList;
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
import org.jspecify.annotations.Nullable;

/**
 * Waits for the service's results in two steps. Committed offsets show that the records were read,
 * but some may since be on the rerouted topic, or waiting for a replay. A barrier sent after that
 * queues behind them all, and a task answers it once it has replayed what was pending.
 */
final class ResultWait implements AutoCloseable {
  /** Long enough for a service that has just started to join its group. */
  static final Duration PATIENCE = Duration.ofSeconds(10);

  private static final Duration POLL = Duration.ofMillis(40);
  private static final Duration CHECK_GROUP = Duration.ofMillis(500);

  private final Cluster cluster;
  private final Producer<byte[], byte[]> producer;
  private final CommittedReader answers;
  private final Set<String> ownIds = new HashSet<>();
  private final List<Finding> findings = new ArrayList<>();
  private final long began = System.nanoTime();
  private final @Nullable Duration limit;
  private final String group;
  private final Duration patience;
  private long lastChecked = System.nanoTime();
  private long lastSeen = System.nanoTime();

  /**
   * The wait fails once the service's consumer group has been empty for as long as {@code
   * patience}, and once any {@code limit} has passed. It sees what the service says from now on.
   */
  ResultWait(
      Cluster cluster,
      Producer<byte[], byte[]> producer,
      Duration patience,
      @Nullable Duration limit) {
    this.cluster = cluster;
    this.producer = producer;
    this.patience = patience;
    this.limit = limit;
    group = cluster.topics().group();
    String progress = cluster.topics().progress();
    answers = new CommittedReader(cluster, progress, cluster.ends(progress));
  }

  /** Collects the findings under an id too, as it does those under the ids of its own requests. */
  void listenFor(String id) {
    ownIds.add(id);
  }

  Findings findings() {
    return new Findings(List.copyOf(findings));
  }

  /** Returns once the service has an instance. */
  void awaitService() {
    while (!hasMembers()) {
      requireService();
      LockSupport.parkNanos(CHECK_GROUP.toNanos());
    }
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
  void awaitBarriers() {
    for (String topic : List.of(cluster.topics().rerouted(), cluster.topics().gathered())) {
      String id = UUID.randomUUID().toString();
      askEveryTask(topic, HeaderNames.BARRIER, id, id.getBytes(UTF_8));
    }
  }

  /** Sends a control record to each partition, and waits until each task has answered its id. */
  void askEveryTask(String topic, String kind, String id, byte[] value) {
    listenFor(id);
    List<Header> headers = List.of(HeaderNames.header(HeaderNames.CONTROL, kind));
    List<TopicPartition> tasks = cluster.partitions(topic);
    tasks.stream()
        .map(
            t -> new ProducerRecord<byte[], byte[]>(t.topic(), t.partition(), null, value, headers))
        .map(producer::send)
        .toList()
        .forEach(request -> cluster.await(request, "ask the service for its progress"));
    Set<String> unanswered = new HashSet<>();
    tasks.forEach(task -> unanswered.add(String.valueOf(task.partition())));
    while (!unanswered.isEmpty()) {
      requireService();
      for (ConsumerRecord<byte[], byte[]> answer : answers.poll()) {
        String key = answer.key() == null ? "" : new String(answer.key(), UTF_8);
        if (ownIds.contains(key) && answer.value() != null) {
          Finding finding = Finding.read(answer.value());
          if (finding != null) {
            findings.add(finding);
          } else if (key.equals(id)) {
            unanswered.remove(new String(answer.value(), UTF_8));
          }
        }
      }
    }
  }

  @Override
  public void close() {
    answers.close();
  }

  private void requireService() {
    long now = System.nanoTime();
    if (limit != null && now - began > limit.toNanos()) {
      throw Failure.of(
          "the service is busy with earlier input, and has not got this far in %d s."
              .formatted(limit.toSeconds()),
          null);
    }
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
