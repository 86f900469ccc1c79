package io.landpulse.app.analysis.export;

import io.landpulse.model.engine.CellKey;
import io.landpulse.model.engine.PixelReport;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.BlockKey;
import io.landpulse.schemas.GridPixel;
import io.landpulse.schemas.Patch;
import io.landpulse.spatial.geo.Area;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;

/** Which of a service's results lie in an area; all of them, if there is none. */
record AreaSelection(@Nullable Area area) {
  private static final GeometryFactory SHAPES = new GeometryFactory();

  /** A quick test, which also passes some blocks that lie just outside. */
  boolean mayHold(CellKey cell) {
    if (area == null) {
      return true;
    }
    BlockKey block = cell.block();
    Area.Window window = area.envelope(block.grid());
    GridPixel corner = block.pixel(0);
    return window != null
        && corner.column() + block.size() > window.column()
        && corner.row() + block.size() > window.row()
        && corner.column() < window.column() + window.width()
        && corner.row() < window.row() + window.height();
  }

  List<PixelReport> inside(BlockKey block, List<PixelReport> reports) {
    if (area == null) {
      return reports;
    }
    BitSet covered = area.covered(block);
    int size = block.size();
    return reports.stream()
        .filter(
            report -> {
              GridPixel at = Export.pixelOf(block.grid(), report);
              return covered.get(
                  Math.floorMod(at.row(), size) * size + Math.floorMod(at.column(), size));
            })
        .toList();
  }

  boolean holds(Alert alert) {
    return area == null
        || (alert.lon() != null
            && alert.lat() != null
            && area.meets(SHAPES.createPoint(new Coordinate(alert.lon(), alert.lat()))));
  }

  boolean meets(Patch patch) {
    Area within = area;
    return within == null
        || patch.polygons().stream().map(AreaSelection::polygon).anyMatch(within::meets);
  }

  private static Polygon polygon(List<List<Patch.Point>> rings) {
    return SHAPES.createPolygon(
        ring(rings.get(0)),
        rings.stream().skip(1).map(AreaSelection::ring).toArray(LinearRing[]::new));
  }

  private static LinearRing ring(List<Patch.Point> points) {
    return SHAPES.createLinearRing(
        points.stream().map(p -> new Coordinate(p.lon(), p.lat())).toArray(Coordinate[]::new));
  }
}
