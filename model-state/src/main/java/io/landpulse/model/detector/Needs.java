package io.landpulse.model.detector;

import io.landpulse.model.settings.Options;

/** The least history for a fit: so many observations, the first and last so many days apart. */
public record Needs(int observations, int days) {
  /** Reads the two gates. {@code least} is the count below which the method is undefined. */
  public static Needs read(Options options, int least, int days) {
    int asked =
        options.integer(
            "minObservations",
            0,
            0,
            10_000,
            "The least number of observations in the history, where above the method's own least.");
    return new Needs(
        Math.max(least, asked),
        options.integer(
            "minHistoryDays", days, 0, 36_500, "The least span of the history, in days."));
  }
}
