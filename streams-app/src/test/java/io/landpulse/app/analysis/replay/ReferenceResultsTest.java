package io.landpulse.app.analysis.replay;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.app.testing.Csv;
import io.landpulse.app.testing.Run;
import io.landpulse.readers.testing.Shared;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.AlertJson;
import io.landpulse.schemas.InvalidEventException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds {@code replay} on real data against R's bfast and an independent Kalman filter. */
@Tag("slow")
class ReferenceResultsTest {
  @TempDir Path folder;

  @Test
  void somalia() throws IOException {
    replay("somalia.yaml", Shared.path("data/somalia/ndvi.csv"));
    assertMatches("bfast-somalia.csv", 162, report(), "detector", "pixel");
  }

  @Test
  void landsat() throws IOException {
    replay(
        "landsat.yaml",
        Shared.path("data/landsat-labelled/bolivia.csv.gz"),
        Shared.path("data/landsat-labelled/brazil.csv.gz"));
    assertMatches("bfast-landsat.csv", 1606, report(), "detector", "pixel");
  }

  @Test
  void sentinel2() throws IOException {
    Path trace = folder.resolve("trace.csv");
    Run run =
        replay(
            "sentinel2.yaml",
            "--trace",
            trace,
            Shared.path("data/sentinel2-clearcut/pixels.csv.gz"));
    assertMatches("bfast-sentinel2.csv", 1600, report(), "detector", "pixel");
    assertMatches("kalman-sentinel2.csv", 1600, kalman(report()), "pixel");
    assertMatches("kalman-trace.csv", 282, kalman(Csv.rows(trace)), "pixel", "time", "band");
    assertThat(run.err())
        .contains(
            "Read 110,868 observations",
            "simple (bfast): 1,600 pixels, 1,120 with a confirmed alert",
            "kalman (kalman): 1,600 pixels, 770 with a confirmed alert");
  }

  @Test
  void yearlyDelta() throws IOException {
    replay("somalia-annual.yaml", "--monitor", "delta", Shared.path("data/somalia/ndvi.csv"));
    Map<String, Map<String, String>> byPixel = new HashMap<>();
    for (Map<String, String> row : report()) {
      Map<String, String> scores =
          byPixel.computeIfAbsent(row.get("pixel"), p -> new HashMap<>(row));
      assertThat(row.get("scoreTime")).isEqualTo(scores.get("scoreTime"));
      scores.put(row.get("detector"), row.get("score"));
    }
    assertMatches("yearly-delta-somalia.csv", 27, List.copyOf(byPixel.values()), "pixel");
  }

  @Test
  void seasonalDifference() throws IOException, InvalidEventException {
    Run run =
        replay(
            "somalia-annual.yaml", "--monitor", "difference", Shared.path("data/somalia/ndvi.csv"));
    List<Map<String, String>> anomalies = new ArrayList<>();
    for (Alert a : alerts(run)) {
      if (a.status() == Alert.Status.CONFIRMED) {
        anomalies.add(
            Map.of(
                "detector",
                a.detector(),
                "pixel",
                a.pixel(),
                "time",
                a.time().toString(),
                "z",
                "" + a.statistic()));
      }
    }
    assertThat(anomalies).hasSize(83);
    assertMatches("seasonal-difference-somalia.csv", 83, anomalies, "detector", "pixel", "time");
  }

  @Test
  void theYearlyDeltaPeaksAtMostFires() throws IOException {
    Path config =
        Files.writeString(
            folder.resolve("fires.yaml"),
            "monitors: {fires: {calendar: 16-day, detectors: {yd: {method: yearly-delta, band: evi, score: yd}}}}");
    Run run =
        Run.of(
            "replay",
            "--config",
            config,
            "--report",
            folder.resolve("report.csv"),
            Shared.path("data/modis-fires/fires.csv"));
    assertThat(run.status()).as(run.err()).isZero();
    Map<String, LocalDate> peaks =
        report().stream()
            .collect(toMap(row -> row.get("pixel"), row -> LocalDate.parse(row.get("scoreTime"))));
    assertThat(Csv.rows(Shared.path("data/modis-fires/fires-labels.csv")))
        .hasSize(66)
        .filteredOn(
            row ->
                Math.abs(
                        ChronoUnit.DAYS.between(
                            peaks.get(row.get("pixel")), LocalDate.parse(row.get("disturbed"))))
                    <= 32)
        .hasSizeGreaterThanOrEqualTo(57);
  }

  private static List<Alert> alerts(Run run) throws InvalidEventException {
    List<Alert> alerts = new ArrayList<>();
    for (String line : run.out().lines().toList()) {
      alerts.add(AlertJson.read(line.getBytes(StandardCharsets.UTF_8)));
    }
    return alerts;
  }

  private Run replay(String config, Object... more) {
    Stream<Object> start =
        Stream.of(
            "replay",
            "--config",
            Shared.path("configs/" + config),
            "--report",
            folder.resolve("report.csv"));
    Run run = Run.of(Stream.concat(start, Stream.of(more)).toArray());
    assertThat(run.status()).as(run.err()).isZero();
    return run;
  }

  private List<Map<String, String>> report() throws IOException {
    return Csv.rows(folder.resolve("report.csv"));
  }

  private static List<Map<String, String>> kalman(List<Map<String, String>> rows) {
    return rows.stream().filter(row -> row.get("detector").equals("kalman")).toList();
  }

  private static void assertMatches(
      String name, int count, List<Map<String, String>> actual, String... keys) throws IOException {
    List<Map<String, String>> expected = Csv.rows(Shared.path("expected/" + name));
    assertThat(expected).hasSize(count);
    Map<String, Map<String, String>> ours =
        actual.stream().collect(toMap(row -> key(row, keys), row -> row));
    List<String> differences = new ArrayList<>();
    for (Map<String, String> row : expected) {
      String key = key(row, keys);
      row.forEach(
          (column, want) -> {
            String got = ours.getOrDefault(key, Map.of()).get(column);
            if (!agrees(column, want, got)) {
              differences.add("%s %s: expected '%s', got '%s'".formatted(key, column, want, got));
            }
          });
    }
    assertThat(differences).as(name).isEmpty();
  }

  private static boolean agrees(String column, String want, String got) {
    if (got == null || got.isEmpty() || want.isEmpty()) {
      return want.equals(got);
    }
    return switch (column) {
      case "variance" -> Math.abs(Double.parseDouble(got) / Double.parseDouble(want) - 1) <= 1e-3;
      case "sigma", "magnitude", "prediction", "edited", "statistic", "yd", "vd", "vid", "z" ->
          Math.abs(Double.parseDouble(got) - Double.parseDouble(want)) <= 1e-4;
      default -> want.equals(got);
    };
  }

  private static String key(Map<String, String> row, String... keys) {
    return Stream.of(keys).map(row::get).collect(joining(" "));
  }
}
