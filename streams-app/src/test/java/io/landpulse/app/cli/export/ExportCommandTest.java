package io.landpulse.app.cli.export;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.landpulse.app.cli.serve.Service;
import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.testing.Clearings;
import io.landpulse.app.testing.Run;
import io.landpulse.app.testing.TestBroker;
import io.landpulse.readers.raster.GeoTiffWriter;
import io.landpulse.readers.raster.Raster.SampleType;
import io.landpulse.readers.testing.GdalTools;
import io.landpulse.readers.testing.Shared;
import io.landpulse.schemas.Grid;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** {@code export} on a real broker, and {@code replay --export}. */
@Timeout(value = 240, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@Tag("slow")
class ExportCommandTest {
  private static final ObjectMapper JSON = new ObjectMapper();

  @TempDir Path directory;
  private Path config;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(directory.resolve(name), text);
  }

  private Run client(String command, Object... more) {
    Stream<Object> start =
        Stream.of(command, "--config", config, "--bootstrap", TestBroker.bootstrap());
    return Run.of(Stream.concat(start, Stream.of(more)).toArray());
  }

  private static Run ok(Run run) {
    assertThat(run.status()).as(run.err()).isZero();
    return run;
  }

  /**
   * Simulated: 12 x 10 pixels of 0.001 degrees across four blocks, with a clearing in the middle.
   */
  private Path scenes() throws IOException {
    Grid grid = new Grid("EPSG:4326", 0.001, 0.001, 0, 0);
    Random random = new Random(1);
    StringBuilder list = new StringBuilder("time,band,file\n");
    for (int step = 0; step < 90; step++) {
      LocalDate date = LocalDate.of(2016, 1, 1).plusDays(16L * step);
      boolean late = step >= 76;
      new GeoTiffWriter(grid, -6, -5, 12, 10, SampleType.FLOAT32)
          .write(
              directory.resolve(date + ".tif"),
              (column, row, width, height, into) -> {
                for (int i = 0; i < into.length; i++) {
                  boolean cleared = late && i % 12 >= 4 && i % 12 < 8 && i / 12 >= 3 && i / 12 < 7;
                  into[i] = (cleared ? 0.3 : 0.8) + 0.01 * random.nextGaussian();
                }
              });
      list.append(date).append(",ndvi,").append(date).append(".tif\n");
    }
    return file("scenes.csv", list.toString());
  }

  /** Less what depends on the order of arrival. */
  private static List<JsonNode> features(Path file, String... varying) throws IOException {
    List<JsonNode> features = new ArrayList<>();
    for (JsonNode feature : JSON.readTree(file.toFile()).get("features")) {
      ((ObjectNode) feature).remove(List.of(varying));
      ((ObjectNode) feature.get("properties")).remove(List.of(varying));
      features.add(feature);
    }
    return features;
  }

  private static void assertSameExports(Path served, Path replayed) throws IOException {
    assertThat(served.toFile().list()).containsExactlyInAnyOrder(replayed.toFile().list());
    for (String name : replayed.toFile().list()) {
      Path ours = served.resolve(name);
      Path theirs = replayed.resolve(name);
      if (name.endsWith(".tif")) {
        assertThat(ours).hasSameBinaryContentAs(theirs);
      } else if (name.endsWith("alerts.geojson")) {
        assertThat(features(ours, "revision")).isEqualTo(features(theirs, "revision"));
      } else if (name.endsWith("patches.geojson")) {
        assertThat(features(ours, "revision", "id"))
            .containsExactlyInAnyOrderElementsOf(features(theirs, "revision", "id"));
      }
    }
  }

  @Test
  void theServiceAndReplayGiveTheSameExport() throws Exception {
    String yaml = TestBroker.isolated(Clearings.SETTINGS);
    config = file("settings.yaml", yaml);
    Settings settings = Settings.load(config);
    Path scenes = scenes();
    Path table = file("plots.csv", Clearings.csv(Clearings.observations(2)));
    Path replayed = directory.resolve("replayed");
    ok(Run.of("replay", "--config", config, "--export", replayed, scenes, table));
    Path served = directory.resolve("new/served");
    try (Service service = TestBroker.serve(settings, directory.resolve("data"))) {
      assertThat(service.awaitReady()).isTrue();
      assertThat(ok(client("export", served)).err()).contains("0 standing alerts", "no pixels");
      ok(client("ingest", "--wait", scenes, table));
      abortARetraction(settings);
      Run export = ok(client("export", served));
      assertThat(export.err())
          .contains("1 patch, maps of 12 x 10 pixels")
          .doesNotContain("warning");
      assertThat(export.out().lines()).hasSize(22).allMatch(line -> Files.exists(Path.of(line)));
    }
    assertSameExports(served, replayed);
    assertThat(features(served.resolve("filter_patches.geojson")))
        .extracting(patch -> patch.at("/properties/pixels").asInt())
        .containsExactly(16);

    // The service has stopped, and its topics are enough.
    Path part = directory.resolve("part");
    Run east = ok(client("export", "--detector", "filter", "--bbox", "0.001,-0.003,1,1", part));
    assertThat(east.err()).contains("filter: 4 standing alerts, 1 patch, maps of 5 x 8 pixels");
    assertThat(part.toFile().list()).hasSize(11).allMatch(name -> name.startsWith("filter_"));
    assertThat(ok(client("export", "--bbox", "10,10,11,11", part)).err())
        .contains("filter: 0 standing alerts, 0 patches, no pixels", "7 maps from an earlier");

    config = file("changed.yaml", yaml.replace("harmonics: 1", "harmonics: 2"));
    assertThat(ok(client("export", served)).err()).contains("under other settings");
  }

  /** Leaves a record on the alerts topic that only a reader of uncommitted data would see. */
  private void abortARetraction(Settings settings) throws Exception {
    String alert =
        client("alerts")
            .out()
            .lines()
            .filter(a -> a.contains("\"grid\""))
            .findFirst()
            .orElseThrow();
    byte[] retraction =
        alert
            .replaceFirst("\"revision\":\\d+", "\"revision\":99")
            .replaceFirst("\"status\":\"\\w+\"", "\"status\":\"retracted\"")
            .getBytes(StandardCharsets.UTF_8);
    Map<String, Object> properties =
        Map.of("bootstrap.servers", TestBroker.bootstrap(), "transactional.id", "aborted-export");
    try (var producer =
        new KafkaProducer<>(properties, new ByteArraySerializer(), new ByteArraySerializer())) {
      producer.initTransactions();
      producer.beginTransaction();
      producer
          .send(new ProducerRecord<>(settings.service().topics().alerts(), new byte[1], retraction))
          .get();
      producer.abortTransaction();
    }
  }

  @Test
  void aTableGivesPointsWhereItHasPositionsAndItsTextStaysText() throws IOException {
    config = file("settings.yaml", Clearings.SETTINGS);
    String rows = Clearings.csv(Clearings.observations(3));
    Path table =
        file(
            "plots.csv",
            rows.replaceFirst("ndvi", "ndvi,lon,lat")
                .replaceAll("(?m)^p0,(.*)$", "\"=SUM(1,\"\"é\"\")\",$1,-43.1,2.4")
                .replaceAll("(?m)^(p[12],.*)$", "$1,,"));
    Path out = directory.resolve("out");
    Run run = ok(Run.of("replay", "--config", config, "--export", out, table));
    assertThat(run.err()).contains("Exported filter: 2 standing alerts", "Wrote 8 files");
    assertThat(Files.readString(out.resolve("filter_alerts.csv")))
        .contains(",\"'=SUM(1,\"\"é\"\")\",", ",-43.1,2.4,");
    List<JsonNode> alerts = features(out.resolve("filter_alerts.geojson"));
    assertThat(alerts.get(0).at("/properties/pixel").asText()).isEqualTo("=SUM(1,\"é\")");
    assertThat(alerts.get(0).at("/geometry/coordinates")).hasToString("[-43.1,2.4]");
    assertThat(alerts.get(1).get("geometry").isNull()).isTrue();
    for (String name : out.toFile().list()) {
      assertThat(GdalTools.run("ogrinfo", "-al", "-so", out.resolve(name)))
          .contains(name.contains("patches") ? "Feature Count: 0" : "Feature Count: ");
    }
  }

  @Test
  void badUsageIsRefusedBeforeAnyWork() throws IOException {
    config = file("settings.yaml", TestBroker.isolated(Clearings.SETTINGS));
    Path out = directory.resolve("out");
    assertThat(client("export", "--detector", "filtre", out))
        .matches(run -> run.status() == 2 && run.err().contains("did you mean 'filter'?"));
    assertThat(Run.of("replay", "--config", config, "--export", config.resolve("maps"), "none.csv"))
        .matches(run -> run.status() == 2 && run.err().contains("settings.yaml is a file"));
    assertThat(client("export", out))
        .matches(run -> run.status() == 1 && run.err().contains("Start 'landpulse serve' first"));
    assertThat(out).doesNotExist();
  }

  @Test
  void theRealClearCutMapHasTheReportsBreakDates() throws IOException {
    Path out = directory.resolve("out");
    Path report = directory.resolve("report.csv");
    ok(
        Run.of(
            "replay",
            "--config",
            Shared.path("configs/sentinel2-scenes.yaml"),
            "--report",
            report,
            "--export",
            out,
            Shared.path("data/sentinel2-clearcut/scenes.csv")));
    List<String> reported =
        Files.readAllLines(report).stream()
            .map(line -> line.split(",", -1))
            .filter(row -> row[1].equals("kalman"))
            .map(
                row ->
                    "%.0f %.0f %s"
                        .formatted(
                            Double.valueOf(row[3]),
                            Double.valueOf(row[4]),
                            row[11].isEmpty() ? "0" : row[11].replace("-", "")))
            .toList();
    Path map = out.resolve("kalman_e32631_20_break-date.tif");
    assertThat(GdalTools.run("gdal_translate", "-q", "-of", "XYZ", map, "/vsistdout/").lines())
        .hasSize(1600)
        .containsExactlyInAnyOrderElementsOf(reported);
  }
}
