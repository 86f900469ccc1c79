package io.landpulse.spatial.geo;

import com.github.benmanes.caffeine.cache.Cache;
import io.landpulse.model.failure.Failure;
import io.landpulse.schemas.BlockKey;
import io.landpulse.schemas.Grid;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.densify.Densifier;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.prep.PreparedGeometry;
import org.locationtech.jts.geom.prep.PreparedGeometryFactory;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.locationtech.jts.geom.util.PolygonExtracter;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;

/**
 * A part of the Earth to which scenes are clipped. As in GeoJSON, its edges are straight in
 * longitude and latitude. Several threads may use one.
 */
public final class Area {
  static final GeometryFactory SHAPES = new GeometryFactory();

  private static final int POINTS_A_SIDE = 4;
  private static final int MOST_BORDER_BLOCKS = 4096;
  private static final int MOST_GRIDS = 256;
  private static final double FURTHEST_PIXEL = (1 << 30) - 1024;

  private final Geometry shape;
  private final PreparedGeometry prepared;
  private final IndexedPointInAreaLocator locator;
  // Every scene asks for the same blocks and grids again.
  private final Cache<BlockKey, BitSet> borders = Caches.bounded(MOST_BORDER_BLOCKS);
  private final Cache<Grid, Optional<Window>> envelopes = Caches.bounded(MOST_GRIDS);

  /** In degrees. As in STAC, {@code west} exceeds {@code east} across the antimeridian. */
  public record Bounds(double west, double south, double east, double north) {}

  /** A rectangle of a grid's pixels. */
  public record Window(int column, int row, int width, int height) {}

  /** Takes valid polygons, which may overlap, or reach up to a turn beyond the antimeridian. */
  Area(List<Geometry> polygons) {
    List<Geometry> parts = new ArrayList<>();
    for (Geometry polygon : polygons) {
      for (int turn = -360; turn <= 360; turn += 360) {
        for (Geometry part : clip(polygon, new Envelope(turn - 180, turn + 180, -90, 90))) {
          parts.add(AffineTransformation.translationInstance(-turn, 0).transform(part));
        }
      }
    }
    shape = OverlayNGRobust.union(parts, SHAPES);
    prepared = PreparedGeometryFactory.prepare(shape);
    locator = new IndexedPointInAreaLocator(shape);
  }

  /** A box in degrees, or a {@link Failure} that says what is wrong with it. */
  public static Area ofBox(double west, double south, double east, double north) {
    String box = "The box " + Degrees.text(west, south, east, north);
    String fault = Degrees.fault(west, south).or(() -> Degrees.fault(east, north)).orElse(null);
    if (fault != null) {
      throw Failure.badInput(box + " " + fault + ".");
    }
    double width = east - west + (west > east ? 360 : 0);
    if (south >= north || width <= 0) {
      throw Failure.badInput(box + " is empty; the order is west,south,east,north.");
    }
    if (west > east && width > 180) {
      throw Failure.badInput(
          box
              + " would span most of the globe from east to west; the order is west,south,east,north.");
    }
    List<Envelope> halves =
        west > east && west < 180 && east > -180
            ? List.of(new Envelope(west, 180, south, north), new Envelope(-180, east, south, north))
            : List.of(new Envelope(west, west > east ? east + 360 : east, south, north));
    return new Area(halves.stream().map(SHAPES::toGeometry).toList());
  }

  /** All polygons of a GeoJSON file, or a {@link Failure} that says what is wrong with it. */
  public static Area read(Path geojson) {
    return new Area(AreaFile.read(geojson));
  }

  /** The same text for the same shape, however its rings were written. */
  public String canonical() {
    return shape.norm().toText();
  }

  /** Its polygons in degrees, cut at the antimeridian. The caller must not change them. */
  public Geometry shape() {
    return shape;
  }

  /** Whether a point in degrees lies inside or on the edge. */
  public synchronized boolean holds(double lon, double lat) {
    return locator.locate(new Coordinate(lon, lat)) != Location.EXTERIOR;
  }

  /** A box in degrees that holds a block: the whole Earth, where a smaller is not sure to. */
  public static Envelope around(BlockKey block, Crs crs) {
    Geometry outline = outline(block, crs);
    return outline == null ? new Envelope(-180, 180, -90, 90) : outline.getEnvelopeInternal();
  }

  /** The narrowest box around it. */
  public Bounds bounds() {
    List<Envelope> parts = new ArrayList<>();
    for (int i = 0; i < shape.getNumGeometries(); i++) {
      parts.add(shape.getGeometryN(i).getEnvelopeInternal());
    }
    parts.sort(Comparator.comparingDouble(Envelope::getMinX));
    Envelope all = shape.getEnvelopeInternal();
    double west = all.getMinX();
    double east = all.getMaxX();
    double widestGap = 360 - all.getWidth();
    double reached = west;
    for (Envelope part : parts) {
      if (part.getMinX() - reached > widestGap) {
        widestGap = part.getMinX() - reached;
        west = part.getMinX();
        east = reached;
      }
      reached = Math.max(reached, part.getMaxX());
    }
    return new Bounds(west, all.getMinY(), east, all.getMaxY());
  }

