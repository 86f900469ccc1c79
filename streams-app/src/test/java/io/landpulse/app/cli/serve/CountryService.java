package io.landpulse.app.cli.serve;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.stream.client.Sender;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.kafka.CommittedReader;
import io.landpulse.app.stream.kafka.KafkaSettings;
import io.landpulse.app.stream.recovery.RecoverySource;
import io.landpulse.app.testing.Records;
import io.landpulse.app.testing.TestBroker;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.Topics;
import io.landpulse.spatial.region.Country;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apache.kafka.common.TopicPartition;

/**
 * The simulated {@link Country} on the shared broker, for tests that stop and disturb a service.
 */
final class CountryService implements AutoCloseable {
  static final List<Block> SCENES = Country.scenes();

  /** Both halves raise alerts. */
  static final List<Block> FIRST = SCENES.subList(0, 300);

  static final List<Block> SECOND = SCENES.subList(300, SCENES.size());

  final Path folder;
  final Settings settings;
  final Topics topics;
  final Cluster cluster;

  CountryService(Path folder, String moreSettings, String... serviceKeys) throws IOException {
    this.folder = Files.createDirectories(folder);
    String keys = String.join(", ", "partitions: 2", "threads: 1", String.join(", ", serviceKeys));
    String yaml = TestBroker.isolated(Country.settings(folder, "") + moreSettings, keys);
    settings = Settings.load(Files.writeString(folder.resolve("s.yaml"), yaml));
    topics = settings.service().topics();
    cluster = Cluster.connect(TestBroker.bootstrap(), topics);
  }

  Service start() throws InterruptedException {
    return start("data", null);
  }

  Service start(String dataDir, RecoverySource recover) throws InterruptedException {
    Service service = launch(dataDir, recover);
    service.awaitReady();
    return service;
  }

  /** Does not wait for the service to be ready. */
  Service launch(String dataDir, RecoverySource recover) {
    return Service.start(
        settings,
        new Service.Site(
            folder.resolve(dataDir),
            0,
            TestBroker.bootstrap(),
            0,
            null,
            KafkaSettings.NONE,
            Duration.ZERO,
            recover));
  }

  /** Sends scenes to the running service, and waits for all results, earlier ones included. */
  void send(List<Block> scenes) {
    try (Sender sender = new Sender(cluster)) {
      scenes.forEach(sender::send);
      sender.flush();
      for (String input : List.of(topics.observations(), topics.blocks())) {
        Map<TopicPartition, Long> ends = cluster.ends(input);
        await()
            .atMost(Duration.ofMinutes(1))
            .until(
                cluster::committed,
                at -> ends.keySet().stream().allMatch(p -> at.getOrDefault(p, 0L) >= ends.get(p)));
      }
      sender.awaitResults(done -> {});
    }
  }

  /** Starts the service, sends it scenes, and stops it. */
  void run(List<Block> scenes) throws InterruptedException {
    try (Service unused = start()) {
      send(scenes);
    }
  }

  List<String> records(String topic) {
    return Records.of(cluster, topic);
  }

  /** The newest record of each regional summary, without its revision. */
  Set<String> totals() {
    Map<String, String> newest = new HashMap<>();
    try (CommittedReader reader = new CommittedReader(cluster, topics.regions(), Map.of())) {
      reader.readToEnd(
          record ->
              newest.compute(
                  new String(record.key(), UTF_8),
                  (id, older) ->
                      record.value() == null ? null : new String(record.value(), UTF_8)));
    }
    newest.replaceAll((id, json) -> json.replaceFirst("\"revision\":\\d+,", ""));
    return new TreeSet<>(newest.values());
  }

  @Override
  public void close() {
    cluster.close();
  }
}
