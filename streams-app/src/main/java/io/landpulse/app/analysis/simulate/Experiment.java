package io.landpulse.app.analysis.simulate;

import io.landpulse.model.engine.MemoryStore;
import io.landpulse.model.engine.Monitor;
import io.landpulse.model.engine.NamedDetector;
import io.landpulse.model.engine.PixelReport;
import io.landpulse.model.engine.Replay;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.BlockKey;
import io.landpulse.schemas.Grid;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Plane;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Runs detectors over the simulated series of a scenario, a block of runs at a time. */
public record Experiment(Monitor monitor, int runs, int observations, long seed) {
  static final Grid GRID = new Grid("EPSG:32631", 250, 250, 0, 0);
  private static final BlockKey KEY = new BlockKey(GRID, 32, 0, 0);

  /**
   * How often a detector had confirmed an alert after so many monitored observations.
   *
   * @param monitored the runs in which it had a model
   * @param fittedSigma their mean sigma, where the method has one
   */
  record Result(
      String detector,
      Scenario scenario,
      int observations,
      int runs,
      int monitored,
      int detected,
      @Nullable Double fittedSigma) {
    double probability() {
      return (double) detected / runs;
    }
  }

  /** The experiment's own calendar and start, with the given detectors. */
  public static Monitor monitor(Map<String, ?> detectors) {
    return Monitor.of(
        "simulated",
        Map.of(
            "calendar",
            "16-day",
            "monitorFrom",
            Scenario.date(Scenario.HISTORY).toString(),
            "refit",
            "never",
            "valid",
            List.of(-100, 100),
            "detectors",
            detectors));
  }

  public int slots() {
    return Scenario.HISTORY + observations;
  }

  List<String> bands() {
    return monitor.detectors().stream().flatMap(d -> d.plainBands().stream()).distinct().toList();
  }

  /** No detector looks ahead, so one series serves for every number of observations. */
  List<Result> run(Scenario scenario) {
    List<PixelReport> reports = new ArrayList<>();
    for (int first = 0; first < runs; first += KEY.pixels()) {
      reports.addAll(block(scenario, first, Math.min(KEY.pixels(), runs - first)));
    }
    List<Result> results = new ArrayList<>();
    for (NamedDetector detector : monitor.detectors()) {
      List<PixelReport> fitted =
          reports.stream()
              .filter(r -> r.detector().equals(detector.name()) && r.historyCount() != null)
              .toList();
      double sigma =
          fitted.stream()
              .map(PixelReport::sigma)
              .filter(Objects::nonNull)
              .mapToDouble(s -> s)
              .average()
              .orElse(Double.NaN);
      for (int seen = 1; seen <= observations; seen++) {
        var next = Scenario.date(Scenario.HISTORY + seen);
        long detected =
            fitted.stream()
                .filter(r -> r.breakTime() != null && r.breakTime().isBefore(next))
                .count();
        results.add(
            new Result(
                detector.name(),
                scenario,
                seen,
                runs,
                fitted.size(),
                (int) detected,
                Double.isNaN(sigma) ? null : sigma));
      }
    }
    return results;
  }

  private List<PixelReport> block(Scenario scenario, int firstRun, int count) {
    float[][] series = new float[count][];
    Arrays.setAll(series, i -> scenario.series(seed, firstRun + i, slots()));
    BitSet covered = new BitSet();
    covered.set(0, count);
    Replay replay = new Replay(List.of(monitor), new MemoryStore());
    for (int slot = 0; slot < slots(); slot++) {
      Map<String, Plane> planes = new HashMap<>();
      for (String band : bands()) {
        float[] values = new float[KEY.pixels()];
        for (int i = 0; i < values.length; i++) {
          values[i] = i < count ? SimulatedBands.value(band, series[i][slot]) : Float.NaN;
        }
        planes.put(band, Plane.of(values));
      }
      try {
        replay.add(new Block(null, KEY, Scenario.date(slot), 0, planes, covered, new BitSet()));
      } catch (InvalidEventException e) {
        throw new IllegalStateException("a simulated block was refused", e);
      }
    }
    return replay.run(replay.cells().get(0), false).reports();
  }
}
