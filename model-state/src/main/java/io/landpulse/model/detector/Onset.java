package io.landpulse.model.detector;

import io.landpulse.model.codec.Columns;

/**
 * Dates the start of a change for a method whose own statistic cannot: Crosier's two-sided CUSUM of
 * the standardised residuals. It never confirms anything.
 */
public final class Onset {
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
   * @param near whether the statistic is close enough to its boundary for a provisional alert
   * @param crossed whether the method's criterion is met
   */
  public int update(int pixel, float z, double statistic, boolean near, boolean crossed) {
    float before = sums[pixel];
    float moved = before + Math.max(-CLIP, Math.min(CLIP, z));
    float size = Math.min(CAP, Math.max(0, Math.abs(moved) - DRIFT));
    float sum = Math.copySign(size, moved);
    sums[pixel] = sum;
    boolean agrees = sum * statistic > 0;
    if (crossed && !agrees) {
      return Signal.CRITERION
          | Signal.BUILDING
          | Signal.RESTART
          | (statistic < 0 ? Signal.DOWN : 0);
    }
    if (watch.extent(sum) <= 0) {
      return 0;
    }
    return Signal.BUILDING
        | (sum < 0 ? Signal.DOWN : 0)
        | (sum * before <= 0 ? Signal.RESTART : 0)
        | (z * Math.signum(sum) > 1 ? Signal.ANOMALOUS : 0)
        | (near && agrees && size >= STRONG ? Signal.SUSPECT : 0)
        | (crossed ? Signal.CRITERION : 0);
  }
}
