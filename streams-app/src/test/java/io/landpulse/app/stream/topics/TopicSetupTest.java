package io.landpulse.app.stream.topics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.settings.ServiceSettings;
import io.landpulse.app.testing.Clearings;
import io.landpulse.app.testing.TestBroker;
import io.landpulse.schemas.Topics;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class TopicSetupTest {
  private final ServiceSettings settings =
      Settings.parse(TestBroker.isolated(Clearings.SETTINGS), "test").service();
  private final Topics topics = settings.topics();
  private final Cluster cluster = Cluster.connect(TestBroker.bootstrap(), topics);

  @AfterEach
  void close() {
    cluster.close();
  }

  private String config(String topic, String key) throws Exception {
    var resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
    var all = cluster.admin().describeConfigs(List.of(resource)).all().get();
    return all.get(resource).get(key).value();
  }

  private void createObservations(int partitions, Map<String, String> configs) throws Exception {
    NewTopic topic = new NewTopic(topics.observations(), partitions, (short) 1).configs(configs);
    cluster.admin().createTopics(List.of(topic)).all().get();
    await().until(() -> cluster.describe(topics.observations()) != null);
  }

  @Test
  void createsTopicsThatLoseNothingAndCanRunAgain() throws Exception {
    assertThat(TopicSetup.run(cluster, settings)).isEqualTo(TopicSetup.run(cluster, settings));
    for (String input : List.of(topics.observations(), topics.blocks(), topics.rerouted())) {
      assertThat(cluster.partitions(input)).hasSize(4);
      assertThat(config(input, "retention.ms")).isEqualTo("-1");
    }
    assertThat(config(topics.alerts(), "cleanup.policy")).isEqualTo("compact");
    assertThat(config(topics.alerts(), "min.compaction.lag.ms")).isEqualTo("604800000");
  }

  @Test
  void refusesAnotherPartitionCountBeforeItCreatesAnything() throws Exception {
    createObservations(6, Map.of());
    assertThatThrownBy(() -> TopicSetup.run(cluster, settings))
        .hasMessageContaining("has 6 partitions, but service.partitions is 4");
    assertThat(cluster.describe(topics.rerouted())).isNull();
  }

  @Test
  void refusesACompactedInput() throws Exception {
    createObservations(4, Map.of("cleanup.policy", "compact"));
    assertThatThrownBy(() -> TopicSetup.run(cluster, settings))
        .hasMessageContaining("Set its cleanup.policy to delete");
  }
}
