package io.landpulse.readers.raster;

import java.util.Arrays;

/**
 * Where a GeoTIFF lies, as if it were north-up.
 *
 * @param southUp whether the file's first row is the southernmost
 */
record Placement(double left, double top, double pixelWidth, double pixelHeight, boolean southUp) {
  private static final String WARP = "; make a north-up copy with: gdalwarp IN.tif OUT.tif";

  static Placement of(Tags tags, boolean pixelIsPoint, int width, int height, String name)
      throws RasterException {
    double[] scale = tags.numbers(Tags.PIXEL_SCALE);
    double[] tie = tags.numbers(Tags.TIE_POINTS);
    double[] m = tags.numbers(Tags.TRANSFORMATION);
    // In GDAL's order: x, x a column, x a row, y, y a column, y a row.
    double[] t;
    if (scale.length >= 2 && tie.length >= 6) {
      // GDAL takes a negative scale for a writer's slip, and not for south-up.
      double down = -Math.abs(scale[1]);
      t = new double[] {tie[3] - tie[0] * scale[0], scale[0], 0, tie[4] - tie[1] * down, 0, down};
    } else if (m.length == 16) {
      t = new double[] {m[3], m[0], m[1], m[7], m[4], m[5]};
    } else if (tie.length > 0) {
      throw new RasterException(name, "it is placed by control points, not on a grid" + WARP);
    } else {
      return new Placement(0, 0, 1, 1, false);
    }
    // Rounding leaves some files a rotation that moves no corner by a thousandth of a pixel.
    if (Math.abs(t[2]) * height > Math.abs(t[1]) / 1000
        || Math.abs(t[4]) * width > Math.abs(t[5]) / 1000
        || t[1] < 0) {
      throw new RasterException(name, "its grid is rotated or mirrored" + WARP);
    }
    if (!Arrays.stream(t).allMatch(Double::isFinite) || t[1] == 0 || t[5] == 0) {
      throw RasterException.damaged(name, "its origin or pixel size is not usable");
    }
    double half = pixelIsPoint ? 0.5 : 0;
    double y = t[3] - half * t[5];
    return new Placement(
        t[0] - half * t[1], t[5] > 0 ? y + height * t[5] : y, t[1], Math.abs(t[5]), t[5] > 0);
  }
}
