package io.landpulse.app.stream.topics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.landpulse.app.cli.serve.Service;
import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.stream.broker.EmbeddedBroker;
import io.landpulse.app.stream.client.Sender;
import io.landpulse.app.testing.Clearings;
import io.landpulse.app.testing.Logged;
import io.landpulse.app.testing.Records;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.server.policy.CreateTopicPolicy;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real broker with rules like those of a managed cluster, and a small default retention. */
@Tag("slow")
class ManagedKafkaTest {
  /** Forbids all tunings. Only the blocks topic may lift the limit on its size. */
  public static final class Rules implements CreateTopicPolicy {
    @Override
    public void validate(RequestMetadata topic) {
      Set<String> allowed = new HashSet<>(Set.of("cleanup.policy", "retention.ms"));
      if (topic.topic().endsWith(".blocks")) {
        allowed.add("retention.bytes");
      }
      if (!topic.topic().startsWith("__")
          && (!allowed.containsAll(topic.configs().keySet()) || topic.topic().startsWith("no."))) {
        throw new PolicyViolationException("That is not allowed here.");
      }
    }

    @Override
    public void configure(Map<String, ?> configs) {}

    @Override
    public void close() {}
  }

  @Test
  void itRunsWithoutItsTuningsAndReportsTheLimitsThatRemain(@TempDir Path folder) throws Exception {
    Map<String, String> managed =
        Map.of(
            "create.topic.policy.class.name",
            Rules.class.getName(),
            "log.retention.bytes",
            "250000000");
    Settings settings = Settings.parse(Clearings.SETTINGS + "service: {partitions: 1}", "test");
    try (EmbeddedBroker broker = EmbeddedBroker.start(folder.resolve("broker"), 0, managed);
        Logged logged = new Logged();
        Service service =
            Service.start(
                settings, new Service.Site(folder.resolve("data"), 0, broker.bootstrap(), 0));
        Sender sender = new Sender(service.cluster())) {
      Clearings.observations(2).forEach(sender::send);
      sender.awaitResults(done -> {});

      assertThat(Records.of(service.cluster(), "landpulse.alerts")).isNotEmpty();
      assertThat(logged.containing("does not allow segment.bytes")).hasSize(2);
      assertThat(logged.containing("does not allow min.compaction.lag.ms")).hasSize(3);
      assertThat(logged.containing("has retention.bytes=250000000"))
          .anyMatch(line -> line.contains("landpulse.observations"))
          .noneMatch(line -> line.contains("landpulse.blocks") || line.contains("changelog"));

      Settings refused = Settings.parse(Clearings.SETTINGS + "service: {prefix: 'no'}", "test");
      assertThatThrownBy(() -> TopicSetup.run(service.cluster(), refused.service()))
          .hasMessageContainingAll(
              "no.observations", "not allowed here", "create the topic yourself");
    }
  }
}
