package io.landpulse.app.analysis.simulate;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import io.landpulse.app.analysis.chart.LineChart;
import io.landpulse.app.analysis.simulate.Experiment.Result;
import io.landpulse.app.web.format.CsvLayout;
import io.landpulse.app.web.format.CsvLayout.Column;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;

/** An experiment's results as a table, a figure and a line of summary. */
final class ExperimentReport {
  static final CsvLayout<Result> TABLE =
      new CsvLayout<>(
          List.of(
              new Column<>("detector", Result::detector),
              new Column<>("amplitude", r -> r.scenario().amplitude()),
              new Column<>("noise", r -> r.scenario().noise()),
              new Column<>("magnitude", r -> r.scenario().magnitude()),
              new Column<>("observations", Result::observations),
              new Column<>("runs", Result::runs),
              new Column<>("monitored", Result::monitored),
              new Column<>("detected", Result::detected),
              new Column<>("probability", Result::probability),
              new Column<>(
                  "fittedSigma",
                  r -> r.fittedSigma() == null ? null : r.fittedSigma().floatValue())));

  private ExperimentReport() {}

  /** One detector's results, averaged over the amplitudes. */
  static void draw(List<Result> results, Path file) {
    Result any = results.get(0);
    boolean fitted = results.stream().allMatch(result -> result.fittedSigma() != null);
    LineChart chart =
        new LineChart(
            "Probability of detection by " + any.detector(),
            String.format(
                Locale.ROOT,
                "Simulated 16-day NDVI, %,d runs of each combination, averaged over the amplitudes",
                any.runs()),
            "probability of a confirmed alert");
    results.stream()
        .collect(
            groupingBy(
                r -> List.of(r.scenario().magnitude(), r.scenario().noise(), r.observations()),
                LinkedHashMap::new,
                toList()))
        .values()
        .forEach(
            group -> {
              Result first = group.get(0);
              double magnitude = first.scenario().magnitude();
              chart.add(
                  (fitted ? "fitted sigma" : "noise")
                      + (magnitude == 0 ? ", m = 0 (false alarms)" : ", m = " + magnitude),
                  first.observations() + (first.observations() == 1 ? " new observation" : ""),
                  group.stream()
                      .mapToDouble(
                          r ->
                              fitted && r.fittedSigma() != null
                                  ? r.fittedSigma()
                                  : r.scenario().noise())
                      .average()
                      .orElseThrow(),
                  group.stream().mapToDouble(Result::probability).average().orElseThrow());
            });
    chart.write(file);
  }

  /** The false-alarm rate of one detector, or that there was no run without a change. */
  static String falseAlarms(List<Result> results, int observations) {
    List<Result> stable =
        results.stream()
            .filter(r -> r.scenario().magnitude() == 0 && r.observations() == observations)
            .toList();
    long runs = stable.stream().mapToLong(Result::runs).sum();
    long alarms = stable.stream().mapToLong(Result::detected).sum();
    String name = results.get(0).detector();
    if (results.stream().allMatch(result -> result.monitored() == 0)) {
      return "warning: "
          + name
          + " had no model in any run; the simulated history is 150 observations over 6.5 years";
    }
    return runs == 0
        ? name + ": no false-alarm rate, since no magnitude is 0"
        : String.format(
            Locale.ROOT,
            "%s: false alarms in %.2f%% of %,d runs with no change, within %d observations",
            name,
            100.0 * alarms / runs,
            runs,
            observations);
  }
}
