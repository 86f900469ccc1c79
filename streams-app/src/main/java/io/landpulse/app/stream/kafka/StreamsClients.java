package io.landpulse.app.stream.kafka;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.KafkaClientSupplier;

/** The usual clients of Kafka Streams, except that input is read by {@link OversizedRecords}. */
public final class StreamsClients implements KafkaClientSupplier {
  private final Cluster cluster;

  /** The newest producer of each stream thread, by its transactional id. */
  private final Map<Object, Producer<byte[], byte[]>> producers = new ConcurrentHashMap<>();

  public StreamsClients(Cluster cluster) {
    this.cluster = cluster;
  }

  /**
   * Frees the threads that wait to write to a deleted topic, at the cost of their open
   * transactions. Left to time out, they would take their stores for corrupt, and wipe them.
   */
  public void abandonWrites() {
    producers.values().forEach(producer -> producer.close(Duration.ZERO));
  }

  @Override
  public Admin getAdmin(Map<String, Object> config) {
    return Admin.create(config);
  }

  @Override
  public Producer<byte[], byte[]> getProducer(Map<String, Object> config) {
    Producer<byte[], byte[]> producer =
        new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer());
    producers.put(String.valueOf(config.get(ProducerConfig.TRANSACTIONAL_ID_CONFIG)), producer);
    return producer;
  }

  @Override
  public Consumer<byte[], byte[]> getConsumer(Map<String, Object> config) {
    return OversizedRecords.consumer(config, cluster);
  }

  @Override
  public Consumer<byte[], byte[]> getRestoreConsumer(Map<String, Object> config) {
    return new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }

  @Override
  public Consumer<byte[], byte[]> getGlobalConsumer(Map<String, Object> config) {
    return getRestoreConsumer(config);
  }
}
