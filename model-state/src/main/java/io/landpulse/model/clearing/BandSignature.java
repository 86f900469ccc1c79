package io.landpulse.model.clearing;

import java.util.Map;
import java.util.Objects;

/**
 * What a clearing does to one band.
 *
 * @param change what a typical clearing adds to it
 * @param bare its value on bare ground
 * @param weight its part in a sum with other reflectances. Blue counts against a loss, since haze
 *     raises it
 */
record BandSignature(double change, double bare, double weight) {
  private static final Map<String, BandSignature> BY_BAND =
      Map.ofEntries(
          Map.entry("blue", new BandSignature(0.025, 0.05, -0.5)),
          Map.entry("green", new BandSignature(0.04, 0.08, 1)),
          Map.entry("red", new BandSignature(0.06, 0.09, 1)),
          Map.entry("rededge1", new BandSignature(0.08, 0.16, 0)),
          Map.entry("nir", new BandSignature(-0.15, 0.18, 0)),
          Map.entry("swir1", new BandSignature(0.13, 0.28, 0.5)),
          Map.entry("swir2", new BandSignature(0.11, 0.17, 0.3)),
          Map.entry("ndvi", new BandSignature(-0.45, 0.2, 0)),
          Map.entry("ndmi", new BandSignature(-0.4, -0.1, 0)),
          Map.entry("nbr", new BandSignature(-0.5, 0.1, 0)),
          Map.entry("ndwi", new BandSignature(0.3, -0.4, 0)),
          Map.entry("evi", new BandSignature(-0.35, 0.15, 0)));

  static BandSignature of(String band) {
    return Objects.requireNonNull(BY_BAND.get(band));
  }
}
