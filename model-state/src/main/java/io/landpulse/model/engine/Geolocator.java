package io.landpulse.model.engine;

import io.landpulse.schemas.GridPixel;
import org.jspecify.annotations.Nullable;

/** Finds where on Earth a scene's pixel lies. Several threads may ask at once. */
@FunctionalInterface
public interface Geolocator {
  /** Leaves alerts without longitude and latitude. */
  Geolocator NONE = pixel -> null;

  /** The centre's longitude and latitude in degrees, or null where the CRS is not known. */
  double @Nullable [] lonLat(GridPixel pixel);
}
