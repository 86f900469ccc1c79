package io.landpulse.app.stream.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.kafka.CommittedReader;
import io.landpulse.model.engine.ByteStore;
import io.landpulse.model.engine.CellKey;
import io.landpulse.model.engine.Replay;
import io.landpulse.model.failure.Failure;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.AlertJson;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Patch;
import io.landpulse.schemas.PatchJson;
import io.landpulse.schemas.Summary;
import io.landpulse.schemas.SummaryJson;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What a service has committed, read from its topics alone, so its instances need not be asked. */
public final class CommittedResults {
  private static final Logger LOG = LoggerFactory.getLogger(CommittedResults.class);
  private static final int EMPTY_POLLS_BEFORE_NOTICE = 50;

  private interface Sink {
    void accept(ConsumerRecord<byte[], byte[]> record) throws InvalidEventException;
  }

  private final Cluster cluster;

  public CommittedResults(Cluster cluster) {
    this.cluster = cluster;
  }

  /** Copies what a replay of the wanted cells needs. */
  public void copyState(Predicate<CellKey> wanted, ByteStore store) {
    read(
        cluster.topics().group() + "-state-changelog",
        record -> {
          CellKey cell = record.key() == null ? null : Replay.cellNeeding(record.key());
          if (cell == null || !wanted.test(cell)) {
            return;
          }
          if (record.value() == null) {
            store.delete(record.key());
          } else {
            store.put(record.key(), record.value());
          }
        });
  }

  public void alerts(Consumer<Alert> sink) {
    read(
        cluster.topics().alerts(),
        record -> {
          if (record.value() != null) {
            sink.accept(AlertJson.read(record.value()));
          }
        });
  }

  public void patches(Consumer<Patch> sink) {
    read(
        cluster.topics().patches(),
        record -> {
          if (record.value() != null) {
            sink.accept(PatchJson.read(record.value()));
          }
        });
  }

  /** Each summary's id with its newest record so far, or with null once it is no more. */
  public void summaries(BiConsumer<String, @Nullable Summary> sink) {
    read(
        cluster.topics().regions(),
        record ->
            sink.accept(
                new String(record.key(), UTF_8),
                record.value() == null ? null : SummaryJson.read(record.value())));
  }

  private void read(String topic, Sink sink) {
    try (CommittedReader reader = new CommittedReader(cluster, topic, Map.of())) {
      readTo(reader, cluster.ends(topic), false, sink);
      // That may have stopped within a transaction, between a cell's head and its log. Going on to
      // a commit also brings in what replaced any record that was compacted away meanwhile.
      readTo(reader, reader.stableEnds(), true, sink);
    }
  }

  private static void readTo(
      CommittedReader reader, Map<TopicPartition, Long> ends, boolean exactly, Sink sink) {
    int emptyPolls = 0;
    while (!reader.reached(ends)) {
      emptyPolls++;
      for (ConsumerRecord<byte[], byte[]> record : reader.poll()) {
        emptyPolls = 0;
        TopicPartition partition = new TopicPartition(record.topic(), record.partition());
        if (!exactly || record.offset() < ends.getOrDefault(partition, 0L)) {
          pass(record, sink);
        }
      }
      if (emptyPolls == EMPTY_POLLS_BEFORE_NOTICE) {
        LOG.info(
            "Waiting for an open transaction. If the service crashed, the broker ends it after"
                + " service.transactionTimeoutSeconds.");
      }
    }
  }

  private static void pass(ConsumerRecord<byte[], byte[]> record, Sink sink) {
    try {
      sink.accept(record);
    } catch (InvalidEventException e) {
      throw Failure.of(
          "cannot read %s, partition %d, offset %d: %s"
              .formatted(record.topic(), record.partition(), record.offset(), e.getMessage()),
          e);
    }
  }
}
