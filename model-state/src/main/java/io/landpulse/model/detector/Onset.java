package io.landpulse.model.detector;

import io.landpulse.model.codec.Columns;
import io.landpulse.model.series.Branchless;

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
  // Bit 0 if increases are watched, and bit 1 for decreases.
  private final int watched;

  public Onset(Columns columns, Watch watch) {
    this.sums = columns.floats(1);
    watched = (watch.extent(1) > 0 ? 1 : 0) | (watch.extent(-1) > 0 ? 2 : 0);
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
    // The clip and the cap are rare, so they may branch. The sign and the floor at zero are not.
    float moved = before + (Math.abs(z) > CLIP ? Math.copySign(CLIP, z) : z);
    int sign = Float.floatToRawIntBits(moved) & Integer.MIN_VALUE;
    float size = Math.abs(moved) - DRIFT;
    int sizeBits = Float.floatToRawIntBits(size > CAP ? CAP : size);
    sizeBits &= ~(sizeBits >> 31);
    float sum = Float.intBitsToFloat(sign | sizeBits);
    sums[pixel] = sum;
    int down = sign >>> 31;
    int building = (1 - Branchless.zero(sizeBits)) & (watched >> down);
    int beforeBits = Float.floatToRawIntBits(before);
    int restart = ((beforeBits ^ sign) >>> 31) | Branchless.zero(beforeBits & Integer.MAX_VALUE);
    int anomalous = Branchless.less(1, Float.intBitsToFloat(Float.floatToRawIntBits(z) ^ sign));
    int signal =
        Signal.BUILDING
            | down * Signal.DOWN
            | restart * Signal.RESTART
            | anomalous * Signal.ANOMALOUS;
    if (size >= STRONG && extent > NEAR * limit && sum * statistic > 0) {
      signal |= Signal.SUSPECT;
    }
    if (extent > limit) {
      if (sum * statistic <= 0) {
        return Signal.CRITERION
            | Signal.BUILDING
            | Signal.RESTART
            | (statistic < 0 ? Signal.DOWN : 0);
      }
      signal |= Signal.CRITERION;
    }
    return signal * building;
  }
}
