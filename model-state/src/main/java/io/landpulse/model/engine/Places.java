package io.landpulse.model.engine;

import io.landpulse.schemas.BlockKey;
import io.landpulse.schemas.GridPixel;
import org.jspecify.annotations.Nullable;

/** The names and positions of a cell's pixels, worked out only when an alert or report asks. */
final class Places {
  /** A pixel's id, its centre in degrees where known, and its place in a scene's grid if any. */
  record Place(String id, @Nullable Double lon, @Nullable Double lat, @Nullable GridPixel onGrid) {}

  private final Cell cell;
  private final Geolocator geolocator;
  private @Nullable BlockKey block;
  private String gridName = "";

  Places(Cell cell, Geolocator geolocator) {
    this.cell = cell;
    this.geolocator = geolocator;
  }

  Place of(int pixel) {
    return of(pixel, geolocator);
  }

  /** Without the longitude and latitude of a scene's pixel, which are costly. */
  Place named(int pixel) {
    return of(pixel, Geolocator.NONE);
  }

  private Place of(int pixel, Geolocator locator) {
    if (!cell.key.isBlock()) {
      return cell.extent.place(cell.key.id());
    }
    if (block == null) {
      block = cell.key.block();
      gridName = block.grid().name();
    }
    GridPixel at = block.pixel(pixel);
    double[] degrees = locator.lonLat(at);
    return new Place(
        GridPixel.id(gridName, at.column(), at.row()),
        degrees == null ? null : degrees[0],
        degrees == null ? null : degrees[1],
        at);
  }
}
