package io.landpulse.model.regression;

import io.landpulse.model.series.Calendar;
import io.landpulse.model.series.Samples;
import io.landpulse.model.settings.Options;

/** The season-trend regression's terms: a level, the harmonics, and then the trend if any. */
public record Design(Calendar calendar, Harmonics harmonics, boolean trend, double minSigma) {

  public static Design read(Options options, Calendar calendar) {
    int count = options.integer("harmonics", 3, 0, 6, "Pairs of yearly cosine and sine terms.");
    if (2 * count >= calendar.slots()) {
      throw options.refuse(
          "harmonics",
          "the %s calendar can tell at most %d apart"
              .formatted(calendar, (calendar.slots() - 1) / 2));
    }
    return new Design(
        calendar,
        Harmonics.of(calendar, count),
        options.flag("trend", true, "Whether the model has a linear trend."),
        options.number(
            "minSigma",
            0.001,
            1e-9,
            1e9,
            "A floor on sigma, so that a flat history does not make rounding look like change."));
  }

  /** The number of coefficients. */
  public int size() {
    return harmonics.size() + (trend ? 1 : 0);
  }

  /** Years from one model time to another. */
  public double years(int origin, int time) {
    return (double) (time - origin) / calendar.slots();
  }

  /** Writes the rows of the samples from {@code from} on, with time counted from the last one. */
  public void fill(double[] x, Samples samples, int from) {
    int origin = samples.time(samples.size() - 1);
    int seasonal = harmonics.size();
    for (int i = from, at = 0; i < samples.size(); i++, at += size()) {
      System.arraycopy(harmonics.at(samples.time(i)), 0, x, at, seasonal);
      if (trend) {
        x[at + seasonal] = years(origin, samples.time(i));
      }
    }
  }
}
