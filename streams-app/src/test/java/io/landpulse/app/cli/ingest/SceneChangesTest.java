package io.landpulse.app.cli.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.app.cli.serve.Service;
import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.testing.Clearings;
import io.landpulse.app.testing.Logged;
import io.landpulse.app.testing.Run;
import io.landpulse.app.testing.TestBroker;
import io.landpulse.app.testing.Traffic;
import io.landpulse.readers.scene.Tiff;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Simulated scenes that are sent while the settings change. */
@Timeout(value = 240, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@Tag("slow")
class SceneChangesTest {
  private static final String WET = "      wet: {method: kalman, bands: [swir1], harmonics: 1}\n";

  @TempDir Path folder;
  private Path list;
  private final String template =
      TestBroker.isolated(
          """
          monitors:
            m:
              input: {scale: 0.0001}
              KEYS
              detectors:
                red: {method: kalman, bands: [red], harmonics: 1}
          MORE
          """,
          "partitions: 1");

  /** Red has 10 m and swir1 20 m. The ground is cleared at the 40th date. */
  @BeforeEach
  void write() throws IOException {
    StringBuilder rows = new StringBuilder("time,band,file\n");
    for (int value : List.of(400, 2000)) {
      Tiff.of(10, 4, 4).write(folder.resolve("red" + value + ".tif"), value);
      Tiff.of(20, 2, 2).write(folder.resolve("swir" + value + ".tif"), value);
    }
    for (int step = 0; step < 48; step++) {
      LocalDate date = LocalDate.of(2018, 1, 1).plusDays(12L * step);
      rows.append(
          "%s,red,red%d.tif\n%1$s,swir1,swir%2$d.tif\n".formatted(date, step < 40 ? 400 : 2000));
    }
    list = Files.writeString(folder.resolve("list.csv"), rows);
  }

  private Path config(String keys, String more) throws IOException {
    return Files.writeString(
        Files.createTempFile(folder, "settings", ".yaml"),
        template.replace("KEYS", keys).replace("MORE", more));
  }

  private Service serve(Path config) {
    return TestBroker.serve(Settings.load(config), folder.resolve("data"));
  }

  private Run ingest(Path config) {
    return Run.of(
        "ingest", "--config", config, "--bootstrap", TestBroker.bootstrap(), "--wait", list);
  }

  private List<String> replayed(Path config) {
    List<String> alerts = Run.of("replay", "--config", config, list).out().lines().toList();
    assertThat(alerts).anyMatch(alert -> alert.contains("\"wet\""));
    return Clearings.standing(alerts);
  }

  private void assertRefused(Path config, String advice) {
    Run run = ingest(config);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(advice, "Nothing was sent.");
  }

  @Test
  void ingestIsHeldToTheGridAndANewBandNeedsTheScenesAgain() throws IOException {
    Path first = config("", "");
    try (Service service = serve(first)) {
      assertRefused(config("blockSize: 32", ""), "the service runs monitor m with blockSize: 64");
      assertRefused(config("resolution: 20", ""), "Use the service's settings");
      assertThat(ingest(first).status()).isZero();
      assertRefused(config("blockSize: 32", ""), "Set blockSize: 64");
      assertRefused(config("resolution: 20", WET), "Set resolution: 10 to keep the grid");
      assertThat(Traffic.events(service.cluster(), service.cluster().topics().blocks()))
          .hasSize(48);
    }
    // The new band has 20 m, and must be read onto the 10 m grid that the monitor has.
    Path wider = config("", WET);
    try (Logged log = new Logged();
        Service service = serve(wider)) {
      assertThat(log.containing("were sent without swir1")).hasSize(1);
      assertThat(ingest(wider).status()).isZero();
      assertThat(Traffic.standing(service.cluster()))
          .isEqualTo(replayed(config("resolution: 10", WET)));
    }
  }

  @Test
  void aKeptBandGivesALaterDetectorItsHistory() throws IOException {
    Path first = config("keepBands: [swir1]", "");
    try (Service service = serve(first)) {
      assertThat(ingest(first).status()).isZero();
      assertThat(Traffic.standing(service.cluster())).noneMatch(a -> a.contains("\"wet\""));
    }
    Path later = config("", WET);
    try (Logged log = new Logged();
        Service service = serve(later)) {
      Traffic.awaitResults(service.cluster());
      assertThat(Traffic.standing(service.cluster())).isEqualTo(replayed(later));
      assertThat(log.containing("were sent without")).isEmpty();
    }
  }
}
