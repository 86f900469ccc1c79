package io.landpulse.app.stream.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.stream.topics.TopicSetup;
import io.landpulse.app.testing.TestBroker;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class CommittedReaderTest {
  @Test
  void aReadStopsExactlyAtItsEndAndTheNextGoesOnFromThere() throws Exception {
    Settings settings =
        Settings.parse(
            TestBroker.isolated(
                "monitors: {m: {detectors: {k: {method: kalman, bands: [red]}}}}", "partitions: 2"),
            "test");
    try (Cluster cluster = Cluster.connect(TestBroker.bootstrap(), settings.service().topics())) {
      TopicSetup.run(cluster, settings.service());
      String topic = cluster.topics().observations();
      send(cluster, 0, "a");
      Map<TopicPartition, Long> earlier = cluster.ends(topic);
      send(cluster, 0, "b", "c");
      send(cluster, 1, "d");

      List<String> read = new ArrayList<>();
      try (CommittedReader reader = new CommittedReader(cluster, topic, Map.of())) {
        reader.readTo(earlier, record -> read.add(new String(record.value(), UTF_8)));
        assertThat(read).containsExactly("a");
        reader.readToEnd(record -> read.add(new String(record.value(), UTF_8)));
        assertThat(read).containsExactlyInAnyOrder("a", "b", "c", "d");
      }
    }
  }

  private static void send(Cluster cluster, int partition, String... values) throws Exception {
    try (var producer = cluster.producer()) {
      for (String value : values) {
        producer
            .send(
                new ProducerRecord<>(
                    cluster.topics().observations(), partition, null, value.getBytes(UTF_8)))
            .get();
      }
    }
  }
}
