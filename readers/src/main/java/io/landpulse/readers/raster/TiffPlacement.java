package io.landpulse.readers.raster;

import java.util.Arrays;

/**
 * Where a GeoTIFF lies, as if it were north-up.
 *
 * @param southUp whether the file's first row is the southernmost
 */
record TiffPlacement(
    double left, double top, double pixelWidth, double pixelHeight, boolean southUp) {
  private static final String WARP = "; make a north-up copy with: gdalwarp IN.tif OUT.tif";

  static TiffPlacement of(TiffTags tags, boolean pixelIsPoint, int width, int height, String name)
      throws RasterException {
    double[] scale = tags.numbers(TiffTags.PIXEL_SCALE);
    double[] tie = tags.numbers(TiffTags.TIE_POINTS);
    double[] matrix = tags.numbers(TiffTags.TRANSFORMATION);
    // The transform is in GDAL's order: the origin's x, the step in x for a column and for a row,
    // and then the same three for y.
    double[] transform;
    if (scale.length >= 2 && tie.length >= 6) {
      // GDAL takes a negative scale for a writer's slip, and not for south-up.
      double down = -Math.abs(scale[1]);
      transform =
          new double[] {tie[3] - tie[0] * scale[0], scale[0], 0, tie[4] - tie[1] * down, 0, down};
    } else if (matrix.length == 16) {
      transform = new double[] {matrix[3], matrix[0], matrix[1], matrix[7], matrix[4], matrix[5]};
    } else if (tie.length > 0) {
      throw new RasterException(name, "it is placed by control points, not on a grid" + WARP);
    } else {
      return new TiffPlacement(0, 0, 1, 1, false);
    }
    // Rounding leaves some files a rotation that moves no corner by a thousandth of a pixel.
    if (Math.abs(transform[2]) * height > Math.abs(transform[1]) / 1000
        || Math.abs(transform[4]) * width > Math.abs(transform[5]) / 1000
        || transform[1] < 0) {
      throw new RasterException(name, "its grid is rotated or mirrored" + WARP);
    }
    if (!Arrays.stream(transform).allMatch(Double::isFinite)
        || transform[1] == 0
        || transform[5] == 0) {
      throw RasterException.damaged(name, "its origin or pixel size is not usable");
    }
    double half = pixelIsPoint ? 0.5 : 0;
    double y = transform[3] - half * transform[5];
    return new TiffPlacement(
        transform[0] - half * transform[1],
        transform[5] > 0 ? y + height * transform[5] : y,
        transform[1],
        Math.abs(transform[5]),
        transform[5] > 0);
  }
}
