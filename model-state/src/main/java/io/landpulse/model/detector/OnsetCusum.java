package io.landpulse.model.detector;

import io.landpulse.model.codec.StateColumns;

/**
 * Dates the start of a change for a method whose own statistic cannot: Crosier's two-sided CUSUM of
 * the standardised residuals. It never confirms anything.
 */
public final class OnsetCusum {
  // The share of its boundary at which a statistic allows a provisional alert.
  private static final double NEAR = 0.5;

  private static final float DRIFT = 0.5f;
  // One cloud must not count for more than two plain anomalies, nor linger for long.
  private static final float CLIP = 3;
  private static final float CAP = 8;
  private static final float STRONG = 4.5f;

  private static final float WEAK = Math.nextDown(STRONG);
  private static final int ONE = Float.floatToRawIntBits(1);

  private final float[] sums;
  // Bit 0 if increases are watched, and bit 1 for decreases.
  private final int watched;

  public OnsetCusum(StateColumns columns, WatchedDirection watch) {
    sums = columns.floats(1);
    watched = (watch.extent(1) > 0 ? 1 : 0) | (watch.extent(-1) > 0 ? 2 : 0);
  }

  public void reset(int pixel) {
    sums[pixel] = 0;
  }

  /** Takes in the residuals of a step, and sets the signals that follow from them alone. */
  public void update(StepResults readings, float[] residuals, float[] sigmas) {
    float[] scores = readings.scratch.floats;
    float[] next = readings.scratch.moreFloats;
    // For every pixel, in loops that are small enough for the JIT to vectorise.
    for (int i = 0; i < next.length; i++) {
      scores[i] = residuals[i] / sigmas[i];
    }
    for (int i = 0; i < next.length; i++) {
      next[i] = sums[i] + clamp(scores[i], CLIP);
    }
    for (int i = 0; i < next.length; i++) {
      next[i] = clamp(next[i] - clamp(next[i], DRIFT), CAP);
    }
    short[] signals = readings.signal;
    for (int i = 0; i < next.length; i++) {
      int own =
          signal(
              Float.floatToRawIntBits(sums[i]),
              Float.floatToRawIntBits(next[i]),
              Float.floatToRawIntBits(scores[i]));
      signals[i] = (short) (signals[i] == 0 ? own : Signal.NO_VERDICT);
    }
    readings.copy(next, sums);
  }

  private static float clamp(float value, float limit) {
    return Math.max(-limit, Math.min(limit, value));
  }

  /** From the bits of three floats, since noise would decide any branch. */
  private int signal(int before, int sum, int score) {
    int down = sum >>> 31;
    int building = (-(sum & Integer.MAX_VALUE) >>> 31) & (watched >> down);
    int restart = ((before ^ sum) | ((before & Integer.MAX_VALUE) - 1)) >>> 31;
    int anomalous = ((ONE - (score & Integer.MAX_VALUE)) & ~(score ^ sum)) >>> 31;
    return -building
        & (Signal.BUILDING
            | down * Signal.DOWN
            | restart * Signal.RESTART
            | anomalous * Signal.ANOMALOUS);
  }

  /**
   * Lists the few pixels on which {@link #judge} can have anything to say, and returns how many.
   *
   * @param slack negative where the method's criterion may be met; it is overwritten
   */
  public int listNotable(float[] slack, int[] pixels) {
    for (int i = 0; i < sums.length; i++) {
      slack[i] = Math.min(slack[i], WEAK - Math.abs(sums[i]));
    }
    int count = 0;
    for (int i = 0; i < sums.length; i++) {
      pixels[count] = i;
      count += Float.floatToRawIntBits(slack[i]) >>> 31;
    }
    return count;
  }

  /**
   * Adds the method's own verdict to a pixel's signal, after {@link #update}.
   *
   * @param statistic the method's signed statistic
   * @param extent how far it goes in a watched direction
   * @param limit the extent beyond which the method's criterion is met
   */
  public void judge(
      StepResults readings, int pixel, double statistic, double extent, double limit) {
    float sum = sums[pixel];
    if (Math.abs(sum) >= STRONG && extent > NEAR * limit && sum * statistic > 0) {
      readings.signal[pixel] |= Signal.SUSPECT;
    }
    if (extent > limit) {
      int anew = Signal.BUILDING | Signal.RESTART | (statistic < 0 ? Signal.DOWN : 0);
      int own = readings.signal[pixel];
      readings.signal[pixel] =
          (short) (Signal.CRITERION | (sum * statistic <= 0 ? anew | (own & Signal.EXPIRED) : own));
    }
  }
}
