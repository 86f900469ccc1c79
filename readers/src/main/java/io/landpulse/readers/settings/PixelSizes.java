package io.landpulse.readers.settings;

import java.math.BigDecimal;
import java.math.MathContext;
import org.jspecify.annotations.Nullable;

/**
 * Rounds the pixel sizes of settings and of files in the same way, so that they can be compared.
 * Pixel ids depend on these rules, so they must never change.
 */
public final class PixelSizes {
  /** MODIS tiles agree to ten digits, and none of its three sizes is near a tie at nine. */
  public static final int DIGITS = 9;

  /** The relative error that a size gets from passing through a 32-bit float. */
  private static final double NOISE = 1e-7;

  private static final int ROUND_DIGITS = 4;

  private PixelSizes() {}

  /** The size that a grid has for a size that a user or a file gives. */
  public static double round(double given) {
    Double intended = intended(given);
    return intended == null ? toDigits(given, DIGITS) : intended;
  }

  /** The size that was surely meant, such as 20 or 1/3600; null if there is none. */
  public static @Nullable Double intended(double given) {
    for (double meant : new double[] {toDigits(given, ROUND_DIGITS), 1 / Math.rint(1 / given)}) {
      if (Math.abs(meant / given - 1) < NOISE && 1 / meant < 1e5) {
        return meant;
      }
    }
    return null;
  }

  /** Rounds a value to a number of significant digits. */
  public static double toDigits(double value, int digits) {
    return Double.parseDouble(new BigDecimal(value).round(new MathContext(digits)).toString());
  }
}
