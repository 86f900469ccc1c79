package io.landpulse.model.clearing;

import java.util.function.IntPredicate;

/**
 * Works out how much a low observation counts in each month, for bands that cannot tell cloud from
 * a loss. What is as rare as one in twenty counts in full. What was common in the history counts by
 * the logarithm of its share, so a run of low values is equally unlikely by chance in every pixel.
 */
final class CloudCalendar {
  private static final double RARE = 0.05;
  // A month's own few observations are backed by so many of the whole year's, and likewise the
  // pairs.
  private static final double BORROWED_BY_A_MONTH = 4;
  private static final double BORROWED_BY_PAIRS = 8;
  // A month may by chance have looked clearer than it is, so none counts as much clearer than the
  // year.
  private static final double LEAST_SHARE_OF_YEAR = 0.9;

  private final int[] all = new int[SeasonalTerms.MONTHS];
  private final int[] low = new int[SeasonalTerms.MONTHS];

  /** Fills in the weights from which of the observations on some days were low. */
  static void fill(byte[] weights, int[] days, IntPredicate isLow, int n) {
    new CloudCalendar().weigh(weights, days, isLow, n);
  }

  private void weigh(byte[] weights, int[] days, IntPredicate isLow, int n) {
    for (int i = 0; i < n; i++) {
      all[SeasonalTerms.month(days[i])]++;
      low[SeasonalTerms.month(days[i])] += isLow.test(i) ? 1 : 0;
    }
    int open = 0;
    int lowOnes = 0;
    int afterLow = 0;
    int lowAfterLow = 0;
    boolean previousIsLow = false;
    for (int i = 0; i < n; i++) {
      boolean counts = !isShut(SeasonalTerms.month(days[i]));
      boolean nowLow = counts && isLow.test(i);
      open += counts ? 1 : 0;
      lowOnes += nowLow ? 1 : 0;
      afterLow += counts && previousIsLow ? 1 : 0;
      lowAfterLow += nowLow && previousIsLow ? 1 : 0;
      previousIsLow = nowLow;
    }
    double ofYear = open == 0 ? 1 : (double) lowOnes / open;
    // Where cloud comes in spells, a low value after another is no surprise.
    double inSpell = (lowAfterLow + BORROWED_BY_PAIRS * ofYear) / (afterLow + BORROWED_BY_PAIRS);
    for (int month = 0; month < weights.length; month++) {
      double own = (low[month] + BORROWED_BY_A_MONTH * ofYear) / (all[month] + BORROWED_BY_A_MONTH);
      double share =
          isShut(month) ? 1 : Math.max(own, LEAST_SHARE_OF_YEAR * Math.max(ofYear, inSpell));
      double weight = StrictMath.log(Math.max(RARE, share)) / StrictMath.log(RARE);
      weights[month] = (byte) Math.round(Baseline.FULL_WEIGHT * weight);
    }
  }

  /** Whether a month lies in a season in which the ground was never seen, as under snow. */
  private boolean isShut(int month) {
    return isAlwaysLow(month) && (isAlwaysLow(month - 1) || isAlwaysLow(month + 1));
  }

  private boolean isAlwaysLow(int anyMonth) {
    int month = Math.floorMod(anyMonth, SeasonalTerms.MONTHS);
    return all[month] > 0 && low[month] == all[month];
  }
}
