package io.landpulse.model.clearing;

import io.landpulse.model.regression.Harmonics;

/** The terms of a baseline's curves: a level, and the cosine and sine of the time of year. */
final class SeasonalTerms {
  static final int COUNT = 3;
  static final int MONTHS = 12;

  private static final Harmonics HARMONICS = Harmonics.ofDays(1);
  private static final int DAYS_IN_FOUR_YEARS = 1461;

  private SeasonalTerms() {}

  /** The terms on a day, which the caller must not change. */
  static double[] at(int day) {
    return HARMONICS.at(day);
  }

  /** The twelfth of the year in which a day lies, from 0. */
  static int month(int day) {
    return Math.floorMod(4 * day, DAYS_IN_FOUR_YEARS) * MONTHS / DAYS_IN_FOUR_YEARS;
  }

  /** How many days two days lie apart on the circle of the year. */
  static int seasonsApart(int day, int other) {
    int quarterDays = Math.floorMod(4 * (day - other), DAYS_IN_FOUR_YEARS);
    return Math.min(quarterDays, DAYS_IN_FOUR_YEARS - quarterDays) / 4;
  }
}
