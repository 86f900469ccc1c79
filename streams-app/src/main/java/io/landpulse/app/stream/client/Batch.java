package io.landpulse.app.stream.client;

import io.landpulse.app.stream.control.Share;
import io.landpulse.app.stream.topics.HeaderNames;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Records whose corrections the service publishes as one change. Each carries the batch's header,
 * and a marker follows them in every partition that has any. The markers go to the input topics,
 * where they keep their place in line and need no further permission.
 */
public final class Batch {
  private static final Logger LOG = LoggerFactory.getLogger(Batch.class);
  private static final List<Header> MARKER =
      List.of(HeaderNames.header(HeaderNames.CONTROL, HeaderNames.END_OF_BATCH));

  private final String id = UUID.randomUUID().toString().replace("-", "").substring(0, 20);
  private final Header header = HeaderNames.header(HeaderNames.BATCH, id);
  private final Set<TopicPartition> partitions = ConcurrentHashMap.newKeySet();

  String id() {
    return id;
  }

  public Header header() {
    return header;
  }

  /** Notes where the broker has stored one of the records. Any thread may call it. */
  public void storedIn(TopicPartition partition) {
    partitions.add(partition);
  }

  /** The records that end the batch, once the broker has answered for all the others. */
  List<ProducerRecord<byte[], byte[]>> markers() {
    List<TopicPartition> all = List.copyOf(partitions);
    return IntStream.range(0, all.size())
        .mapToObj(index -> marker(all.get(index), new Share(id, index, all.size())))
        .toList();
  }

  /** Queues the markers. If they get lost, the service lets the batch lapse. */
  @SuppressWarnings("FutureReturnValueIgnored")
  public void endQuietly(Producer<byte[], byte[]> producer) {
    try {
      markers().forEach(producer::send);
    } catch (KafkaException e) {
      LOG.debug("Could not end a batch", e);
    }
  }

  /** A marker that ends nothing, and only gives an offset that the service is sure to pass. */
  static ProducerRecord<byte[], byte[]> idleMarker(TopicPartition partition) {
    return marker(partition, new Share("none", 0, 1));
  }

  private static ProducerRecord<byte[], byte[]> marker(TopicPartition to, Share share) {
    return new ProducerRecord<>(to.topic(), to.partition(), null, null, share.bytes(), MARKER);
  }
}
