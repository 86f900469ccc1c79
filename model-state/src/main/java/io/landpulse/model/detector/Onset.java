package io.landpulse.model.detector;

import io.landpulse.model.series.Branchless;
import io.landpulse.model.codec.Columns;

/**
 * Dates the start of a change for a method whose own statistic cannot: Crosier's two-sided CUSUM of
 * the standardised residuals. It never confirms anything.
 */
public final class Onset {
  /** The share of its boundary at which a statistic allows a provisional alert. */
public static final double NEAR = 0.5;

private static final float DRIFT = 0.5f;
  // One cloud must not count for more than two plain anomalies, nor linger for long.
  private static final float CLIP = 3;
  private static final float CAP = 8;
  private static final float STRONG = 4.5f;

  private final float[] sums;
  private final Watch watch;

  public Onset(Columns columns, Watch watch) {
    this.sums = columns.floats(1);
    this.watch = watch;
  }

  public void reset(int pixel) {
    sums[pixel] = 0;
  }

  /**
   * Takes in a residual and returns the pixel's signal.
   *
   * @param z the residual in standard deviations
   * @param statistic the method's signed statistic
   * @param extent how far it goes in a watched direction
 * @param limit the extent beyond which the method's criterion is met
   */
  public int update(int pixel, float z, double statistic, double extent, double limit) {
    float before = sums[pixel];
    float moved = before + Math.max(-CLIP, Math.min(CLIP, z));
    float size = Math.min(CAP, Math.max(0, Math.abs(moved) - DRIFT));
    float sum = Math.copySign(size, moved);
    sums[pixel] = sum;
    int building = Branchless.less(0, (float) watch.extent(sum));
int signal = Signal.BUILDING
  | Branchless.less(sum, 0) * Signal.DOWN
  | (1 - Branchless.less(0, sum * before)) * Signal.RESTART
  | Branchless.less(1, z * Math.copySign(1, sum)) * Signal.ANOMALOUS;
if (size >= STRONG && extent > NEAR * limit && sum * statistic > 0) {
  signal |= Signal.SUSPECT;
}
if (extent > limit) {
  if (sum * statistic <= 0) {
    return Signal.CRITERION | Signal.BUILDING | Signal.RESTART | (statistic < 0 ? Signal.DOWN : 0);
  }
  signal |= Signal.CRITERION;
}
return signal * building;
  }
}
