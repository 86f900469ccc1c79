package io.landpulse.app.analysis.export;

import io.landpulse.schemas.Grid;
import io.landpulse.schemas.Patch;
import io.landpulse.spatial.geo.Crs;
import org.jspecify.annotations.Nullable;

/** A rectangle of a layer that makes one set of files, and how it lies on the ground. */
record MapSheet(DetectorRasters layer, PixelBox box) {
  private static final double EARTH_RADIUS = 6_371_008.8;

  Grid grid() {
    return layer.grid;
  }

  int width() {
    return (int) box.width();
  }

  int height() {
    return (int) box.height();
  }

  /** Codes row by row, from a window counted from the sheet's top left. */
  int[] read(MapVariable theme, int x, int y, int width, int height) {
    return layer.read(theme, box.left() + x, box.top() + y, width, height);
  }

  /** The same for the codes of {@link GravestAlert}. */
  int[] readGravest(int x, int y, int width, int height) {
    return layer.readGravest(box.left() + x, box.top() + y, width, height);
  }

  /** The longitude and latitude of the middle, or null where the CRS cannot place it. */
  double @Nullable [] centre() {
    return lonLat(width() / 2.0, height() / 2.0);
  }

  /** The ground that a pixel in the middle spans from west to east, or NaN. */
  double pixelMetres() {
    double[] west = lonLat(width() / 2.0 - 0.5, height() / 2.0);
    double[] east = lonLat(width() / 2.0 + 0.5, height() / 2.0);
    if (west == null || east == null) {
      return Double.NaN;
    }
    double across = Math.IEEEremainder(east[0] - west[0], 360) * Math.cos(Math.toRadians(west[1]));
    return EARTH_RADIUS * Math.toRadians(Math.hypot(across, east[1] - west[1]));
  }

  /** A pixel's width over its height, as it should be drawn. Degrees narrow towards the poles. */
  double pixelAspect() {
    Crs crs = Crs.find(grid().crs());
    double[] centre = centre();
    boolean degrees = crs != null && crs.isGeographic();
    double narrowing = degrees && centre != null ? Math.cos(Math.toRadians(centre[1])) : 1;
    return narrowing * grid().pixelWidth() / grid().pixelHeight();
  }

  /** A place in pixels from the sheet's top left, or null where the CRS cannot place it. */
  double @Nullable [] place(Patch.Point point) {
    Crs crs = Crs.find(grid().crs());
    double[] at =
        crs == null ? null : crs.fromLonLat(Math.IEEEremainder(point.lon(), 360), point.lat());
    if (crs == null || at == null) {
      return null;
    }
    double x = at[0];
    if (crs.isGeographic()) {
      // A grid in degrees may run on past the 180th meridian.
      x += 360 * Math.rint((grid().x(box.left() + width() / 2.0) - x) / 360);
    }
    return new double[] {
      (x - grid().x(box.left())) / grid().pixelWidth(),
      (grid().y(box.top()) - at[1]) / grid().pixelHeight()
    };
  }

  private double @Nullable [] lonLat(double x, double y) {
    Crs crs = Crs.find(grid().crs());
    return crs == null ? null : crs.toLonLat(grid().x(box.left() + x), grid().y(box.top() + y));
  }
}
