package io.landpulse.model.bfast;

import io.landpulse.model.settings.Options;
import org.hipparchus.analysis.solvers.BrentSolver;
import org.hipparchus.distribution.continuous.NormalDistribution;

/**
 * The monitoring process and its boundary.
 *
 * @param critical c for MOSUM, a for CUSUM
 */
record Boundary(Fluctuation process, double window, int horizon, double critical) {

  /** Which residuals are summed. */
  enum Fluctuation {
    MOSUM,
    CUSUM
  }

  static Boundary read(Options options) {
    Fluctuation process = options.choice("process", Fluctuation.MOSUM, "The test statistic.");
    double window =
        options.number(
            "window", 0.25, 0.25, 1, "MOSUM's window as a share of the history: 0.25, 0.5 or 1.");
    int horizon =
        options.integer(
            "horizon",
            10,
            2,
            10,
            "The false-alarm rate holds until the series is this many times the history:"
                + " 2, 4, 6, 8 or 10.");
    double alpha = options.number("alpha", 0.05, 0.001, 0.05, "The false-alarm rate.");
    if (!CriticalValues.WINDOWS.contains(window)) {
      throw options.refuse("window", "has critical values only for 0.25, 0.5 and 1");
    }
    if (!CriticalValues.HORIZONS.contains(horizon)) {
      throw options.refuse("horizon", "has critical values only for 2, 4, 6, 8 and 10");
    }
    double critical =
        process == Fluctuation.MOSUM ? CriticalValues.of(window, horizon, alpha) : cusum(alpha);
    return new Boundary(process, window, horizon, critical);
  }

  private static double cusum(double alpha) {
    NormalDistribution normal = new NormalDistribution();
    return new BrentSolver(1e-12)
        .solve(
            200,
            a -> 2 - 2 * (normal.cumulativeProbability(a) - a * normal.density(a)) - alpha,
            1,
            10);
  }

  /** The least history for which MOSUM's window holds more than one residual. */
  int leastHistory() {
    return process == Fluctuation.MOSUM ? (int) Math.ceil(2 / window) : 0;
  }

  /** The boundary at observation k, after n of history. */
  double at(int k, int n) {
    double x = (double) k / n;
    if (process == Fluctuation.CUSUM) {
      return Math.sqrt(x * (x - 1) * (critical * critical + StrictMath.log(x / (x - 1))));
    }
    return critical * Math.sqrt(2 * (x <= Math.E ? 1 : StrictMath.log(x)));
  }

  /** A bound from below that needs no logarithm, and which most statistics stay well under. */
  double atLeast(int k, int n) {
    if (process == Fluctuation.CUSUM) {
      double x = (double) k / n;
      return critical * Math.sqrt(x * (x - 1));
    }
    return critical * Math.sqrt(2);
  }
}
