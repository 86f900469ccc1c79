package io.landpulse.model.regression;

import io.landpulse.model.series.Calendar;
import io.landpulse.model.series.PixelSeries;
import io.landpulse.model.settings.Options;

/**
 * The regression's terms: a level, the harmonics, the trend if any, and the covariates.
 *
 * @param covariates how many of the detector's bands, from the second on, are regressors
 */
public record RegressionDesign(
    Calendar calendar, Harmonics harmonics, boolean trend, int covariates, double minSigma) {

  static RegressionDesign read(Options options, Calendar calendar, int covariates) {
    int count = options.integer("harmonics", 3, 0, 6, "Pairs of yearly cosine and sine terms.");
    if (2 * count >= calendar.slots()) {
      throw options.refuse(
          "harmonics",
          "the %s calendar can tell at most %d apart"
              .formatted(calendar, (calendar.slots() - 1) / 2));
    }
    return new RegressionDesign(
        calendar,
        Harmonics.of(calendar, count),
        options.flag("trend", true, "Whether the model has a linear trend."),
        covariates,
        readMinSigma(options));
  }

  public static double readMinSigma(Options options) {
    return options.number(
        "minSigma",
        0.001,
        1e-9,
        1e9,
        "A floor on sigma, so that a flat history does not make rounding look like change.");
  }

  /** The number of coefficients. */
  public int size() {
    return harmonics.size() + (trend ? 1 : 0) + covariates;
  }

  /** The length of one step of model time. */
  double yearsInStep() {
    return 1.0 / calendar.slots();
  }

  /**
   * Writes the columns of the samples from {@code from} on, with time counted from the last one.
   */
  void fill(double[][] x, PixelSeries samples, int from) {
    int n = samples.size() - from;
    int[] times = samples.times();
    harmonics.fill(x, times, from, n);
    if (trend) {
      double[] years = x[harmonics.size()];
      int origin = times[samples.size() - 1];
      double step = yearsInStep();
      for (int i = 0; i < n; i++) {
        years[i] = (times[from + i] - origin) * step;
      }
    }
    for (int c = 1; c <= covariates; c++) {
      System.arraycopy(samples.values(c), from, x[size() - covariates + c - 1], 0, n);
    }
  }

  /** Writes the terms of one row that depend on time alone. */
  void fillTime(double[] x, int origin, int time) {
    System.arraycopy(harmonics.at(time), 0, x, 0, harmonics.size());
    if (trend) {
      x[harmonics.size()] = (time - origin) * yearsInStep();
    }
  }
}
