package io.landpulse.app.analysis.evaluate;

import io.landpulse.app.analysis.chart.LineChart;
import io.landpulse.app.web.format.CsvLayout;
import io.landpulse.app.web.format.CsvLayout.Column;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Precision against recall as pixels are taken in the order of their highest score. It asks only
 * whether a pixel was disturbed and not when, since a score can peak long after the break.
 */
final class PrecisionRecallCurve {
  /** The pixels with at least this score. */
  record Point(String detector, double score, int pixels, double precision, double recall) {}

  static final CsvLayout<Point> TABLE =
      new CsvLayout<>(
          List.of(
              new Column<>("detector", Point::detector),
              new Column<>("score", point -> (float) point.score()),
              new Column<>("pixels", Point::pixels),
              new Column<>("precision", point -> DetectorScore.rounded(point.precision(), 4)),
              new Column<>("recall", point -> DetectorScore.rounded(point.recall(), 4))));

  private PrecisionRecallCurve() {}

  static List<Point> of(String detector, Map<String, Double> scores, List<Label> labels) {
    Map<Double, List<Label>> ranked = new TreeMap<>(Comparator.<Double>reverseOrder());
    for (Label label : labels) {
      Double score = scores.get(label.pixel());
      if (score != null) {
        ranked.computeIfAbsent(score, s -> new ArrayList<>()).add(label);
      }
    }
    List<Point> points = new ArrayList<>();
    double disturbed = disturbed(labels);
    int taken = 0;
    double right = 0;
    for (Map.Entry<Double, List<Label>> tie : ranked.entrySet()) {
      taken += tie.getValue().size();
      right += disturbed(tie.getValue());
      points.add(new Point(detector, tie.getKey(), taken, right / taken, right / disturbed));
    }
    return points;
  }

  static void draw(List<Point> points, List<Label> labels, Path file) {
    LineChart chart =
        new LineChart(
            "Precision and recall by ranked score",
            "%d labelled pixels, of which %.0f were disturbed"
                .formatted(labels.size(), disturbed(labels)),
            "precision");
    points.forEach(
        point -> chart.add("recall", point.detector(), point.recall(), point.precision()));
    chart.write(file);
  }

  private static double disturbed(List<Label> labels) {
    return (double) labels.stream().filter(label -> label.disturbed() != null).count();
  }
}
