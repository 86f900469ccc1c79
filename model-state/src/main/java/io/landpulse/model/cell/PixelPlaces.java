package io.landpulse.model.cell;

import io.landpulse.model.lifecycle.PixelPlace;
import io.landpulse.schemas.BlockKey;
import io.landpulse.schemas.GridPixel;
import org.jspecify.annotations.Nullable;

/** The names and positions of a cell's pixels, worked out only when an alert or report asks. */
public final class PixelPlaces {
  /** Gives the longitude and latitude of a scene's pixel, or null where they are not known. */
  @FunctionalInterface
  public interface Locator {
    double @Nullable [] lonLat(GridPixel pixel);
  }

  private final CellId cell;
  private final CellExtent extent;
  private final Locator locator;
  private @Nullable BlockKey block;
  private String gridName = "";

  PixelPlaces(CellId cell, CellExtent extent, Locator locator) {
    this.cell = cell;
    this.extent = extent;
    this.locator = locator;
  }

  public PixelPlace of(int pixel) {
    return of(pixel, locator);
  }

  /** The same without the longitude and latitude of a scene's pixel, which are costly. */
  public PixelPlace named(int pixel) {
    return of(pixel, unused -> null);
  }

  private PixelPlace of(int pixel, Locator finder) {
    if (!cell.isBlock()) {
      return extent.place(cell.id());
    }
    if (block == null) {
      block = cell.block();
      gridName = block.grid().name();
    }
    GridPixel at = block.pixel(pixel);
    double[] degrees = finder.lonLat(at);
    return new PixelPlace(
        GridPixel.id(gridName, at.column(), at.row()),
        degrees == null ? null : degrees[0],
        degrees == null ? null : degrees[1],
        at);
  }
}
