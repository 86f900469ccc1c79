package io.landpulse.app.stream.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.topics.HeaderNames;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.BlockFormat;
import io.landpulse.schemas.Observation;
import io.landpulse.schemas.ObservationJson;
import java.time.Duration;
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
import org.jspecify.annotations.Nullable;

/** Sends observations and blocks to the service, and can wait for their results. */
public final class Sender implements AutoCloseable {
  // Long enough for a service that has just started to join its group.
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  private final Cluster cluster;
  private final String id = UUID.randomUUID().toString().substring(0, 13);
  private final List<Header> headers = List.of(HeaderNames.header(HeaderNames.SENDER, id));
  private final Map<TopicPartition, Long> deadLettersFrom;
  private final Producer<byte[], byte[]> producer;
  private final Map<TopicPartition, SentOffsets> stored = new ConcurrentHashMap<>();
  private final AtomicLong count = new AtomicLong();
  private final AtomicReference<@Nullable Exception> error = new AtomicReference<>();

  /** The topic to which the last record went. */
  private String topic;

  /** The offsets that hold this sender's records in one partition; the end is exclusive. */
  record SentOffsets(long start, long end) {}

  /** Fails if the service has never created its topics on this cluster. */
  public Sender(Cluster cluster) {
    this.cluster = cluster;
    topic = cluster.topics().observations();
    cluster.partitions(topic);
    deadLettersFrom = cluster.ends(cluster.topics().deadLetters());
    producer = cluster.producer();
  }

  /** Queues an observation. It blocks while the queue is full, so memory stays bounded. */
  public void send(Observation observation) {
    send(
        cluster.topics().observations(),
        observation.pixel(),
        ObservationJson.write(observation),
        1);
  }

  /** Queues a block, in the same way. */
  public void send(Block block) {
    String blocks = cluster.topics().blocks();
    if (!topic.equals(blocks)) {
      // A service of an earlier release has not created it.
      cluster.partitions(blocks);
    }
    send(blocks, block.key().toString(), BlockFormat.write(block), block.covered().cardinality());
  }

  @SuppressWarnings("FutureReturnValueIgnored")
  private void send(String to, String key, byte[] value, int observations) {
    throwIfFailed();
    topic = to;
    try {
      // No timestamp, so the record gets the time of sending and not of acquisition.
      producer.send(
          new ProducerRecord<>(to, null, null, key.getBytes(UTF_8), value, headers),
          (record, failure) -> answered(record, failure, observations));
    } catch (KafkaException e) {
      throw cluster.failure("send to " + topic, e);
    }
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
    return awaitResults(progress, PATIENCE);
  }

  public RefusedRecords awaitResults(LongConsumer progress, Duration patience) {
    flush();
    ResultWait completion = new ResultWait(cluster, patience);
    completion.awaitOffsets(
        Map.copyOf(stored), share -> progress.accept((long) (share * stored())));
    completion.awaitBarrier(producer);
    return RefusedRecords.read(cluster, id, deadLettersFrom);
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

  /** Drops what is still queued; call {@link #flush} first. */
  @Override
  public void close() {
    producer.close(Duration.ZERO);
  }
}
