package io.landpulse.app.analysis.evaluate;

import io.landpulse.app.analysis.output.ParallelInOrder;
import io.landpulse.model.engine.ByteStore;
import io.landpulse.model.engine.CellKey;
import io.landpulse.model.engine.CellResult;
import io.landpulse.model.engine.Monitor;
import io.landpulse.model.engine.PixelReport;
import io.landpulse.model.engine.Replay;
import io.landpulse.model.engine.TraceRow;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/** Runs detectors over the labelled pixels of observations that were read once. */
final class DetectorTrial {
  private final ByteStore store;
  private final Set<String> labelled;
  private final Set<String> seen = new HashSet<>();

  DetectorTrial(ByteStore store, List<Label> labels) {
    this.store = store;
    labelled = labels.stream().map(Label::pixel).collect(Collectors.toSet());
  }

  /**
   * Gives the verdicts of each detector by its name. Counting the monitored years needs a trace,
   * which costs time.
   */
  Map<String, DetectorVerdicts> run(Monitor monitor, boolean countYears)
      throws InterruptedException {
    Map<String, DetectorVerdicts> verdicts = new LinkedHashMap<>();
    monitor.detectors().forEach(detector -> verdicts.put(detector.name(), new DetectorVerdicts()));
    Replay replay = new Replay(List.of(monitor), store);
    List<CellKey> cells =
        replay.cells().stream()
            .filter(cell -> cell.isBlock() || labelled.contains(cell.id()))
            .toList();
    ParallelInOrder.map(
        cells,
        cell -> replay.run(cell, labelled::contains, countYears),
        result -> note(result, verdicts));
    return verdicts;
  }

  /** The labelled pixels that the input has no observation of. */
  List<String> unseen() {
    return labelled.stream().filter(pixel -> !seen.contains(pixel)).sorted().toList();
  }

  private void note(CellResult result, Map<String, DetectorVerdicts> all) {
    result.alerts().forEach(alert -> Objects.requireNonNull(all.get(alert.detector())).add(alert));
    for (PixelReport report : result.reports()) {
      seen.add(report.pixel());
      if (report.score() != null) {
        Objects.requireNonNull(all.get(report.detector()))
            .score
            .put(report.pixel(), report.score());
      }
    }
    for (TraceRow row : result.trace()) {
      Objects.requireNonNull(all.get(row.detector()))
          .monitoredYears
          .computeIfAbsent(row.pixel(), pixel -> new HashSet<>())
          .add(row.time().getYear());
    }
  }
}