  /** Whether a shape in degrees touches it. The shape may run past the antimeridian. */
  public synchronized boolean meets(Geometry other) {
    Envelope box = other.getEnvelopeInternal();
    double turn = box.getMaxX() > 180 ? -360 : box.getMinX() < -180 ? 360 : 0;
    return prepared.intersects(other)
        || (turn != 0
            && prepared.intersects(
                AffineTransformation.translationInstance(turn, 0).transform(other)));
  }

  /** A window that holds every covered pixel; null if the grid's CRS does not reach the area. */
  public synchronized @Nullable Window envelope(Grid grid) {

    return envelopes.get(grid, g -> Optional.ofNullable(project(g))).orElse(null);
  }

  private @Nullable Window project(Grid grid) {
    Crs crs = Crs.find(grid.crs());
    if (crs == null) {
      return null;
    }
    Envelope box = new Envelope();
    for (int turn = -360; turn <= 360; turn += 360) {
      Envelope reach = new Envelope(crs.west() + turn, crs.east() + turn, -90, 90);
      for (Geometry part : clip(shape, reach)) {
        // Straight edges curve on the grid.
        Densifier edges = new Densifier(part);
        edges.setDistanceTolerance(Math.max(0.01, part.getLength() / 20_000));
        edges.setValidate(false);
        for (Coordinate point : edges.getResultGeometry().getCoordinates()) {
          double[] xy = crs.fromLonLat(point.x, point.y);
          if (xy != null) {
            box.expandToInclude(
                within((xy[0] - grid.left()) / grid.pixelWidth()),
                within((grid.top() - xy[1]) / grid.pixelHeight()));
          }
        }
      }
    }
    if (box.isNull()) {
      return null;
    }
    // The slack keeps rounding from adding a row of pixels to a box that lies on the grid.
    int column = (int) Math.floor(box.getMinX() + 1e-3);
    int row = (int) Math.floor(box.getMinY() + 1e-3);
    return new Window(
        column,
        row,
        Math.max(1, (int) Math.ceil(box.getMaxX() - 1e-3) - column),
        Math.max(1, (int) Math.ceil(box.getMaxY() - 1e-3) - row));
  }

  private static double within(double pixel) {
    return Math.max(-FURTHEST_PIXEL, Math.min(FURTHEST_PIXEL, pixel));
  }

  /** The block's pixels whose centres lie inside, by their index. The caller may change it. */
  public synchronized BitSet covered(BlockKey block) {
    BitSet known = borders.getIfPresent(block);
    if (known != null) {
      return (BitSet) known.clone();
    }
    BitSet inside = new BitSet(block.pixels());
    Crs crs = Crs.find(block.grid().crs());
    if (crs == null) {
      return inside;
    }
    Geometry outline = outline(block, crs);
    if (outline != null && !prepared.intersects(outline)) {
      return inside;
    }
    if (outline != null && prepared.covers(outline)) {
      inside.set(0, block.pixels());
      return inside;
    }
    for (int i = 0; i < block.pixels(); i++) {
      double[] centre = crs.toLonLat(block.pixel(i).x(), block.pixel(i).y());
      if (centre != null && holds(centre[0], centre[1])) {
        inside.set(i);
      }
    }

    borders.put(block, (BitSet) inside.clone());
    return inside;
  }

  /** A box in degrees around a block; null at the antimeridian, a pole or the Earth's edge. */
  private static @Nullable Geometry outline(BlockKey block, Crs crs) {
    Envelope box = new Envelope();
    for (int i = 0; i <= POINTS_A_SIDE; i++) {
      for (int j = 0; j <= POINTS_A_SIDE; j += i % POINTS_A_SIDE == 0 ? 1 : POINTS_A_SIDE) {
        double[] point =
            crs.toLonLat(
                block.grid().x((block.column() + (double) i / POINTS_A_SIDE) * block.size()),
                block.grid().y((block.row() + (double) j / POINTS_A_SIDE) * block.size()));
        if (point == null) {
          return null;
        }
        box.expandToInclude(point[0], point[1]);
      }
    }
    // The edges may bulge between those points.
    box.expandBy(box.getWidth() / 20, box.getHeight() / 20);
    return box.getWidth() > 90 ? null : SHAPES.toGeometry(box);
  }

  private static List<Geometry> clip(Geometry shape, Envelope box) {
    if (box.covers(shape.getEnvelopeInternal())) {
      return List.of(shape);
    }
    List<Geometry> parts = new ArrayList<>();
    if (box.intersects(shape.getEnvelopeInternal())) {
      PolygonExtracter.getPolygons(
          OverlayNGRobust.overlay(shape, SHAPES.toGeometry(box), OverlayNG.INTERSECTION), parts);
    }
    parts.removeIf(Geometry::isEmpty);
    return parts;
  }
}
