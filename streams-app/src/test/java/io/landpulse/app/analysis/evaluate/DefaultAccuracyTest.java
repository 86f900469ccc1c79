package io.landpulse.app.analysis.evaluate;

import static java.time.temporal.ChronoUnit.DAYS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.landpulse.app.testing.Clearings;
import io.landpulse.app.testing.Csv;
import io.landpulse.app.testing.Run;
import io.landpulse.readers.testing.Shared;
import io.landpulse.schemas.Alert;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The recommended detector on real observations. */
@Tag("slow")
class DefaultAccuracyTest {
  private static final int SIDE = 40;

  @TempDir Path folder;

  private List<Alert> replay(String monitor, Path... inputs) throws IOException {
    Path config = Files.writeString(folder.resolve("m.yaml"), "monitors: {m: {" + monitor + "}}");
    List<Object> args =
        new ArrayList<>(
            List.of("replay", "--config", config, "--report", folder.resolve("report.csv")));
    args.addAll(List.of(inputs));
    Run run = Run.of(args.toArray());
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.err()).contains("watched with");
    Files.writeString(folder.resolve("alerts.jsonl"), run.out());
    return run.out().lines().map(Clearings::parse).toList();
  }

  private Map<String, String> score(Path... labels) throws IOException {
    List<Object> args =
        new ArrayList<>(List.of("evaluate", "--alerts", folder.resolve("alerts.jsonl")));
    for (Path file : labels) {
      args.addAll(List.of("--labels", file));
    }
    return Csv.rows(Run.of(args.toArray()).out()).get(0);
  }

  private static Map<String, Alert> firstConfirmed(List<Alert> records) {
    return records.stream()
        .filter(alert -> alert.status() == Alert.Status.CONFIRMED)
        .collect(Collectors.toMap(Alert::pixel, alert -> alert, (first, later) -> first));
  }

  @Test
  void findsLandsatsClearingsWithAConfidenceThatHolds() throws IOException {
    Path data = Shared.path("data/landsat-labelled");
    Path[] labels = {data.resolve("bolivia-labels.csv"), data.resolve("brazil-labels.csv")};
    List<Alert> records =
        replay(
            "monitorFrom: 2005-01-01, input: {scale: 0.0001}, valid: [0, 1]",
            data.resolve("bolivia.csv.gz"),
            data.resolve("brazil.csv.gz"));
    LabelledSet landsat = new LabelledSet(records, labels);
    assertThat(landsat.f1(32)).isGreaterThanOrEqualTo(0.71);
    assertThat(landsat.medianDelay(32)).isLessThanOrEqualTo(32);

    Map<String, LocalDate> lost = new HashMap<>();
    for (Path file : labels) {
      Csv.rows(file).stream()
          .filter(row -> !row.get("disturbed").isEmpty())
          .forEach(row -> lost.put(row.get("pixel"), LocalDate.parse(row.get("disturbed"))));
    }
    List<Alert> ranked =
        firstConfirmed(records).values().stream()
            .sorted(Comparator.comparing(Alert::confidence))
            .toList();
    for (List<Alert> half :
        List.of(
            ranked.subList(0, ranked.size() / 2),
            ranked.subList(ranked.size() / 2, ranked.size()))) {
      double hits =
          half.stream()
              .filter(alert -> lost.containsKey(alert.pixel()))
              .mapToLong(alert -> DAYS.between(lost.get(alert.pixel()), alert.confirmed()))
              .filter(delay -> delay >= -32 && delay <= 365)
              .count();
      double said = half.stream().mapToDouble(Alert::confidence).average().orElseThrow();
      // Two standard errors of a share among 65.
      assertThat(hits / half.size()).isCloseTo(said, within(0.11));
    }
  }

  private LabelledSet felling(String mask) throws IOException {
    Path data = Shared.path("data/sentinel2-clearcut");
    String settings =
        "monitorFrom: 2018-01-01, resolution: 20, input: {scale: 0.0001, nodata: -10000"
            + mask
            + "}";
    return new LabelledSet(
        replay(settings, data.resolve("scenes.csv")), data.resolve("felling-labels.csv"));
  }

  @Test
  void reportsTheFellingByTheSecondClearImageAndOnlyOnce() throws IOException {
    LabelledSet felling = felling(", mask: {band: cloud, keep: [0]}");
    assertThat(felling.foundWithin(25)).isGreaterThanOrEqualTo(0.85);
    assertThat(felling.alertedAgain()).isLessThanOrEqualTo(0.03);
    assertThat(felling.calledRecovered()).isLessThanOrEqualTo(0.02);
    assertThat(felling.stableAlerted()).isLessThanOrEqualTo(0.02);
  }

  @Test
  void findsTheFellingWithoutItsCloudMask() throws IOException {
    LabelledSet unmasked = felling("");
    assertThat(unmasked.foundWithin(25)).isGreaterThanOrEqualTo(0.75);
    assertThat(unmasked.stableAlerted()).isLessThanOrEqualTo(0.03);
  }

  @Test
  void findsDetersClearingsInModis() throws IOException {
    Path data = Shared.path("data/para-modis");
    List<Alert> records = replay("monitorFrom: 2012-01-01", data.resolve("series.csv.gz"));
    // DETER's date is when its analysts saw a clearing, so an alert up to a year earlier is a hit.
    assertThat(new LabelledSet(records, data.resolve("labels.csv")).f1(365))
        .isGreaterThanOrEqualTo(0.74);
  }

  @Test
  void findsTheConiferStandThatKalmanFindsAndLittleElse() throws IOException {
    String settings = "monitorFrom: 2018-07-01, input: {scale: 0.0001}";
    Map<String, Alert> found =
        firstConfirmed(replay(settings, Shared.path("data/sentinel2-clearcut/pixels.csv.gz")));
    Set<String> stand =
        Csv.rows(Shared.path("expected/kalman-sentinel2.csv")).stream()
            .filter(row -> !row.get("breakTime").isEmpty())
            .map(row -> row.get("pixel"))
            .collect(Collectors.toSet());
    // Pixels that touch the stand are part conifer, so only the others must be quiet.
    Set<String> away = new HashSet<>();
    for (int i = 0; i < SIDE * SIDE; i++) {
      int row = i / SIDE;
      int column = i % SIDE;
      if (IntStream.range(0, 9)
          .noneMatch(n -> stand.contains("r" + (row + n / 3 - 1) + "c" + (column + n % 3 - 1)))) {
        away.add("r" + row + "c" + column);
      }
    }
    long inside = stand.stream().filter(found::containsKey).count();
    long outside = away.stream().filter(found::containsKey).count();
    System.out.printf(
        "%d of %d in the stand, %d of %d away from it%n",
        inside, stand.size(), outside, away.size());
    assertThat((double) inside / stand.size()).isGreaterThan(0.95);
    assertThat((double) outside / away.size()).isLessThan(0.02);
  }

  @Test
  void anUndeclaredFillValueThatWouldHideTheStandIsNamed() throws IOException {
    Path config =
        Files.writeString(folder.resolve("m.yaml"), "monitors: {m: {input: {scale: 0.0001}}}");
    Run run =
        Run.of("replay", "--config", config, Shared.path("data/sentinel2-clearcut/scenes.csv"));
    assertThat(run.err()).contains("has values of -1.00", "input.nodata");
  }

  @Test
  void findsFires() throws IOException {
    replay("calendar: 16-day", Shared.path("data/modis-fires/fires.csv"));
    assertThat(
            Double.parseDouble(score(Shared.path("data/modis-fires/fires-labels.csv")).get("f1")))
        .isGreaterThan(0.9);
  }

  @Test
  void theDroughtPresetFlagsSomaliaByFebruary2011() throws IOException {
    String settings =
        "calendar: 16-day, monitorFrom: 2010-07-12, detectors: {d: {method: recommended, preset: drought}}";
    Map<String, Alert> found =
        firstConfirmed(replay(settings, Shared.path("data/somalia/ndvi.csv")));
    for (String pixel : List.of("a", "b")) {
      assertThat(found.get(pixel).confirmed()).isBefore(LocalDate.of(2011, 2, 1));
    }
  }
}
