package io.landpulse.model.regression;

import io.landpulse.model.codec.StateColumns;
import io.landpulse.model.detector.Verdict;
import io.landpulse.model.settings.Options;
import java.util.Arrays;

/**
 * The test that several observations in a row are beyond a limit. Its statistic is the least of
 * their extents, which is over the limit just when they all are, and which can be ranked.
 */
public final class AnomalyStreak {
  private final int length;
  private final double limit;
  // Each pixel has the extents of its last observations here, newest first.
  private final float[] extents;

  public AnomalyStreak(StateColumns columns, int length, double limit) {
    this.length = length;
    this.limit = limit;
    extents = columns.floats(length);
  }

  public static int readLength(Options options) {
    return options.integer(
        "consecutive", 3, 1, 50, "Anomalous observations in a row that confirm.");
  }

  public void reset(int pixel) {
    Arrays.fill(extents, pixel * length, (pixel + 1) * length, 0);
  }

  /** Takes in how far an observation goes in the watched direction, and gives the verdict. */
  public void update(int pixel, double extent, boolean down, double residual, Verdict verdict) {
    int at = pixel * length;
    System.arraycopy(extents, at, extents, at + 1, length - 1);
    extents[at] = (float) Math.max(0, extent);
    int run = 0;
    float least = Float.MAX_VALUE;
    for (int i = at; i < at + length; i++) {
      least = Math.min(least, extents[i]);
      run += least > limit ? 1 : 0;
    }
    verdict.down = down;
    verdict.building = run > 0;
    verdict.anomalous = run > 0;
    verdict.suspect = run >= Math.min(2, length);
    verdict.meetsCriterion = run == length;
    verdict.residual = (float) residual;
    verdict.statistic = least;
  }
}
