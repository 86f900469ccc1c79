package io.landpulse.app.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.app.stream.broker.Ports;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.schemas.Topics;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The flaw that EmbeddedBroker.forgetLastRun works around, with no service involved. */
@DisabledOnOs(OS.WINDOWS)
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@Tag("slow")
class BrokerCrashTest {
  private static final String TOPIC = "results";

  @TempDir Path directory;

  private static Producer<String, String> begin(String bootstrap, String value, int timeoutMillis)
      throws Exception {
    Map<String, Object> properties =
        Map.of(
            ProducerConfig.BOOTSTRAP_SERVERS_CONFIG, bootstrap,
            ProducerConfig.TRANSACTIONAL_ID_CONFIG, "writer",
            ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, timeoutMillis);
    var producer = new KafkaProducer<>(properties, new StringSerializer(), new StringSerializer());
    producer.initTransactions();
    producer.beginTransaction();
    producer.send(new ProducerRecord<>(TOPIC, value)).get();
    return producer;
  }

  @Test
  void aTransactionThatExpiresWhileTheBrokerIsDownStaysAborted() throws Exception {
    int port = Ports.free("127.0.0.1", 0, "");
    String bootstrap = "127.0.0.1:" + port;
    Object[] args = {"broker", directory.resolve("broker"), port};
    try (Children children = new Children(directory)) {
      Child broker = children.start("broker", args);
      children.awaitLog(broker, Child.BROKER_READY);
      try (Cluster cluster = Cluster.connect(bootstrap, new Topics("test"))) {
        cluster.admin().createTopics(List.of(new NewTopic(TOPIC, 1, (short) 1))).all().get();
        Producer<String, String> first = begin(bootstrap, "aborted", 3000);
        children.kill(broker);
        first.close(Duration.ZERO);

        children.awaitLog(children.start("broker", args), Child.BROKER_READY);
        try (Producer<String, String> second = begin(bootstrap, "committed", 60_000)) {
          second.commitTransaction();
        }
        assertThat(Results.read(cluster, TOPIC))
            .map(record -> new String(record.value(), UTF_8))
            .containsExactly("committed");
      }
    }
  }
}
