package io.landpulse.model.engine;

import io.landpulse.model.cell.PixelDirectory;
import io.landpulse.schemas.Grid;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds a pixel's cell in an engine's store by its id or its place, with no walk over the cells.
 */
public final class Directory {
  /** A pixel, and where it lies in its cell. */
  public record Address(CellKey cell, int index) {}

  /** A pixel of events, and its distance from a place in degrees of latitude. */
  public record Near(String pixel, double distance) {}

  private final PixelDirectory directory;

  public Directory(ByteStore store) {
    directory = new PixelDirectory(new CheckedStore(store));
  }

  /** Null if this store has no such pixel. */
  public @Nullable Address find(String monitor, String pixel) {
    PixelDirectory.PixelInCell found = directory.find(monitor, pixel);
    return found == null ? null : new Address(CellKey.of(found.cell()), found.index());
  }

  /** The grids on which a monitor has scenes. */
  public List<Grid> grids(String monitor) {
    return directory.grids(monitor);
  }

  /** The nearest pixel of events within a hundredth of a degree each way, if any. */
  public @Nullable Near nearest(String monitor, double lon, double lat) {
    PixelDirectory.NearPixel found = directory.nearest(monitor, lon, lat);
    return found == null ? null : new Near(found.pixel(), found.distance());
  }
}
