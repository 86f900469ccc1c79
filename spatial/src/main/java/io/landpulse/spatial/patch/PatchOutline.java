package io.landpulse.spatial.patch;

import io.landpulse.schemas.Grid;
import io.landpulse.schemas.Patch;
import io.landpulse.spatial.geo.Crs;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.locationtech.jts.algorithm.Orientation;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;

/** Draws pixels as polygons in degrees, wound as GeoJSON asks. */
final class PatchOutline {
  /**
   * The JSON of an outline is no longer. A run gives at most a polygon of five points, each of 34
   * bytes: a latitude of seven decimals, a longitude of up to 17 digits, and their punctuation.
   */
  static final int MOST_BYTES = 710_000;

  // A more ragged patch is drawn coarser.
  private static final int MOST_RUNS = 4000;
  private static final GeometryFactory SHAPES = new GeometryFactory();

  private PatchOutline() {}

  static List<List<List<Patch.Point>>> of(
      Map<PatchTile, BitSet> pixels, Grid grid, Crs crs, double lon) {
    List<Geometry> runs = runs(pixels, 1);
    for (int step = 2; runs.size() > MOST_RUNS; step *= 2) {
      runs = runs(pixels, step);
    }
    Geometry union = OverlayNGRobust.union(runs).norm();
    List<List<List<Patch.Point>>> polygons = new ArrayList<>();
    for (int i = 0; i < union.getNumGeometries(); i++) {
      Polygon polygon = (Polygon) union.getGeometryN(i);
      List<List<Patch.Point>> rings = new ArrayList<>();
      rings.add(ring(polygon.getExteriorRing(), true, grid, crs, lon));
      for (int hole = 0; hole < polygon.getNumInteriorRing(); hole++) {
        rings.add(ring(polygon.getInteriorRingN(hole), false, grid, crs, lon));
      }
      polygons.add(rings);
    }
    return polygons;
  }

  /**
   * Rectangles, in columns and rows, over the squares of {@code step} pixels that have any. The
   * tiles come row by row, and it stops as soon as there are too many rectangles.
   */
  private static List<Geometry> runs(Map<PatchTile, BitSet> pixels, int step) {
    int west = pixels.keySet().stream().mapToInt(tile -> tile.pixelColumn(0)).min().orElse(0);
    NavigableMap<Integer, BitSet> rows = new TreeMap<>();
    List<Geometry> runs = new ArrayList<>();
    for (Map.Entry<PatchTile, BitSet> entry : pixels.entrySet()) {
      PatchTile tile = entry.getKey();
      BitSet bits = entry.getValue();
      addRuns(rows.headMap(Math.floorDiv(tile.pixelRow(0), step)), west, step, runs);
      if (runs.size() > MOST_RUNS) {
        return runs;
      }
      for (int from = bits.nextSetBit(0); from >= 0; ) {
        int rowEnd = (from / PatchTile.SIZE + 1) * PatchTile.SIZE;
        int last = Math.min(bits.nextClearBit(from), rowEnd) - 1;
        rows.computeIfAbsent(Math.floorDiv(tile.pixelRow(from), step), row -> new BitSet())
            .set(
                (tile.pixelColumn(from) - west) / step, (tile.pixelColumn(last) - west) / step + 1);
        // Where the whole tile lies in one square, one pixel says all.
        from = step >= PatchTile.SIZE ? -1 : bits.nextSetBit(last + 1);
      }
    }
    addRuns(rows, west, step, runs);
    return runs;
  }

  /** Turns finished rows of squares into rectangles, and takes them out of their map. */
  private static void addRuns(Map<Integer, BitSet> rows, int west, int step, List<Geometry> runs) {
    rows.forEach(
        (row, bits) -> {
          for (int from = bits.nextSetBit(0); from >= 0 && runs.size() <= MOST_RUNS; ) {
            int to = bits.nextClearBit(from);
            double top = (double) row * step;
            runs.add(
                SHAPES.toGeometry(
                    new Envelope(
                        west + (double) from * step, west + (double) to * step, top, top + step)));
            from = bits.nextSetBit(to);
          }
        });
    rows.clear();
  }

  private static List<Patch.Point> ring(
      LinearRing ring, boolean outer, Grid grid, Crs crs, double lon) {
    Coordinate[] points = ring.getCoordinates();
    int last = points.length - 1;
    List<Patch.Point> corners = new ArrayList<>();
    for (int i = 0; i < last; i++) {
      Coordinate before = points[i == 0 ? last - 1 : i - 1];
      if (Orientation.index(before, points[i], points[i + 1]) != Orientation.COLLINEAR) {
        double[] at = degrees(crs, grid.x(points[i].x), grid.y(points[i].y));
        // Across the 180th meridian the ring stays whole, with longitudes a little past it.
        corners.add(new Patch.Point(at[0] + 360 * Math.rint((lon - at[0]) / 360), at[1]));
      }
    }
    corners.add(corners.get(0));
    // Rows grow southwards, which mirrors the winding.
    if (Orientation.isCCW(points) == outer) {
      Collections.reverse(corners);
    }
    return corners;
  }

  /** A point in degrees. A corner of a coarse pixel can lie just past a pole. */
  static double[] degrees(Crs crs, double x, double y) {
    double[] at = crs.toLonLat(x, crs.isGeographic() ? Math.max(-90, Math.min(90, y)) : y);
    return at != null ? at : new double[] {0, Math.copySign(90, y)};
  }
}
