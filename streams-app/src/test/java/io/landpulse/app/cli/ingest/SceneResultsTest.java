package io.landpulse.app.cli.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.app.cli.serve.Service;
import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.testing.Clearings;
import io.landpulse.app.testing.Run;
import io.landpulse.app.testing.TestBroker;
import io.landpulse.readers.scene.Tiff;
import io.landpulse.readers.testing.Shared;
import io.landpulse.schemas.Alert;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Scenes from end to end, in {@code replay} and through a real broker. */
@Timeout(value = 240, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@Tag("slow")
class SceneResultsTest {
  @TempDir Path folder;

  /** Returns the alert records of the service, which must be those of {@code replay}. */
  private List<Alert> bothWays(String yaml, Path input) throws Exception {
    Path config = Files.writeString(folder.resolve("settings.yaml"), TestBroker.isolated(yaml));
    Run replay = Run.of("replay", "--config", config, input);
    assertThat(replay.status()).as(replay.err()).isZero();
    try (Service service = TestBroker.serve(Settings.load(config), folder.resolve("data"))) {
      assertThat(service.awaitReady()).isTrue();
      String broker = TestBroker.bootstrap();
      Run ingest = Run.of("ingest", "--config", config, "--bootstrap", broker, "--wait", input);
      assertThat(ingest.status()).as(ingest.err()).isZero();
      List<String> served =
          Run.of("alerts", "--config", config, "--bootstrap", broker)
              .out()
              .lines()
              .sorted()
              .toList();
      assertThat(served).isEqualTo(replay.out().lines().sorted().toList());
      return served.stream().map(Clearings::parse).toList();
    }
  }

  /** The first confirmation, by "detector,rRcC", counting from a raster's corner. */
  private static Map<String, String> breaks(List<Alert> alerts, double left, double top) {
    Map<String, String> breaks = new HashMap<>();
    for (Alert alert : alerts) {
      if (alert.confirmed() != null) {
        double size = alert.onGrid().grid().pixelWidth();
        int row = (int) ((top - alert.onGrid().y()) / size);
        int column = (int) ((alert.onGrid().x() - left) / size);
        breaks.merge(
            "%s,r%dc%d".formatted(alert.detector(), row, column),
            alert.confirmed().toString(),
            (a, b) -> a.compareTo(b) < 0 ? a : b);
      }
    }
    return breaks;
  }

  /** How many of a detector's expected break dates, and absent ones, were found. */
  private static long agreeing(Map<String, String> breaks, String file, String detector)
      throws IOException {
    List<String> lines = Files.readAllLines(Shared.path("expected/" + file));
    List<String> header = List.of(lines.get(0).split(",", -1));
    return lines.stream()
        .map(line -> line.split(",", -1))
        .filter(row -> !header.contains("detector") || row[0].equals(detector))
        .filter(row -> row[header.indexOf("pixel")].matches("r\\d+c\\d+"))
        .filter(
            row ->
                row[header.indexOf("breakTime")].equals(
                    breaks.getOrDefault(detector + "," + row[header.indexOf("pixel")], "")))
        .count();
  }

  @Test
  void realSentinel2ScenesGiveTheReferenceBreakDates() throws Exception {
    List<Alert> alerts =
        bothWays(
            Files.readString(Shared.path("configs/sentinel2-scenes.yaml")),
            Shared.path("data/sentinel2-clearcut/scenes.csv"));
    Map<String, String> breaks = breaks(alerts, 670_540, 5_461_500);
    long bfast = agreeing(breaks, "bfast-sentinel2.csv", "simple");
    long kalman = agreeing(breaks, "kalman-sentinel2.csv", "kalman");
    System.out.printf("Of 1600 break dates, bfast has %d and kalman %d%n", bfast, kalman);
    assertThat(List.of(bfast, kalman)).allMatch(count -> count >= 0.99 * 1600);
    assertThat(alerts)
        .allMatch(a -> Math.abs(a.lon() - 5.3504) < 0.006 && Math.abs(a.lat() - 49.2787) < 0.004);
  }

  @Test
  void theRealStackGivesTheReferenceBreakDates() throws IOException {
    String yaml =
        Files.readString(Shared.path("configs/somalia.yaml"))
            .replace("    refit:", "    input: {scale: 0.0001}\n    refit:");
    Path config = Files.writeString(folder.resolve("settings.yaml"), yaml);
    Run run = Run.of("replay", "--config", config, Shared.path("data/somalia/ndvi-stack.tif"));
    assertThat(run.status()).as(run.err()).isZero();
    Map<String, String> breaks =
        breaks(run.out().lines().map(Clearings::parse).toList(), 41.9, 0.1);
    for (String detector : List.of("roc", "all", "bai-perron", "wide", "strict", "cusum")) {
      assertThat(agreeing(breaks, "bfast-somalia.csv", detector)).as(detector).isEqualTo(25);
    }
  }

  @Test
  void aSimulatedClearingIsFoundThroughClouds() throws Exception {
    Tiff tiff = Tiff.of(20, 8, 4);
    Random random = new Random(4);
    StringBuilder list = new StringBuilder("time,band,file\n");
    for (int step = Clearings.DATES - 1; step >= 0; step--) {
      boolean after = step > 80;
      boolean clouded = step % 5 == 0;
      tiff.write(
          folder.resolve(step + ".tif"),
          (x, y) -> (clouded || (after && x < 3) ? 3000 : 8000) + 200 * random.nextGaussian());
      tiff.write(folder.resolve(step + "q.tif"), clouded ? 22_280 : 21_824);
      LocalDate date = LocalDate.of(2016, 1, 1).plusDays(16L * step);
      list.append("%s,ndvi,%d.tif\n%1$s,QA_PIXEL,%2$dq.tif\n".formatted(date, step));
    }
    String yaml = Clearings.SETTINGS + "    blockSize: 2\n    input: {scale: 0.0001}\n";
    List<Alert> alerts = bothWays(yaml, Files.writeString(folder.resolve("list.csv"), list));
    assertThat(breaks(alerts, Tiff.LEFT, Tiff.TOP).keySet())
        .filteredOn(key -> key.startsWith("filter"))
        .hasSize(12)
        .allMatch(key -> key.matches(".*c[012]"));
  }
}
