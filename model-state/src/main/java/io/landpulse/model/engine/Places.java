package io.landpulse.model.engine;

import org.jspecify.annotations.Nullable;

/** The names and positions of a cell's pixels. */
@FunctionalInterface
public interface Places {
  Place of(int pixel);

  /** A pixel's id, and its centre in degrees and in its grid's CRS, where known. */
  record Place(
      String id,
      @Nullable Double lon,
      @Nullable Double lat,
      @Nullable Double x,
      @Nullable Double y) {}
}
