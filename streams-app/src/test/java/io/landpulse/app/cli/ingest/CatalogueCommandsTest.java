package io.landpulse.app.cli.ingest;

import static io.landpulse.readers.stac.LoopbackCatalogue.Fault.BUSY;
import static io.landpulse.readers.stac.LoopbackCatalogue.Fault.CUT;
import static io.landpulse.readers.stac.LoopbackCatalogue.Fault.EMPTY_PAGE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.landpulse.app.cli.Main;
import io.landpulse.app.cli.serve.Service;
import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.topics.TopicSetup;
import io.landpulse.app.testing.Clearings;
import io.landpulse.app.testing.Run;
import io.landpulse.app.testing.TestBroker;
import io.landpulse.readers.stac.Items;
import io.landpulse.readers.stac.LoopbackCatalogue;
import io.landpulse.readers.stac.SimulatedArchive;
import io.landpulse.schemas.Alert;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The commands and the example settings, from a catalogue on loopback through a real broker. */
@Timeout(value = 240, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@Tag("slow")
class CatalogueCommandsTest {
  private static final Path EXAMPLES =
      Path.of(System.getProperty("landpulse.root", ".."), "examples");

  @TempDir Path directory;
  private LoopbackCatalogue server;
  private SimulatedArchive archive;
  private Path config;

  @BeforeEach
  void start() throws IOException {
    server = new LoopbackCatalogue();
    archive = new SimulatedArchive(server, directory);
    configure("forest-clearing.yaml");
  }

  @AfterEach
  void stop() {
    server.close();
  }

  private void configure(String example) throws IOException {
    String yaml =
        Files.readString(EXAMPLES.resolve(example))
            .replace("    stac:", "    stac:\n      tokenUrl: " + server.url("/token"));
    config = Files.writeString(directory.resolve("settings.yaml"), TestBroker.isolated(yaml));
  }

  private void makeTopics() {
    Settings settings = Settings.load(config);
    try (Cluster cluster = Cluster.connect(TestBroker.bootstrap(), settings.service().topics())) {
      TopicSetup.run(cluster, settings.service());
    }
  }

  private List<String> search(String command, Object... more) {
    List<Object> words = new ArrayList<>(List.of(command, "--config", config));
    words.addAll(List.of("--stac", server.url("/v1"), "--collection", "sentinel-2-l2a"));
    words.addAll(List.of("--bbox", SimulatedArchive.BOX, "--from", "2021-01-01"));
    if (command.equals("ingest")) {
      words.addAll(List.of("--bootstrap", TestBroker.bootstrap(), "--checkpoints", directory));
    }
    return Stream.concat(words.stream(), Stream.of(more)).map(String::valueOf).toList();
  }

  private Run run(String command, Object... more) {
    return Run.of(search(command, more).toArray());
  }

  private static List<Alert> confirmed(Run run) {
    assertThat(run.status()).as(run.err()).isZero();
    return run.out()
        .lines()
        .map(Clearings::parse)
        .filter(alert -> alert.status() == Alert.Status.CONFIRMED)
        .toList();
  }

  @Test
  void anUnreliableCatalogueIsIngestedWholeAndOnce() throws Exception {
    archive.sentinel2();
    server.fail("/v1/search", 1, BUSY);
    server.fail("/v1/search", 3, CUT);
    server.fail("/v1/search", 6, EMPTY_PAGE);
    server.fail("/account", 20, CUT);
    server.fail("/account", 60, BUSY);
    try (Service service = TestBroker.serve(Settings.load(config), directory.resolve("data"))) {
      assertThat(service.awaitReady()).isTrue();

      Run ingest = run("ingest", "--wait");

      assertThat(ingest.status()).as(ingest.err()).isZero();
      assertThat(ingest.err())
          .contains("Read 78,400 pixel observations from 49 scenes")
          .doesNotContain("warning");
      assertThat(server.happened).containsExactlyInAnyOrder(BUSY, BUSY, CUT, CUT, EMPTY_PAGE);
      assertThat(server.cameBackEarly).isFalse();
      assertThat(server.tokens).hasValue(1);

      server.requests.clear();
      assertThat(run("ingest", "--wait").err()).contains("49 were already sent");
      assertThat(server.requests).allMatch(path -> path.startsWith("/v1"));

      Run served = Run.of("alerts", "--config", config, "--bootstrap", TestBroker.bootstrap());
      assertThat(confirmed(served))
          .hasSize(SimulatedArchive.STAND_PIXELS)
          .allMatch(alert -> alert.confirmed().isAfter(SimulatedArchive.CLEARED))
          .containsExactlyInAnyOrderElementsOf(confirmed(run("replay")));
    }
  }

  @Test
  void reprocessingsOfOnePassDoNotConfirmAnAlert() throws IOException {
    archive.sentinel2();
    // The first pass after the clearing.
    LocalDate pass = LocalDate.of(2024, 5, 19);
    for (String baseline : List.of("05.00", "05.09", "05.10", "05.11")) {
      archive.sentinel2(pass, baseline);
    }
    Run replay = run("replay", "--to", pass);
    assertThat(replay.err()).contains("from 46 scenes");
    assertThat(confirmed(replay)).isEmpty();

    for (int days = 1; days <= 4; days++) {
      archive.sentinel2(pass.plusDays(days), "05.00");
    }
    assertThat(confirmed(run("replay", "--to", pass.plusDays(4))))
        .as("as many passes")
        .isNotEmpty();
  }

  @Test
  void aBrokenSceneIsNamedSkippedAndSentByALaterRun() throws IOException {
    makeTopics();
    archive.sentinel2(LocalDate.of(2023, 1, 1), "05.00");
    ObjectNode item = archive.sentinel2(LocalDate.of(2023, 2, 1), "05.00");
    archive.sentinel2(LocalDate.of(2023, 3, 1), "05.00");
    String path = URI.create(Items.asset(item, "B11").path("href").asText()).getPath();
    byte[] bytes = server.files.remove(path);

    Run first = run("ingest");
    assertThat(first.status()).isEqualTo(2);
    assertThat(first.err())
        .contains("skipped " + item.path("id").asText(), "404", "skipped 1 of 3 scenes")
        .doesNotContain("sig=");

    server.files.put(path, bytes);
    Run second = run("ingest");
    assertThat(second.status()).as(second.err()).isZero();
    assertThat(second.err()).contains("2 were already sent", "from 1 scene");
    assertThat(run("ingest", "--resend").err()).contains("from 3 scenes");

    configure("forest-clearing.yaml");
    makeTopics();
    assertThat(run("ingest").err()).as("new topics").contains("from 3 scenes");
  }

  @Test
  void aRemoteAssetCannotBeAVirtualRasterOverALocalFile() throws IOException {
    ObjectNode item = archive.sentinel2(LocalDate.of(2023, 1, 1), "05.00");
    String path = URI.create(Items.asset(item, "B11").path("href").asText()).getPath();
    Path local = Files.write(directory.resolve("local.tif"), server.files.get(path));
    server.put(
        "/account/scenes/B11.vrt",
        """
        <VRTDataset rasterXSize="40" rasterYSize="40"><SRS>EPSG:32631</SRS>
        <GeoTransform>670500, 20, 0, 5461500, 0, -20</GeoTransform>
        <VRTRasterBand dataType="Int16" band="1"><SimpleSource>
        <SourceFilename>%s</SourceFilename></SimpleSource></VRTRasterBand></VRTDataset>
        """
            .formatted(local));
    Items.asset(item, "B11").put("href", server.url("/account/scenes/B11.vrt").toString());
    Run replay = run("replay");
    assertThat(replay.status()).as(replay.err()).isEqualTo(2);
    assertThat(replay.err()).contains("B11.vrt", "from 0 scenes");
  }

  @Test
  void aFollowerStopsCleanlyOnASignalAndLeavesItsCheckpoint() throws Exception {
    makeTopics();
    archive.sentinel2(LocalDate.of(2023, 1, 1), "05.00");
    Path log = directory.resolve("log");
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
    command.addAll(search("ingest", "--follow", "--poll", "1s"));
    Process follower =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    try {
      Duration patience = Duration.ofSeconds(90);
      await().atMost(patience).untilAsserted(() -> assertThat(log).content().contains("Following"));
      archive.sentinel2(LocalDate.of(2021, 6, 1), "05.00");
      await()
          .atMost(patience)
          .untilAsserted(() -> assertThat(log).content().contains("1 new scene"));
      follower.destroy();
      follower.waitFor();
    } finally {
      follower.destroyForcibly();
    }
    assertThat(log).content().contains("Stopped following").doesNotContain("Exception");
    assertThat(run("ingest").err()).contains("2 were already sent");
  }

  @Test
  void theDroughtExampleFindsDryPixelsInModisItemsGivenAsInput() throws IOException {
    configure("drought.yaml");
    archive.modis();
    ObjectNode all = Items.json("{type: 'FeatureCollection'}");
    all.putArray("features").addAll(server.items);
    Path items = Files.writeString(directory.resolve("items.json"), all.toString());
    assertThat(confirmed(Run.of("replay", "--config", config, items)))
        .filteredOn(alert -> alert.magnitude() < -0.1)
        .allMatch(alert -> Math.abs(alert.lon() - 43.1) < 0.1 && Math.abs(alert.lat() - 2.4) < 0.1)
        .extracting(Alert::pixel)
        .satisfies(pixels -> assertThat(Set.copyOf(pixels)).hasSize(SimulatedArchive.STAND_PIXELS));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--to 2020-01-01 | --to 2020-01-01 is before --from",
        "--to 1/2/2024 | is not a date such as",
        "--max-cloud 101 | from 0 to 100",
        "--poll 5m | goes with --follow",
        "--follow --poll 5 | is not as in 90s",
        "--follow --wait | never ends",
        "table.csv | not both"
      })
  void badOptionsAreRefusedBeforeAnyRequest(String options, String message) {
    Run run = run("ingest", (Object[]) options.split(" ", -1));
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(message);
    assertThat(server.requests).isEmpty();
  }
}
