package io.landpulse.app.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.app.stream.client.Sender;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.kafka.CommittedReader;
import io.landpulse.app.stream.topics.HeaderNames;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.Observation;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.awaitility.Awaitility;

/** Sends to a service on a real broker, and reads what it has committed. */
public final class Traffic {
  private Traffic() {}

  /** Returns once the results are committed. None may be refused. */
  public static void send(Cluster cluster, List<Observation> observations, List<Block> blocks) {
    try (Sender sender = new Sender(cluster)) {
      observations.forEach(sender::send);
      blocks.forEach(sender::send);
      assertThat(sender.awaitResults(done -> {}).count()).isZero();
    }
  }

  /** Waits for the results of whatever any other client has sent. */
  public static void awaitResults(Cluster cluster) {
    Map<TopicPartition, Long> ends = new HashMap<>(cluster.ends(cluster.topics().observations()));
    ends.putAll(cluster.ends(cluster.topics().blocks()));
    ends.values().removeIf(end -> end == 0);
    String group = cluster.topics().group();
    Awaitility.await()
        .atMost(Duration.ofMinutes(10))
        .until(
            () -> {
              var at =
                  cluster
                      .admin()
                      .listConsumerGroupOffsets(group)
                      .partitionsToOffsetAndMetadata()
                      .get();
              return ends.entrySet().stream()
                  .allMatch(
                      end ->
                          at.get(end.getKey()) != null
                              && at.get(end.getKey()).offset() >= end.getValue());
            });
    send(cluster, List.of(), List.of());
  }

  public static List<ConsumerRecord<byte[], byte[]>> records(Cluster cluster, String topic) {
    List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
    var ends = cluster.ends(topic);
    try (CommittedReader reader = new CommittedReader(cluster, topic, Map.of())) {
      while (!reader.reached(ends)) {
        reader.poll().forEach(records::add);
      }
    }
    return records;
  }

  /** The records of an input topic, less the markers that end batches. */
  public static List<ConsumerRecord<byte[], byte[]>> events(Cluster cluster, String topic) {
    return records(cluster, topic).stream()
        .filter(record -> record.headers().lastHeader(HeaderNames.END_OF_BATCH) == null)
        .toList();
  }

  /** As {@link Clearings#standing} gives them. */
  public static List<String> standing(Cluster cluster) {
    return Clearings.standing(
        records(cluster, cluster.topics().alerts()).stream()
            .map(record -> new String(record.value(), UTF_8))
            .toList());
  }
}
