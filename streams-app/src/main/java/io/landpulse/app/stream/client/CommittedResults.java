package io.landpulse.app.stream.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.kafka.CommittedReader;
import io.landpulse.app.stream.store.SplitValues;
import io.landpulse.app.stream.topics.ResultTopic;
import io.landpulse.app.stream.topology.MonitorTopology;
import io.landpulse.model.cell.CellKeys;
import io.landpulse.model.engine.ByteStore;
import io.landpulse.model.engine.CellKey;
import io.landpulse.model.engine.MemoryStore;
import io.landpulse.model.engine.Replay;
import io.landpulse.model.failure.Failure;
import io.landpulse.schemas.InvalidEventException;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** What a service has committed, read from its topics alone, so its instances need not be asked. */
public final class CommittedResults {
  private final Cluster cluster;

  public CommittedResults(Cluster cluster) {
    this.cluster = cluster;
  }

  private static boolean isNeeded(byte[] key, Predicate<CellKey> wanted) {
    CellKey cell = Replay.cellNeeding(key);
    return cell == null ? CellKeys.isSharedByReplays(key) : wanted.test(cell);
  }

  /** Copies what a replay of the wanted cells needs. */
  public void copyState(Predicate<CellKey> wanted, ByteStore store) {
    MemoryStore fragments = new MemoryStore();
    readWholeCommits(
        MonitorTopology.changelog(cluster.topics()),
        record -> {
          if (record.key() == null || !isNeeded(SplitValues.owner(record.key()), wanted)) {
            return;
          }
          fragments.delete(record.key());
          if (record.value() == null) {
            store.delete(record.key());
          } else if (SplitValues.isFragment(record.key(), record.value())) {
            fragments.put(record.key(), record.value());
          } else {
            store.put(record.key(), record.value());
          }
        });
    new SplitValues(fragments)
        .scan(
            new byte[0],
            new byte[] {(byte) 0xFF},
            (key, value) -> {
              store.put(key, value);
              return true;
            });
  }

  /**
   * Passes on every record of a topic that the broker still has. Those of one key come in order.
   */
  public <T> void read(ResultTopic<T> topic, Consumer<T> sink) {
    readChanges(
        topic,
        (key, result) -> {
          if (result != null) {
            sink.accept(result);
          }
        });
  }

  /** Passes on each record with its key, and null for a result that was removed. */
  public <T> void readChanges(ResultTopic<T> topic, BiConsumer<String, @Nullable T> sink) {
    readWholeCommits(
        topic.nameIn(cluster.topics()),
        record ->
            sink.accept(
                record.key() == null ? "" : new String(record.key(), UTF_8),
                decode(topic, record)));
  }

  private void readWholeCommits(String topic, CommittedReader.RecordSink sink) {
    try (CommittedReader reader = new CommittedReader(cluster, topic, Map.of())) {
      reader.loggingLongWaits().readToEnd(sink);
      // That may have stopped within a transaction, between a cell's head and its log. Going on to
      // a commit also brings in what replaced any record that was compacted away meanwhile.
      reader.readTo(reader.stableEnds(), sink);
    }
  }

  private static <T> @Nullable T decode(
      ResultTopic<T> topic, ConsumerRecord<byte[], byte[]> record) {
    try {
      return record.value() == null ? null : topic.decode(record.value());
    } catch (InvalidEventException e) {
      throw Failure.of(
          "cannot read %s, partition %d, offset %d: %s"
              .formatted(record.topic(), record.partition(), record.offset(), e.getMessage()),
          e);
    }
  }
}
