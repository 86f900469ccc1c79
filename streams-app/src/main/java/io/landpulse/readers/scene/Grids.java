package io.landpulse.readers.scene;

import io.landpulse.readers.raster.Raster;
import io.landpulse.schemas.Grid;
import java.math.BigDecimal;
import java.math.MathContext;
import org.jspecify.annotations.Nullable;

/**
 * Finds the grid that a file lies on. Tiles of one product must give the very same numbers, though
 * their headers differ by rounding, and pixel ids hang on these rules: they must never change.
 */
final class Grids {
  /** As much as passing through a 32-bit float does to a size. */
  private static final double NOISE = 1e-7;

  private static final int ROUND_DIGITS = 4;
  // MODIS tiles agree to ten digits, and none of its three sizes is near a tie at nine.
  private static final int DIGITS = 9;

  /** Steps of a pixel to which a phase is rounded. Halves, thirds, fifths and eighths are exact. */
  private static final int PHASE_STEPS = 1200;

  /** The share of a pixel by which rounding its size may move a file. */
  private static final double MOST_DRIFT = 0.01;

  private Grids() {}

  /** Throws {@link IllegalArgumentException} for a grid that cannot be. */
  static Grid of(String crs, Raster.Info file, @Nullable Double resolution) {
    double width = size(resolution == null ? file.pixelWidth() : resolution);
    double height = size(resolution == null ? file.pixelHeight() : resolution);
    // Tiles lie whole pixels of their own apart, but not whole pixels of a coarser resolution.
    return new Grid(
        crs,
        width,
        height,
        within(phase(file.left(), file.pixelWidth()), width),
        within(phase(file.top(), file.pixelHeight()), height));
  }

  static double size(double given) {
    Double round = roundSize(given);
    return round == null ? digits(given, DIGITS) : round;
  }

  /** The size that was surely meant, such as 20 or 1/3600; null if there is none. */
  private static @Nullable Double roundSize(double given) {
    for (double meant : new double[] {digits(given, ROUND_DIGITS), 1 / Math.rint(1 / given)}) {
      if (Math.abs(meant / given - 1) < NOISE && 1 / meant < 1e5) {
        return meant;
      }
    }
    return null;
  }

  private static double phase(double corner, double given) {
    double size = size(given);
    boolean drifts = Math.abs(corner / size - corner / given) > MOST_DRIFT;
    // Counting in the rounded size would give distant tiles different phases.
    double pixels = corner / (roundSize(given) != null || drifts ? size : given);
    return steps(pixels) * size / PHASE_STEPS;
  }

  private static double within(double phase, double size) {
    long steps = steps(phase / size);
    return steps == 0 ? 0 : digits(phase % size, DIGITS);
  }

  private static long steps(double pixels) {
    return Math.round((pixels - Math.floor(pixels)) * PHASE_STEPS) % PHASE_STEPS;
  }

  private static double digits(double value, int digits) {
    return Double.parseDouble(new BigDecimal(value).round(new MathContext(digits)).toString());
  }
}
