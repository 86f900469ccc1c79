package io.landpulse.spatial.geo;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Collectors;

/** Checks the longitudes and latitudes that users give. */
final class Degrees {
  private Degrees() {}

  /** What is wrong with a place. Web maps give longitudes beyond 180, so those pass. */
  static Optional<String> fault(double lon, double lat) {
    if (!Double.isFinite(lon) || !Double.isFinite(lat)) {
      return Optional.of("is not made of numbers");
    }
    if (Math.abs(lon) > 360 || Math.abs(lat) > 360) {
      return Optional.of(
          "looks like metres in a projected CRS; give longitude and latitude in degrees (EPSG:4326)");
    }
    if (Math.abs(lat) > 90) {
      return Optional.of(
          "has a latitude of " + text(lat) + "; longitude comes first, so the two may be swapped");
    }
    return Optional.empty();
  }

  static String text(double... values) {
    return Arrays.stream(values)
        .mapToObj(
            v ->
                Math.abs(v) < 1e15
                    ? BigDecimal.valueOf(v).stripTrailingZeros().toPlainString()
                    : String.valueOf(v))
        .collect(Collectors.joining(","));
  }
}
