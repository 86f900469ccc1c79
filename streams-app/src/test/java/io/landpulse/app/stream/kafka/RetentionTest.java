package io.landpulse.app.stream.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.stream.client.Sender;
import io.landpulse.app.stream.settings.ServiceSettings;
import io.landpulse.app.stream.topics.TopicSetup;
import io.landpulse.app.testing.Clearings;
import io.landpulse.app.testing.Logged;
import io.landpulse.app.testing.TestBroker;
import io.landpulse.app.testing.Traffic;
import io.landpulse.schemas.Observation;
import io.landpulse.schemas.ObservationJson;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Kafka expires records by their timestamps, so none from 2018 may be stored with its date. */
@Tag("slow")
class RetentionTest {
  private static final String WEEK = String.valueOf(Duration.ofDays(7).toMillis());
  private static final Observation OLD =
      Observation.of("forest", "a", LocalDate.of(2018, 6, 1), Map.of("ndvi", 0.8));

  private final long began = System.currentTimeMillis();
  private final ServiceSettings settings =
      Settings.parse(TestBroker.isolated(Clearings.SETTINGS, "partitions: 1"), "test").service();
  private final String topic = settings.topics().observations();
  private final Cluster cluster = Cluster.connect(TestBroker.bootstrap(), settings.topics());

  @AfterEach
  void close() {
    cluster.close();
  }

  private void assertAWeekIsLeft() {
    assertThat(Traffic.events(cluster, topic))
        .singleElement()
        .satisfies(record -> assertThat(record.timestamp()).isGreaterThanOrEqualTo(began));
  }

  @Test
  void inOurTopicEvenARecordStampedWithItsAcquisitionHasItsWeek() throws Exception {
    TopicSetup.run(cluster, settings);
    var week = new AlterConfigOp(new ConfigEntry("retention.ms", WEEK), AlterConfigOp.OpType.SET);
    var resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
    cluster.admin().incrementalAlterConfigs(Map.of(resource, List.of(week))).all().get();
    long acquired = OLD.time().atStartOfDay().toInstant(ZoneOffset.UTC).toEpochMilli();
    try (var producer = cluster.producer()) {
      producer
          .send(new ProducerRecord<>(topic, 0, acquired, null, ObservationJson.write(OLD)))
          .get();
    }
    assertAWeekIsLeft();
  }

  @Test
  void inAUsersTopicOurSenderIsSafeAndOthersAreWarnedOf() throws Exception {
    NewTopic own = new NewTopic(topic, 1, (short) 1).configs(Map.of("retention.ms", WEEK));
    cluster.admin().createTopics(List.of(own)).all().get();
    await().until(() -> cluster.describe(topic) != null);
    try (Logged log = new Logged()) {
      TopicSetup.run(cluster, settings);
      assertThat(log.containing("message.timestamp.type to LogAppendTime")).hasSize(1);
    }
    try (Sender sender = new Sender(cluster)) {
      sender.send(OLD);
      sender.flush();
    }
    assertAWeekIsLeft();
  }
}
