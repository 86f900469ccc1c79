package io.landpulse.benchmarks.service;

import io.landpulse.benchmarks.work.Figure;
import java.util.List;

/**
 * How fast a server took in the scenes of some runs.
 *
 * @param rate observations a second, from the first being sent to the last being committed
 * @param cpuMicros the server's processor time for each observation, with its broker's
 */
public record Pace(Figure rate, double cpuMicros) {
  /** Over single runs. */
  public static Pace of(List<Pace> runs) {
    return new Pace(
        Figure.of(runs.stream().map(run -> run.rate.median()).toList()),
        Figure.of(runs.stream().map(Pace::cpuMicros).toList()).median());
  }
}
