package io.landpulse.app.analysis.evaluate;

import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * First alerts held against labels. An alert is a hit within the window around the reference date.
 * Any other alert is false, and a disturbed pixel without a hit is missed.
 *
 * @param medianDelayDays over the hits; null without any
 */
public record Accuracy(int hits, int falseAlerts, int missed, @Nullable Double medianDelayDays) {
  private static final int RESAMPLES = 1000;

  /** Days before and after the reference date. */
  public record Window(int early, int late) {}

  static Accuracy of(Map<String, LocalDate> firstAlerts, List<Label> labels, Window window) {
    List<Long> delays = new ArrayList<>();
    int alerts = 0;
    int disturbed = 0;
    for (Label label : labels) {
      LocalDate alert = firstAlerts.get(label.pixel());
      alerts += alert == null ? 0 : 1;
      disturbed += label.disturbed() == null ? 0 : 1;
      if (alert != null && label.disturbed() != null) {
        long delay = ChronoUnit.DAYS.between(label.disturbed(), alert);
        if (delay >= -window.early() && delay <= window.late()) {
          delays.add(delay);
        }
      }
    }
    delays.sort(null);
    int hits = delays.size();
    Double median = hits == 0 ? null : (delays.get((hits - 1) / 2) + delays.get(hits / 2)) / 2.0;
    return new Accuracy(hits, alerts - hits, disturbed - hits, median);
  }

  /** A 95% interval for F1, by resampling the pixels with a fixed seed. */
  static double[] interval(Map<String, LocalDate> firstAlerts, List<Label> labels, Window window) {
    List<Accuracy> each =
        labels.stream().map(label -> of(firstAlerts, List.of(label), window)).toList();
    SplittableRandom random = new SplittableRandom(1);
    double[] scores = new double[RESAMPLES];
    for (int i = 0; i < RESAMPLES; i++) {
      int hits = 0;
      int errors = 0;
      for (int draw = 0; draw < each.size(); draw++) {
        Accuracy pixel = each.get(random.nextInt(each.size()));
        hits += pixel.hits();
        errors += pixel.falseAlerts() + pixel.missed();
      }
      scores[i] = hits == 0 ? 0 : 2.0 * hits / (2 * hits + errors);
    }
    Arrays.sort(scores);
    return new double[] {scores[RESAMPLES / 40], scores[RESAMPLES - 1 - RESAMPLES / 40]};
  }

  double precision() {
    return (double) hits / (hits + falseAlerts);
  }

  double recall() {
    return (double) hits / (hits + missed);
  }

  /** NaN where there is neither an alert nor a disturbance. */
  double f1() {
    return 2.0 * hits / (2 * hits + falseAlerts + missed);
  }
}
