package io.landpulse.app.analysis.evaluate;

import static java.time.temporal.ChronoUnit.DAYS;
import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.app.testing.Csv;
import io.landpulse.schemas.Alert;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * The records of one replay, held against labels. An alert counts from the day on which it was
 * first sent as confirmed, even if it was retracted later.
 */
final class LabelledSet {
  private static final int SAME_EVENT_DAYS = 180;

  private record Pixel(LocalDate disturbed, List<Alert> records) {
    List<LocalDate> confirmations() {
      Map<String, LocalDate> first = new HashMap<>();
      records.stream()
          .filter(alert -> alert.status() == Alert.Status.CONFIRMED)
          .forEach(alert -> first.putIfAbsent(alert.id(), alert.time()));
      return first.values().stream().sorted().toList();
    }

    List<Long> delays() {
      return confirmations().stream().map(day -> DAYS.between(disturbed, day)).toList();
    }
  }

  private final List<Pixel> disturbed = new ArrayList<>();
  private final List<Pixel> stable = new ArrayList<>();

  /** A label names a table's pixel by its id, and a scene's by its centre. */
  LabelledSet(List<Alert> records, Path... labels) throws IOException {
    Map<String, List<Alert>> byPlace =
        records.stream()
            .collect(
                Collectors.groupingBy(
                    alert ->
                        alert.onGrid() == null
                            ? alert.pixel()
                            : place(alert.onGrid().x(), alert.onGrid().y())));
    for (Path file : labels) {
      for (Map<String, String> row : Csv.rows(file)) {
        String place =
            row.containsKey("pixel")
                ? row.get("pixel")
                : place(Double.parseDouble(row.get("x")), Double.parseDouble(row.get("y")));
        List<Alert> own = byPlace.getOrDefault(place, List.of());
        if (row.get("disturbed").isEmpty()) {
          stable.add(new Pixel(null, own));
        } else {
          disturbed.add(new Pixel(LocalDate.parse(row.get("disturbed")), own));
        }
      }
    }
  }

  private static String place(double x, double y) {
    return Math.round(x) + " " + Math.round(y);
  }

  /** A pixel's first alert is a hit from some days before its label to a year after. */
  private List<Long> delaysOfHits(int earlyDays) {
    return disturbed.stream()
        .flatMap(pixel -> pixel.delays().stream().limit(1))
        .filter(delay -> delay >= -earlyDays && delay <= 365)
        .sorted()
        .toList();
  }

  double f1(int earlyDays) {
    long alerted = count(disturbed, LabelledSet::isAlerted) + count(stable, LabelledSet::isAlerted);
    return 2.0 * delaysOfHits(earlyDays).size() / (alerted + disturbed.size());
  }

  double medianDelay(int earlyDays) {
    List<Long> delays = delaysOfHits(earlyDays);
    return (delays.get((delays.size() - 1) / 2) + delays.get(delays.size() / 2)) / 2.0;
  }

  /** The share of the disturbed pixels with an alert from their label's day to some days after. */
  double foundWithin(int days) {
    return share(disturbed, pixel -> pixel.delays().stream().anyMatch(d -> d >= 0 && d <= days));
  }

  double alertedAgain() {
    return share(disturbed, pixel -> pixel.delays().stream().anyMatch(d -> d > SAME_EVENT_DAYS));
  }

  /** The share of the disturbed pixels where an alert from their label's day or later has ended. */
  double calledRecovered() {
    return share(
        disturbed,
        pixel ->
            pixel.records().stream()
                .anyMatch(
                    alert ->
                        alert.status() == Alert.Status.ENDED
                            && !alert.confirmed().isBefore(pixel.disturbed())));
  }

  double stableAlerted() {
    return share(stable, LabelledSet::isAlerted);
  }

  private static boolean isAlerted(Pixel pixel) {
    return !pixel.confirmations().isEmpty();
  }

  private static long count(List<Pixel> pixels, Predicate<Pixel> test) {
    return pixels.stream().filter(test).count();
  }

  private static double share(List<Pixel> pixels, Predicate<Pixel> test) {
    assertThat(pixels).isNotEmpty();
    return (double) count(pixels, test) / pixels.size();
  }
}
