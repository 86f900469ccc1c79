package io.landpulse.model.series;

import io.landpulse.schemas.Limits;
import java.time.LocalDate;

/** The one rule for dates in the future. The caller reads the clock, and gives today in UTC. */
public final class FutureDates {
  private FutureDates() {}

  /** The latest date that an observation may have. */
  public static LocalDate latest(LocalDate today) {
    return today.plusDays(Limits.DAYS_AHEAD);
  }

  public static boolean isTooFarAhead(LocalDate date, LocalDate today) {
    return date.isAfter(latest(today));
  }
}
