package io.landpulse.model.regression;

import io.landpulse.model.series.Calendar;
import java.util.Arrays;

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

  /** Writes the terms at {@code n} rising times into the first columns of {@code x}. */
  public void fill(double[][] x, int[] times, int from, int n) {
    int period = rows.length;
    Arrays.fill(x[0], 0, n, 1);
    for (int j = 1; j < size(); j += 2) {
      double[] cosines = x[j];
      double[] sines = x[j + 1];
      // The start of the period in hand, which spares a division for each time.
      int start = times[from] - Math.floorMod(times[from], period);
      for (int i = 0; i < n; i++) {
        int slot = times[from + i] - start;
        for (; slot >= period; slot -= period) {
          start += period;
        }
        double[] row = rows[slot];
        cosines[i] = row[j];
        sines[i] = row[j + 1];
      }
    }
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
