package io.landpulse.app.stream.metrics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.metrics.Backlog.Lag;
import io.landpulse.app.stream.settings.ServiceSettings;
import io.landpulse.app.stream.topics.TopicSetup;
import io.landpulse.app.testing.Clearings;
import io.landpulse.app.testing.TestBroker;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** No service runs here, as when all its threads hang. Offsets are committed by hand. */
@Tag("slow")
class BacklogTest {
  private final ServiceSettings settings =
      Settings.parse(TestBroker.isolated(Clearings.SETTINGS, "partitions: 2"), "test").service();
  private final String topic = settings.topics().observations();
  private final Cluster cluster = Cluster.connect(TestBroker.bootstrap(), settings.topics());
  private final Backlog backlog = new Backlog(cluster, List.of(topic));

  @BeforeEach
  void createTopics() {
    TopicSetup.run(cluster, settings);
  }

  @AfterEach
  void close() {
    cluster.close();
  }

  @Test
  void onePartitionThatStandsStillShowsWhileAnotherMoves() throws Exception {
    assertThat(at(0)).isEqualTo(Lag.NONE);
    long first;
    try (Producer<byte[], byte[]> producer = cluster.producer()) {
      first = send(producer, 0);
      for (int i = 0; i < 5; i++) {
        send(producer, 1);
      }
    }
    assertThat(at(first + 60_000)).isEqualTo(new Lag(6, 60, 0));
    commit(1, 2);
    assertThat(at(first + 90_000)).isEqualTo(new Lag(4, 90, 30));
    commit(0, 1);
    commit(1, 3);
    Lag moving = at(first + 100_000);
    assertThat(moving.records()).isEqualTo(2);
    assertThat(moving.seconds()).isBetween(50.0, 100.0);
    assertThat(moving.stalledSeconds()).isZero();
    commit(1, 5);
    assertThat(at(first + 110_000)).isEqualTo(Lag.NONE);
  }

  @Test
  void markersAndAbortedRecordsAreNoLagButAnOpenTransactionIs() throws Exception {
    Map<String, Object> properties =
        Map.of("bootstrap.servers", TestBroker.bootstrap(), "transactional.id", topic);
    try (Producer<byte[], byte[]> producer =
        new KafkaProducer<>(properties, new ByteArraySerializer(), new ByteArraySerializer())) {
      producer.initTransactions();
      producer.beginTransaction();
      send(producer, 0);
      producer.commitTransaction();
      commit(0, 1);
      producer.beginTransaction();
      long sent = send(producer, 0);
      assertThat(at(sent).records()).isOne();
      producer.abortTransaction();
      await().until(() -> cluster.ends(topic).get(new TopicPartition(topic, 0)) == 4);
      assertThat(at(sent + 600_000)).isEqualTo(Lag.NONE);
    }
  }

  private Lag at(long now) {
    return backlog.measure(now).get(topic);
  }

  private long send(Producer<byte[], byte[]> producer, int partition) throws Exception {
    return producer
        .send(new ProducerRecord<>(topic, partition, null, new byte[1]))
        .get()
        .timestamp();
  }

  private void commit(int partition, long offset) throws Exception {
    var offsets = Map.of(new TopicPartition(topic, partition), new OffsetAndMetadata(offset));
    cluster.admin().alterConsumerGroupOffsets(settings.topics().group(), offsets).all().get();
  }
}
