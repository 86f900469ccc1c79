package io.landpulse.readers.scene;

import io.landpulse.readers.raster.Raster;
import io.landpulse.readers.settings.PixelSizes;
import io.landpulse.schemas.Grid;
import org.jspecify.annotations.Nullable;

/**
 * Finds the grid that a file lies on. Tiles of one product must give the very same grid, though
 * their headers differ by rounding. Pixel ids depend on these rules, so they must never change.
 */
final class GridFinder {
  /**
   * A grid's phase is how far its pixel edges lie from the CRS's origin. It is rounded to this many
   * steps of a pixel, in which halves, thirds, fifths and eighths are exact.
   */
  private static final int PHASE_STEPS = 1200;

  /** The share of a pixel by which rounding its size may move a file. */
  private static final double MOST_DRIFT = 0.01;

  private GridFinder() {}

  /**
   * The grid of a file, at the given resolution or else its own. Throws {@link
   * IllegalArgumentException} if that is no valid grid.
   */
  static Grid of(String crs, Raster.Info file, @Nullable Double resolution) {
    double width = PixelSizes.round(resolution == null ? file.pixelWidth() : resolution);
    double height = PixelSizes.round(resolution == null ? file.pixelHeight() : resolution);
    // Tiles lie whole pixels of their own apart, but not whole pixels of a coarser resolution.
    return new Grid(
        crs,
        width,
        height,
        within(phase(file.left(), file.pixelWidth()), width),
        within(phase(file.top(), file.pixelHeight()), height));
  }

  private static double phase(double corner, double given) {
    double size = PixelSizes.round(given);
    boolean drifts = Math.abs(corner / size - corner / given) > MOST_DRIFT;
    // Counting in the rounded size would give distant tiles different phases.
    double pixels = corner / (PixelSizes.intended(given) != null || drifts ? size : given);
    return steps(pixels) * size / PHASE_STEPS;
  }

  private static double within(double phase, double size) {
    long steps = steps(phase / size);
    return steps == 0 ? 0 : PixelSizes.toDigits(phase % size, PixelSizes.DIGITS);
  }

  private static long steps(double pixels) {
    return Math.round((pixels - Math.floor(pixels)) * PHASE_STEPS) % PHASE_STEPS;
  }
}
