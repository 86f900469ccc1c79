package io.landpulse.model.codec;

import java.math.BigDecimal;
import java.math.MathContext;

/** Rounds figures for events. */
public final class Decimals {
  private static final double[] TENS = {
    1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12
  };

  private Decimals() {}

  /** Seven digits are all that a float holds; more would only be noise in the JSON. */
  public static double sevenDigits(float value) {
    double size = Math.abs(value);
    // A float times one of these is exact, so this gives what the slow way below does.
    for (int i = 0; size < 1e7 && i < TENS.length; i++) {
      if (size * TENS[i] >= 1e6) {
        return Math.rint(value * TENS[i]) / TENS[i];
      }
    }
    return Float.isFinite(value)
        ? new BigDecimal(value).round(MathContext.DECIMAL32).doubleValue()
        : Math.copySign(Float.MAX_VALUE, value);
  }
}
