package io.landpulse.app.cli.serve;

import static io.landpulse.app.testing.Clearings.standing;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.testing.Blocks;
import io.landpulse.app.testing.Clearings;
import io.landpulse.app.testing.Logged;
import io.landpulse.app.testing.Run;
import io.landpulse.app.testing.TestBroker;
import io.landpulse.app.testing.Traffic;
import io.landpulse.model.failure.Failure;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Observation;
import io.landpulse.schemas.Patch;
import io.landpulse.schemas.PatchJson;
import io.landpulse.spatial.patch.Patches;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A service that is restarted with other settings, on simulated pixels and blocks. */
@Timeout(value = 240, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@Tag("slow")
class ChangedSettingsTest {
  private static final List<Observation> PIXELS = Clearings.observations(12);
  private static final List<Block> BLOCKS = Blocks.scenes(6, 8, Clearings.DATES);

  @TempDir Path folder;
  private final String yaml =
      TestBroker.isolated(Clearings.SETTINGS + "    blockSize: 8", "partitions: 2", "threads: 1");

  private Service serve(String settings) {
    return TestBroker.serve(Settings.parse(settings, "test"), folder.resolve("data"));
  }

  private static List<String> replayed(String yaml) throws InvalidEventException {
    Settings settings = Settings.parse(yaml, "test");
    List<String> all = new ArrayList<>(Clearings.replayed(settings, PIXELS));
    all.addAll(Blocks.replayed(settings, BLOCKS));
    return all;
  }

  /** Without ids and revisions, which depend on the way that a patch has come. */
  private static List<String> shapes(Collection<Patch> patches) {
    return patches.stream()
        .filter(patch -> patch.status().stands())
        .map(p -> List.of(p.detector(), p.method(), p.confirmed(), p.pixels(), p.polygons()))
        .map(Object::toString)
        .sorted()
        .toList();
  }

  private static void assertResultsOf(String yaml, Cluster cluster) throws InvalidEventException {
    Map<String, Patch> latest = new HashMap<>();
    for (var record : Traffic.records(cluster, cluster.topics().patches())) {
      Patch patch = PatchJson.read(record.value());
      latest.put(patch.id(), patch);
    }
    List<String> served = Traffic.standing(cluster);
    List<String> expected = replayed(yaml);
    assertThat(served).isEqualTo(standing(expected));
    List<Patch> patches =
        Patches.of(
            Settings.parse(yaml, "test").served().patches("forest"),
            expected.stream().map(Clearings::parse).toList());
    assertThat(shapes(latest.values())).isNotEmpty().isEqualTo(shapes(patches));
  }

  @Test
  void changedAddedAndRemovedDetectorsAreRecomputedFromTheLog() throws Exception {
    String changed =
        yaml.replace("history: all}", "history: all, window: 1}")
            .replace(
                "      filter:",
                "      added: {method: kalman, bands: [ndvi], direction: decrease}\n      filter:");
    // One detector goes, and another changes its method.
    String reduced =
        changed
            .replaceFirst(" *filter:.*\n", "")
            .replace(
                "kalman, bands: [ndvi], direction: decrease}", "bfast, band: ndvi, history: all}");
    assertThat(standing(replayed(changed)))
        .anyMatch(alert -> alert.contains("\"added\""))
        .filteredOn(alert -> !alert.contains("\"added\""))
        .isNotEqualTo(standing(replayed(yaml)));

    try (Logged log = new Logged()) {
      try (Service service = serve(yaml)) {
        Traffic.send(service.cluster(), PIXELS, BLOCKS);
        assertResultsOf(yaml, service.cluster());
      }
      assertThat(log.containing("Recomput")).isEmpty();

      try (Service service = serve(changed)) {
        await()
            .atMost(Duration.ofSeconds(90))
            .untilAsserted(() -> assertResultsOf(changed, service.cluster()));
      }
      assertThat(log.containing("Recomput"))
          .satisfiesExactly(
              line -> assertThat(line).startsWith("The settings have changed"),
              line -> assertThat(line).startsWith("Recomputed"));
    }

    Path config = Files.writeString(folder.resolve("reduced.yaml"), reduced);
    Path row = Files.writeString(folder.resolve("row.csv"), Clearings.csv(PIXELS.subList(0, 1)));
    try (Service service = serve(reduced)) {
      Run run =
          Run.of(
              "ingest", "--config", config, "--bootstrap", TestBroker.bootstrap(), "--wait", row);
      assertThat(run.status()).as(run.err()).isZero();
      assertResultsOf(reduced, service.cluster());
    }
  }

  @Test
  void thePartitionCountIsFixedAtOnceAndTheGridByTheFirstBlock() {
    try (Service service = serve(yaml.replace("blockSize: 8", "resolution: 30"))) {
      Traffic.send(service.cluster(), PIXELS.subList(0, 1), List.of());
    }
    try (Service service = serve(yaml)) {
      Traffic.send(service.cluster(), List.of(), BLOCKS.subList(0, 1));
    }
    Map.of(
            yaml.replace("partitions: 2", "partitions: 3"),
            "Set service.partitions to the count",
            yaml.replace("blockSize: 8", "blockSize: 16"),
            "Set blockSize: 8, or give the monitor a new name",
            yaml.replace("blockSize: 8", "blockSize: 8\n    resolution: 30"),
            "Set resolution: 20 to keep the grid")
        .forEach(
            (refused, advice) ->
                // On a new folder, as another instance would start.
                assertThatThrownBy(
                        () -> TestBroker.serve(Settings.parse(refused, "t"), folder.resolve("new")))
                    .isInstanceOfSatisfying(
                        Failure.class, e -> assertThat(e.exitStatus()).isEqualTo(2))
                    .hasMessageContaining(advice));
    // Other bands are no reason to refuse, since senders then keep the grid.
    serve(yaml.replace("band: ndvi", "band: ndmi")).close();
    serve(yaml.replace("blockSize: 8", "blockSize: 16").replace("forest", "renamed")).close();
  }
}
