package io.landpulse.app.stream.recovery;

import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.logging.Errors;
import io.landpulse.app.stream.topics.KnownTopics;
import io.landpulse.app.stream.topics.LoggedStore;
import io.landpulse.app.stream.topics.NotesTopic;
import io.landpulse.app.stream.topology.ReadMark;
import io.landpulse.model.engine.CheckedStore;
import io.landpulse.model.engine.MemoryStore;
import io.landpulse.model.engine.StateFormatException;
import io.landpulse.model.failure.Failure;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;

/**
 * Fills a new changelog from this instance's copies of a store. Each partition that is done gets a
 * note, so that several instances can each give the partitions that they have.
 */
final class ChangelogRefill {
  private final Cluster cluster;
  private final LoggedStore store;
  private final String changelog;
  private final LocalState local;
  private final KnownTopics before;
  private final Map<TopicPartition, Long> committed;

  ChangelogRefill(
      Cluster cluster,
      LoggedStore store,
      LocalState local,
      KnownTopics before,
      Map<TopicPartition, Long> committed) {
    this.cluster = cluster;
    this.store = store;
    this.local = local;
    this.before = before;
    this.committed = committed;
    changelog = store.changelog(cluster.topics());
  }

  /** Fails unless every partition is then whole. */
  void run() {
    String prefix = "refilled/" + cluster.id(changelog) + "/";
    Set<String> done = NotesTopic.read(cluster, prefix, note -> note).keySet();
    List<String> lacking = new ArrayList<>();
    for (TopicPartition partition : cluster.partitions(changelog)) {
      String note = prefix + partition.partition();
      if (done.contains(note)) {
        continue;
      }
      if (refill(partition.partition())) {
        NotesTopic.write(cluster, Map.of(note, NotesTopic.create()));
      } else {
        lacking.add(String.valueOf(partition.partition()));
      }
    }
    if (!lacking.isEmpty()) {
      throw Failure.of(
          ("the topic %s still lacks partition %s, of which this data folder has no up-to-date"
                  + " copy.\nStart each other instance with '--recover state'. If none has it,"
                  + " '--recover input' computes everything anew.")
              .formatted(changelog, String.join(", ", lacking)),
          null);
    }
  }

  private boolean refill(int partition) {
    Path folder = local.database(store, partition);
    if (!Files.exists(folder.resolve("CURRENT"))) {
      return store.inputs(cluster.topics()).stream()
          .map(topic -> new TopicPartition(topic, partition))
          .allMatch(input -> !hadRecords(input, 0, committed.getOrDefault(input, Long.MAX_VALUE)));
    }
    RocksDB.loadLibrary();
    try (Options options = new Options();
        RocksDB copy = RocksDB.openReadOnly(options, folder.toString())) {
      for (String topic : store.inputs(cluster.topics())) {
        if (!isUpToDate(copy, new TopicPartition(topic, partition))) {
          return false;
        }
      }
      send(copy, partition);
      return true;
    } catch (RocksDBException | StateFormatException e) {
      throw Failure.of(
          "cannot fill %s from %s: %s\n'--recover input' computes everything anew."
              .formatted(changelog, folder, Errors.describe(e)),
          e);
    }
  }

  /** A standby's copy, or one that a crash cut short, lacks input whose results are published. */
  private boolean isUpToDate(RocksDB copy, TopicPartition input) throws RocksDBException {
    Long published = committed.get(input);
    if (published == null) {
      return true;
    }
    MemoryStore marks = new MemoryStore();
    byte[] stored = copy.get(ReadMark.key(input.topic()));
    if (stored != null) {
      marks.put(ReadMark.key(input.topic()), stored);
    }
    ReadMark mark =
        ReadMark.load(new CheckedStore(marks), input.topic(), cluster.id(input.topic()));
    long read =
        Math.max(mark == null ? 0 : mark.next(), before.readBefore().getOrDefault(input, 0L));
    return read <= published && !hadRecords(input, read, published);
  }

  /** Offsets alone cannot tell, since the ends of transactions take up offsets too. */
  private boolean hadRecords(TopicPartition input, long from, long to) {
    long end = Math.min(to, cluster.ends(input.topic()).getOrDefault(input, 0L));
    if (from >= end) {
      return false;
    }
    // What has expired cannot be looked at. Only a single offset is taken for a transaction's end.
    boolean someHaveExpired =
        cluster.offsets(List.of(input), OffsetSpec.earliest()).values().stream()
            .anyMatch(first -> Math.min(first.offset(), end) > from + 1);
    if (someHaveExpired) {
      return true;
    }
    try (var consumer = cluster.consumer()) {
      consumer.assign(List.of(input));
      consumer.seek(input, from);
      while (consumer.position(input) < end) {
        var records = consumer.poll(Duration.ofMillis(100)).records(input);
        if (!records.isEmpty()) {
          return records.get(0).offset() < end;
        }
      }
      return false;
    }
  }

  // The callback takes each fault, so no future is needed.
  @SuppressWarnings("FutureReturnValueIgnored")
  private void send(RocksDB copy, int partition) throws RocksDBException {
    AtomicReference<@Nullable Exception> fault = new AtomicReference<>();
    try (Producer<byte[], byte[]> producer = cluster.producer();
        RocksIterator records = copy.newIterator()) {
      for (records.seekToFirst(); records.isValid() && fault.get() == null; records.next()) {
        producer.send(
            new ProducerRecord<>(changelog, partition, records.key(), records.value()),
            (stored, error) -> fault.compareAndSet(null, error));
      }
      records.status();
    }
    Exception error = fault.get();
    if (error != null) {
      throw cluster.failure("write to " + changelog, error).and("Try '--recover state' again.");
    }
  }
}
