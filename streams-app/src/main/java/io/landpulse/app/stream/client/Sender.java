package io.landpulse.app.stream.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.topics.HeaderNames;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.BlockFormat;
import io.landpulse.schemas.Observation;
import io.landpulse.schemas.ObservationJson;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.LongConsumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/**
 * Sends observations and blocks to the service, and can wait for their results. All that it sends
 * is one {@link Batch}, until it ends that, waits or closes.
 */
public final class Sender implements AutoCloseable {
  private static final Duration TO_SEND_MARKERS = Duration.ofSeconds(3);

  private final Cluster cluster;
  private final String id = UUID.randomUUID().toString().substring(0, 13);
  private final Header sender = HeaderNames.header(HeaderNames.SENDER, id);
  private final Map<TopicPartition, Long> deadLettersFrom;
  private final Producer<byte[], byte[]> producer;
  private final Map<TopicPartition, SentOffsets> stored = new ConcurrentHashMap<>();
  private final Map<String, Integer> partitions = new HashMap<>();
  private final AtomicLong count = new AtomicLong();
  private final AtomicReference<@Nullable Exception> error = new AtomicReference<>();

  private Batch batch = new Batch();
  private Findings findings = new Findings(List.of());

  /** The topic to which the last record went. */
  private String topic;

  /** The offsets that hold this sender's records in one partition; the end is exclusive. */
  record SentOffsets(long start, long end) {}

  /** Fails if the service has never created its topics on this cluster. */
  public Sender(Cluster cluster) {
    this.cluster = cluster;
    topic = cluster.topics().observations();
    partitionsOf(topic);
    deadLettersFrom = cluster.ends(cluster.topics().deadLetters());
    producer = cluster.producer();
  }

  /** Queues an observation. It blocks while the queue is full, so memory stays bounded. */
  public void send(Observation observation) {
    send(observation, true);
  }

  /** Queues a block, in the same way. */
  public void send(Block block) {
    send(block, true);
  }

  /** Queues an observation behind the withdrawal of all that it replaces. The two count as one. */
  public void replace(long upToRevision, Observation observation) {
    send(observation.withdrawal(upToRevision), false);
    send(observation, true);
  }

  /** The same for a block. */
  public void replace(long upToRevision, Block block) {
    send(block.withdrawal(upToRevision), false);
    send(block, true);
  }

  private void send(Observation observation, boolean counts) {
    String to = cluster.topics().observations();
    send(
        inBatch(to, observation.pixel(), ObservationJson.write(observation), counts),
        counts ? 1 : 0);
  }

  private void send(Block block, boolean counts) {
    String to = cluster.topics().blocks();
    send(
        inBatch(to, block.key().toString(), BlockFormat.write(block), counts),
        counts ? block.covered().cardinality() : 0);
  }

  /** Only a record that names its sender is counted among that sender's dead letters. */
  private ProducerRecord<byte[], byte[]> inBatch(
      String to, String cell, byte[] value, boolean counts) {
    List<Header> headers = counts ? List.of(sender, batch.header()) : List.of(batch.header());
    byte[] key = cell.getBytes(UTF_8);
    int home = Utils.toPositive(Utils.murmur2(key)) % partitionsOf(to);
    // No timestamp, so the record gets the time of sending and not of acquisition.
    var record = new ProducerRecord<>(to, home, null, key, value, headers);
    batch.add(record, home);
    return record;
  }

  /** Fails for a topic that is missing, as that of blocks is under an earlier release. */
  private int partitionsOf(String name) {
    return partitions.computeIfAbsent(name, first -> cluster.partitions(name).size());
  }

  @SuppressWarnings("FutureReturnValueIgnored")
  private void send(ProducerRecord<byte[], byte[]> record, int observations) {
    throwIfFailed();
    topic = record.topic();
    try {
      producer.send(record, (place, failure) -> answered(place, failure, observations));
    } catch (KafkaException e) {
      throw cluster.failure("send to " + topic, e);
    }
  }

  /** Lets the service publish the corrections sent so far. Further records form a new batch. */
  public void endBatch() {
    batch.markers().forEach(marker -> send(marker, 0));
    batch = new Batch();
    flush();
  }

  /** Returns once the broker has stored everything sent. */
  public void flush() {
    throwIfFailed();
    producer.flush();
    throwIfFailed();
  }

  /** How many observations the broker has stored so far; a block has one for each pixel. */
  public long stored() {
    return count.get();
  }

  /**
   * Returns once the service has committed the results of everything sent, late data included.
   *
   * @param progress told, now and then, about how many observations have been processed
   * @return those that the service could not use
   */
  public RefusedRecords awaitResults(LongConsumer progress) {
    return awaitResults(progress, ResultWait.PATIENCE);
  }

  public RefusedRecords awaitResults(LongConsumer progress, Duration patience) {
    flush();
    try (ResultWait completion = new ResultWait(cluster, producer, patience, null)) {
      completion.listenFor(batch.id());
      endBatch();
      completion.awaitOffsets(
          Map.copyOf(stored), share -> progress.accept((long) (share * stored())));
      completion.awaitBarriers();
      findings = completion.findings();
    }
    return RefusedRecords.read(cluster, id, deadLettersFrom);
  }

  /** What the service said during the last wait: of that batch, and of its results as a whole. */
  public Findings findings() {
    return findings;
  }

  private void answered(RecordMetadata record, @Nullable Exception failure, int observations) {
    if (failure != null) {
      error.compareAndSet(null, failure);
      return;
    }
    count.addAndGet(observations);
    stored.merge(
        new TopicPartition(record.topic(), record.partition()),
        new SentOffsets(record.offset(), record.offset() + 1),
        (a, b) -> new SentOffsets(Math.min(a.start(), b.start()), Math.max(a.end(), b.end())));
  }

  private void throwIfFailed() {
    Exception failure = error.get();
    if (failure != null) {
      throw cluster.failure("send to " + topic, failure);
    }
  }

  /**
   * Tries to end the batch, and reports no fault; call {@link #flush} or {@link #endBatch} first.
   */
  @Override
  public void close() {
    batch.endQuietly(producer);
    producer.close(Thread.currentThread().isInterrupted() ? Duration.ZERO : TO_SEND_MARKERS);
  }
}
