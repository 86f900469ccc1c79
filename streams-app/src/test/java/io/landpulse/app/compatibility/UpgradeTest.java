package io.landpulse.app.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.landpulse.app.stream.broker.EmbeddedBroker;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.testing.Records;
import io.landpulse.schemas.Topics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Today's code goes on from a data folder that release 1 wrote, as if it had had all the input
 * itself. The README beside the sample says how that was made, and why its age does not matter.
 */
@Tag("slow")
class UpgradeTest {
  private static Outcome unbroken;

  @TempDir Path folder;

  @BeforeAll
  static void runWithoutABreak(@TempDir Path fresh) throws Exception {
    try (Deployment deployment = Deployment.start(fresh)) {
      deployment.send(SampleForest.beforeUpgrade());
      deployment.send(SampleForest.afterUpgrade());
      unbroken = Outcome.of(deployment);
    }
  }

  @Test
  void goesOnFromTheLocalState() throws Exception {
    SampleFolder.unpack(folder);
    upgrade();
  }

  @Test
  void goesOnFromTheChangelogsAlone() throws Exception {
    SampleFolder.unpack(folder);
    Files.move(folder.resolve(Deployment.DATA).resolve("state"), folder.resolve("lost-state"));
    upgrade();
  }

  @Test
  void goesOnAfterKafkaHasForgottenItsOffsets() throws Exception {
    SampleFolder.unpack(folder);
    Topics topics = new Topics(Topics.DEFAULT_PREFIX);
    try (var broker = EmbeddedBroker.start(folder.resolve(Deployment.DATA).resolve("broker"), 0);
        Cluster cluster = Cluster.connect(broker.bootstrap(), topics)) {
      Records.expireOffsets(cluster, topics.group());
    }
    upgrade();
    assertThat(folder.resolve("serve.log")).content().contains("has forgotten the offsets");
  }

  private void upgrade() throws Exception {
    int delivered = Files.readAllLines(folder.resolve(Deployment.INBOX)).size();
    Instant started = Instant.now();
    try (Deployment deployment = Deployment.start(folder)) {
      deployment.settle();
      assertThat(deployment.log()).doesNotContain("Recomputing");
      for (String topic : List.of("alerts", "patches", "regions", "notices")) {
        assertThat(deployment.records(topic).stream().filter(record -> isSince(record, started)))
            .as("records on %s with no new input", topic)
            .isEmpty();
      }
      assertThat(deployment.notices().size()).as("notices delivered").isEqualTo(delivered);
      assertSampleIsVaried(deployment);

      deployment.send(SampleForest.afterUpgrade());

      Outcome upgraded = Outcome.of(deployment);
      assertSame("alerts", upgraded.alerts(), unbroken.alerts());
      assertSame("patches", upgraded.patches(), unbroken.patches());
      assertSame("summaries", upgraded.summaries(), unbroken.summaries());
      assertSame("announced patches", upgraded.announcedPatches(), unbroken.patches());
      assertSame("announced patches", unbroken.announcedPatches(), unbroken.patches());
      assertThat(upgraded.announcedLevels()).isNotEmpty().isEqualTo(unbroken.announcedLevels());
      assertThat(deployment.notices().stream().skip(delivered).map(n -> n.get("type").asText()))
          .contains("patch.confirmed", "patch.retracted", "region.level");
      assertThat(deployment.records("dead-letters")).isEmpty();
    }
  }

  /** The comparison would prove little if release 1 had left nothing to go on from. */
  private static void assertSampleIsVaried(Deployment deployment) throws IOException {
    var alerts = Outcome.newest(deployment, "alerts").values();
    assertThat(alerts.stream().map(alert -> alert.get("method").asText()).distinct())
        .containsExactlyInAnyOrder(
            "recommended",
            "bfast",
            "kalman",
            "yearly-delta",
            "seasonal-difference",
            "ewma",
            "ccdc",
            "iqr");
    assertThat(alerts.stream().map(alert -> alert.get("status").asText()).distinct())
        .contains("provisional", "confirmed", "ended", "retracted");
    assertThat(deployment.records("service-state-changelog"))
        .as("base snapshots, whose keys start with B")
        .anyMatch(record -> record.key()[0] == 'B');
  }

  private static boolean isSince(ConsumerRecord<?, ?> record, Instant time) {
    return record.timestamp() >= time.toEpochMilli();
  }

  private static void assertSame(String what, Set<JsonNode> actual, Set<JsonNode> expected) {
    assertThat(expected).as(what).isNotEmpty();
    assertThat(
            List.of(
                expected.stream().filter(record -> !actual.contains(record)).limit(5).toList(),
                actual.stream().filter(record -> !expected.contains(record)).limit(5).toList()))
        .as("the first %s that are missing, and the first that are extra", what)
        .isEqualTo(List.of(List.of(), List.of()));
  }
}
