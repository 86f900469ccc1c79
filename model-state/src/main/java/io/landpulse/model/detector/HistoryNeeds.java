package io.landpulse.model.detector;

import io.landpulse.model.series.PixelSeries;
import io.landpulse.model.settings.Options;

/**
 * The least history for a fit: so many observations, the first and last so many days apart.
 *
 * @param refitDays the days for a fit that replaces a model
 */
public record HistoryNeeds(int observations, int days, int refitDays) {
  // Nearly a year. On less, a seasonal curve alerts when the unseen months come, is replaced by
  // another as thin, and so on for ever.
  private static final int SEASONS_DAYS = 330;

  /** Reads the two gates. {@code least} is the count below which the method is undefined. */
  public static HistoryNeeds read(Options options, int least, int days) {
    int asked =
        options.integer(
            "minObservations",
            0,
            0,
            10_000,
            "The least number of observations in the history, where above the method's own least.");
    int span =
        options.integer(
            "minHistoryDays", days, 0, 36_500, "The least span of the history, in days.");
    return new HistoryNeeds(
        options.takesEffect("minObservations", Math.max(least, asked)), span, span);
  }

  /** The same for a curve with so many terms of level and season. */
  public HistoryNeeds withSeasons(int terms) {
    return terms == 1 ? this : new HistoryNeeds(observations, days, Math.max(days, SEASONS_DAYS));
  }

  /** The first day on which a history that is too small on a day can be enough. */
  public int firstDayWithEnough(PixelSeries history, int day, boolean refit) {
    int start = history.size() == 0 ? day : history.day(0);
    int longEnough = start + (refit ? refitDays : days) + 1;
    int fullEnough = day + observations - history.size();
    return Math.max(longEnough, fullEnough);
  }
}
