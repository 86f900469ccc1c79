package io.landpulse.app.stream.client;

import io.landpulse.app.stream.control.Share;
import io.landpulse.app.stream.topics.HeaderNames;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Records whose corrections the service publishes as one change. Each carries the batch's header,
 * and a marker follows them in every partition that has any. The markers go to the input topics,
 * where they keep their place in line and need no further permission. A marker repeats the last
 * record before it, so that any other reader of those topics sees only a harmless duplicate.
 */
public final class Batch {
  private static final Logger LOG = LoggerFactory.getLogger(Batch.class);

  private final String id = UUID.randomUUID().toString().replace("-", "").substring(0, 20);
  private final Header header = HeaderNames.header(HeaderNames.BATCH, id);
  private final Map<TopicPartition, ProducerRecord<byte[], byte[]>> last =
      new ConcurrentHashMap<>();

  String id() {
    return id;
  }

  public Header header() {
    return header;
  }

  /** Notes a record and the partition that it goes to. Any thread may call it. */
  public void add(ProducerRecord<byte[], byte[]> record, int partition) {
    last.put(new TopicPartition(record.topic(), partition), record);
  }

  /** The records that end the batch. The producer of the others must send them, after those. */
  List<ProducerRecord<byte[], byte[]>> markers() {
    var all = List.copyOf(last.entrySet());
    List<ProducerRecord<byte[], byte[]>> markers = new ArrayList<>();
    for (var entry : all) {
      Share share = new Share(id, markers.size(), all.size());
      markers.add(marker(entry.getKey(), entry.getValue().key(), entry.getValue().value(), share));
    }
    return markers;
  }

  /** Queues the markers. If they get lost, the service lets the batch lapse. */
  @SuppressWarnings("FutureReturnValueIgnored")
  public void endQuietly(Producer<byte[], byte[]> producer) {
    // Without a broker or a topic, each further marker would block for as long as the first.
    AtomicBoolean refused = new AtomicBoolean();
    try {
      for (ProducerRecord<byte[], byte[]> marker : markers()) {
        if (!refused.get()) {
          producer.send(marker, (stored, fault) -> refused.compareAndSet(false, fault != null));
        }
      }
    } catch (KafkaException e) {
      LOG.debug("Could not end a batch", e);
    }
  }

  /** A marker that ends nothing, and only gives an offset that the service is sure to pass. */
  static ProducerRecord<byte[], byte[]> idleMarker(TopicPartition partition) {
    return marker(partition, null, null, new Share("none", 0, 1));
  }

  private static ProducerRecord<byte[], byte[]> marker(
      TopicPartition to, byte @Nullable [] key, byte @Nullable [] value, Share share) {
    List<Header> headers = List.of(new RecordHeader(HeaderNames.END_OF_BATCH, share.bytes()));
    return new ProducerRecord<>(to.topic(), to.partition(), null, key, value, headers);
  }
}
