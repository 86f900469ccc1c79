package io.landpulse.app.analysis.evaluate;

import io.landpulse.app.web.format.CsvLayout;
import io.landpulse.app.web.format.CsvLayout.Column;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How one detector did against the labels: one row of the comparison.
 *
 * @param provisionalShare among the years in which a stable pixel was monitored, the share with a
 *     provisional alert
 */
record DetectorScore(
    String detector, Accuracy accuracy, double f1Low, double f1High, double provisionalShare) {
  static final CsvLayout<DetectorScore> TABLE =
      new CsvLayout<>(
          List.of(
              new Column<>("detector", DetectorScore::detector),
              new Column<>("hits", s -> s.accuracy().hits()),
              new Column<>("false", s -> s.accuracy().falseAlerts()),
              new Column<>("missed", s -> s.accuracy().missed()),
              new Column<>("precision", s -> rounded(s.accuracy().precision(), 3)),
              new Column<>("recall", s -> rounded(s.accuracy().recall(), 3)),
              new Column<>("f1", s -> rounded(s.accuracy().f1(), 3)),
              new Column<>("f1Low", s -> rounded(s.f1Low(), 3)),
              new Column<>("f1High", s -> rounded(s.f1High(), 3)),
              new Column<>("medianDelayDays", s -> s.accuracy().medianDelayDays()),
              new Column<>("provisionalShare", s -> rounded(s.provisionalShare(), 3))));

  static DetectorScore of(
      String detector, DetectorVerdicts verdicts, List<Label> labels, Accuracy.Window window) {
    double[] interval = Accuracy.interval(verdicts.firstAlert, labels, window);
    return new DetectorScore(
        detector,
        Accuracy.of(verdicts.firstAlert, labels, window),
        interval[0],
        interval[1],
        stableYears(verdicts.provisionalYears, labels)
            / stableYears(verdicts.monitoredYears, labels));
  }

  private static double stableYears(Map<String, Set<Integer>> years, List<Label> labels) {
    return labels.stream()
        .filter(label -> label.disturbed() == null)
        .mapToInt(label -> years.getOrDefault(label.pixel(), Set.of()).size())
        .sum();
  }

  static @Nullable BigDecimal rounded(double value, int decimals) {
    return Double.isFinite(value)
        ? new BigDecimal(value).setScale(decimals, RoundingMode.HALF_EVEN)
        : null;
  }
}
