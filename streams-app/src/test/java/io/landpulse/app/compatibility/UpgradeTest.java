package io.landpulse.app.compatibility;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.landpulse.app.stream.broker.EmbeddedBroker;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.testing.Records;
import io.landpulse.schemas.Topics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Today's code goes on from a data folder that release 1 wrote, as if it had had all the input
 * itself. Only the recommended detector, which has a new revision, is recomputed. The README beside
 * the sample says how that was made, and why its age does not matter.
 */
@Tag("slow")
class UpgradeTest {
  private static final String REVISED_MONITOR = "default";

  private static Outcome unbrokenAtUpgrade;
  private static Outcome unbroken;

  @TempDir Path folder;

  @BeforeAll
  static void runWithoutABreak(@TempDir Path fresh) throws Exception {
    try (Deployment deployment = Deployment.start(fresh)) {
      deployment.send(SampleForest.beforeUpgrade());
      unbrokenAtUpgrade = Outcome.of(deployment);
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
      assertOnlyTheRecommendedDetectorWasRecomputed(deployment, started, delivered);
      assertGoesOn(deployment, started, unbrokenAtUpgrade);
      delivered = deployment.notices().size();
      assertSampleIsVaried(deployment);

      deployment.send(SampleForest.afterUpgrade());

      assertGoesOn(deployment, started, unbroken);
      assertThat(deployment.notices().stream().skip(delivered).map(n -> n.get("type").asText()))
          .contains("patch.confirmed", "patch.retracted", "region.level");
      assertThat(deployment.records("dead-letters")).isEmpty();
    }
  }

  /** Any other detector that was recomputed would show, since its alerts would gain a change. */
  private static void assertOnlyTheRecommendedDetectorWasRecomputed(
      Deployment deployment, Instant started, int delivered) throws IOException {
    assertThat(deployment.log()).contains("Recomputing");
    for (String topic : List.of("alerts", "patches", "regions", "notices")) {
      Map<String, String> monitorByKey = new HashMap<>();
      Set<String> monitors = new HashSet<>();
      for (var record : deployment.records(topic)) {
        String key = record.key() == null ? "" : new String(record.key(), UTF_8);
        // A deletion has no value, and belongs to the monitor of the record that it deletes.
        if (record.value() != null) {
          monitorByKey.put(
              key, Deployment.JSON.readTree(record.value()).findValue("monitor").asText());
        }
        if (isSince(record, started)) {
          monitors.add(monitorByKey.get(key));
        }
      }
      assertThat(monitors)
          .as("monitors on %s with no new input", topic)
          .isSubsetOf(REVISED_MONITOR);
    }
    assertThat(deployment.notices().stream().skip(delivered))
        .as("notices delivered with no new input")
        .allMatch(notice -> notice.at("/data/monitor").asText().equals(REVISED_MONITOR));
  }

  private static void assertGoesOn(Deployment deployment, Instant started, Outcome expected)
      throws IOException {
    Outcome upgraded = Outcome.of(deployment);
    Set<String> begunByReleaseOne =
        deployment.records("alerts").stream()
            .filter(record -> !isSince(record, started))
            .map(record -> new String(record.key(), UTF_8))
            .collect(Collectors.toSet());
    assertThat(expected.alerts()).allMatch(alert -> alert.has("change"));
    assertSame(
        "alerts",
        comparable(upgraded.alerts(), begunByReleaseOne),
        comparable(expected.alerts(), begunByReleaseOne));
    assertSame("patches", upgraded.patches(), expected.patches());
    assertSame("summaries", upgraded.summaries(), expected.summaries());
    assertSame("announced patches", upgraded.announcedPatches(), expected.patches());
    assertSame("announced patches", expected.announcedPatches(), expected.patches());
    assertThat(upgraded.announcedLevels()).isNotEmpty().isEqualTo(expected.announcedLevels());
  }

  /** Release 1 stored no change, so its alerts may lack one unless their detector is recomputed. */
  private static Set<JsonNode> comparable(Set<JsonNode> alerts, Set<String> begunByReleaseOne) {
    Set<JsonNode> comparable = new HashSet<>();
    for (JsonNode alert : alerts) {
      boolean mayLackChange =
          begunByReleaseOne.contains(alert.get("id").asText())
              && !alert.get("method").asText().equals("recommended");
      comparable.add(mayLackChange ? alert.<ObjectNode>deepCopy().without("change") : alert);
    }
    return comparable;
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
