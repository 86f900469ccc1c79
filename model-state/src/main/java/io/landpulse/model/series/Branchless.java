package io.landpulse.model.series;

/**
 * Comparisons as 0 or 1. Noise and clouds decide these, so a branch would be mispredicted half the
 * time, which costs more than a whole step's arithmetic.
 */
public final class Branchless {
  private static final int INFINITY_BITS = Float.floatToRawIntBits(Float.POSITIVE_INFINITY);

  private Branchless() {}

  /** 1 unless the value is NaN. */
  public static int present(float value) {
    return ((Float.floatToRawIntBits(value) & Integer.MAX_VALUE) - INFINITY_BITS - 1) >>> 31;
  }

  /** 1 if a number that is not negative is zero. */
  public static int zero(int value) {
    return (value - 1) >>> 31;
  }
}
