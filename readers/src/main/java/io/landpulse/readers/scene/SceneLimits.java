package io.landpulse.readers.scene;

import io.landpulse.readers.raster.Raster;
import io.landpulse.schemas.Grid;
import java.io.IOException;
import java.util.Locale;

/**
 * Refuses a scene that would take hours or days to read, which a sparse file of a few megabytes can
 * claim to be. Only the part within the area counts, so a small box of a huge mosaic is read.
 */
final class SceneLimits {
  /** A whole globe at 250 m has three quarters of this. */
  static final double MOST_PIXELS = 2e10;

  /** A stack has a date in each band, and its dates together may have this many. */
  private static final double MOST_STACK_PIXELS = 2e11;

  private SceneLimits() {}

  static void check(String name, Raster.Info file, Grid grid, PixelWindow part) throws IOException {
    double finer = grid.pixelWidth() / file.pixelWidth() * grid.pixelHeight() / file.pixelHeight();
    double onGrid = (double) part.width() * part.height();
    double pixels =
        Math.max(onGrid, Math.min(onGrid * finer, (double) file.width() * file.height()));
    int bands = file.bands().size();
    if (pixels > MOST_PIXELS) {
      throw tooMany(name + " has", pixels, MOST_PIXELS);
    }
    if (bands > SceneReader.STACK_BANDS && pixels * bands > MOST_STACK_PIXELS) {
      throw tooMany(
          "the " + bands + " bands of " + name + " have", pixels * bands, MOST_STACK_PIXELS);
    }
  }

  static IOException tooMany(String subjectAndVerb, double pixels, double limit) {
    return new IOException(
        String.format(
            Locale.ROOT,
            "%s %,.0f pixels to read, and the limit is %,.0f; choose a part with --bbox or --area",
            subjectAndVerb,
            pixels,
            limit));
  }
}
