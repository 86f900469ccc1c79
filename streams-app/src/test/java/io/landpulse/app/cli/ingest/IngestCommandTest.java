package io.landpulse.app.cli.ingest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.landpulse.app.cli.serve.Service;
import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.stream.client.Sender;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.topics.TopicSetup;
import io.landpulse.app.testing.Clearings;
import io.landpulse.app.testing.Run;
import io.landpulse.app.testing.TestBroker;
import io.landpulse.readers.testing.Shared;
import io.landpulse.schemas.Alert;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** {@code ingest}, and {@code alerts} after it, on a real broker. */
@Timeout(value = 240, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@Tag("slow")
class IngestCommandTest {
  @TempDir Path directory;
  private Path config;
  private Settings settings;

  private void configure(String yaml) throws IOException {
    config = file("settings.yaml", TestBroker.isolated(yaml));
    settings = Settings.load(config);
  }

  private Path file(String name, String text) throws IOException {
    return Files.writeString(directory.resolve(name), text);
  }

  private Run run(String command, Object... more) {
    Stream<Object> start =
        Stream.of(command, "--config", config, "--bootstrap", TestBroker.bootstrap());
    return Run.of(Stream.concat(start, Stream.of(more)).toArray());
  }

  private Cluster topicsWithNoService() throws IOException {
    configure(Clearings.SETTINGS);
    Cluster cluster = Cluster.connect(TestBroker.bootstrap(), settings.service().topics());
    TopicSetup.run(cluster, settings.service());
    return cluster;
  }

  /** Runs the main job, holds its records against replay's, and returns the confirmed ones. */
  private List<Alert> throughTheBroker(String yaml, Path table) throws Exception {
    configure(yaml);
    try (Service service = TestBroker.serve(settings, directory.resolve("data"))) {
      assertThat(service.awaitReady()).isTrue();
      Run ingest = run("ingest", "--wait", table);
      assertThat(ingest.status()).as(ingest.err()).isZero();
      assertThat(ingest.out()).isEmpty();
      assertThat(ingest.err())
          .containsPattern("committed the results of .* \\([\\d,]+ a second\\)");
      List<String> served = run("alerts").out().lines().sorted().toList();
      Run replay = Run.of("replay", "--config", config, table);
      assertThat(served).isNotEmpty().isEqualTo(replay.out().lines().sorted().toList());
      return served.stream()
          .map(Clearings::parse)
          .filter(alert -> alert.status() == Alert.Status.CONFIRMED)
          .toList();
    }
  }

  private static long pixels(List<Alert> alerts, String detector) {
    return alerts.stream()
        .filter(alert -> alert.detector().equals(detector))
        .map(Alert::pixel)
        .distinct()
        .count();
  }

  @Test
  void simulatedClearingsEqualReplay() throws Exception {
    Path table = file("forest.csv", Clearings.csv(Clearings.observations(20)));
    assertThat(pixels(throughTheBroker(Clearings.SETTINGS, table), "filter")).isEqualTo(10);
    String prefix = settings.service().topics().prefix();
    assertThat(Run.of("alerts", "--bootstrap", TestBroker.bootstrap(), "--prefix", prefix).out())
        .hasSameSizeAs(run("alerts").out());
    assertThat(run("alerts", "--text").out())
        .containsPattern("confirmed +values fell +filter .* change -0\\.\\d+");
  }

  @Test
  void theSentinel2ClearCutEqualsReplay() throws Exception {
    List<Alert> confirmed =
        throughTheBroker(
            Files.readString(Shared.path("configs/sentinel2.yaml")),
            Shared.path("data/sentinel2-clearcut/pixels.csv.gz"));
    assertThat(pixels(confirmed, "kalman")).isEqualTo(770);
    assertThat(pixels(confirmed, "simple")).isEqualTo(1120);
  }

  @Test
  void theSomaliaDroughtEqualsReplay() throws Exception {
    List<Alert> confirmed =
        throughTheBroker(
            Files.readString(Shared.path("configs/somalia.yaml")),
            Shared.path("data/somalia/ndvi.csv"));
    assertThat(confirmed)
        .filteredOn(alert -> alert.detector().equals("roc") && alert.pixel().equals("a"))
        .extracting(Alert::confirmed)
        .containsOnly(LocalDate.of(2011, 2, 2));
  }

  @Test
  void aBadLineInAnyFileMeansThatNothingIsSent() throws IOException {
    try (Cluster cluster = topicsWithNoService()) {
      Path good = file("good.csv", "pixel,time,ndvi\na,2020-01-01,0.8\n");
      Path bad = file("bad.csv", "pixel,time,ndvi\na,2020-01-01,0.8\na,someday,0.8\n");
      Run ingest = run("ingest", good, bad);
      assertThat(ingest.status()).isEqualTo(2);
      assertThat(ingest.err()).containsPattern("bad.csv\\D+3").contains("Nothing was sent.");
      assertThat(cluster.ends(cluster.topics().observations()).values()).containsOnly(0L);
    }
  }

  @Test
  void unscaledValuesGetAWarningThatNamesTheScale() throws IOException {
    topicsWithNoService().close();
    Run ingest = run("ingest", file("raw.csv", "pixel,time,ndvi\na,2020-01-01,8000\n"));
    assertThat(ingest.status()).isZero();
    assertThat(ingest.err()).contains("raw.csv:2", "input.scale", "Sent 1 observation to");
  }

  @Test
  void waitReportsTheRowsThatTheServiceRefused() throws Exception {
    configure(Clearings.SETTINGS);
    try (Service service = TestBroker.serve(settings, directory.resolve("data"))) {
      String rows = "pixel,time,ndvi\na,2019-12-16,0.8\na,2020-01-01,0.8\na,1950-01-01,0.8\n";
      Run ingest = run("ingest", "--wait", file("old.csv", rows));
      assertThat(ingest.status()).isEqualTo(2);
      assertThat(ingest.err())
          .contains("refused 1 of 3", "1950-01-01", service.cluster().topics().deadLetters());
    }
  }

  @Test
  void waitSaysWhenNoServiceIsConsuming() throws IOException {
    try (Cluster cluster = topicsWithNoService();
        Sender sender = new Sender(cluster)) {
      sender.send(Clearings.observations(1).get(0));
      assertThatThrownBy(() -> sender.awaitResults(done -> {}, Duration.ZERO))
          .hasMessageContaining("no service is consuming " + cluster.topics().observations());
    }
  }

  @Test
  void topicsThatNoServiceHasCreatedAreNamed() throws IOException {
    configure(Clearings.SETTINGS);
    Path table = file("one.csv", "pixel,time,ndvi\na,2020-01-01,0.8\n");
    for (Run run : List.of(run("ingest", table), run("alerts"))) {
      assertThat(run.status()).isEqualTo(1);
      assertThat(run.err()).contains("has no topic test", "landpulse serve").hasLineCount(2);
    }
  }
}
