package io.landpulse.model.regression;

import io.landpulse.model.series.Calendar;

/**
 * The terms 1, cos and sin of each harmonic, tabled over one period. StrictMath gives the same bits
 * on every host, so state can move between hosts.
 */
public final class Harmonics {
  private final double[][] rows;

  private Harmonics(int period, int yearsInPeriod, int count) {
    rows = new double[period][1 + 2 * count];
    for (int i = 0; i < period; i++) {
      rows[i][0] = 1;
      for (int j = 1; j <= count; j++) {
        double angle = 2 * Math.PI * (j * i * yearsInPeriod % period) / period;
        rows[i][2 * j - 1] = StrictMath.cos(angle);
        rows[i][2 * j] = StrictMath.sin(angle);
      }
    }
  }

  /** Harmonics of a calendar's year, looked up by model time. */
  public static Harmonics of(Calendar calendar, int count) {
    return new Harmonics(calendar.slots(), 1, count);
  }

  /** Harmonics of a year of 365.25 days, looked up by day. */
  public static Harmonics ofDays(int count) {
    return new Harmonics(1461, 4, count);
  }

  /** The number of terms. */
  public int size() {
    return rows[0].length;
  }

  /** The terms at a time, which the caller must not change. */
  public double[] at(int time) {
    return rows[Math.floorMod(time, rows.length)];
  }
}
