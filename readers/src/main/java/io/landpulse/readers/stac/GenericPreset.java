package io.landpulse.readers.stac;

import com.fasterxml.jackson.databind.JsonNode;
import io.landpulse.readers.product.QualityBand;
import io.landpulse.readers.product.SensorProduct;
import io.landpulse.readers.settings.StacSettings;
import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The preset for a product that landpulse does not know. It believes what the item says about its
 * bands.
 */
final class GenericPreset implements ProductPreset {

  private static final Map<String, List<String>> COMMON_NAMES =
      Map.of(
          "nir", List.of("nir", "nir08"),
          "swir1", List.of("swir1", "swir16"),
          "swir2", List.of("swir2", "swir22"),
          "rededge1", List.of("rededge1", "rededge071"));
  private static final Set<String> PICTURES =
      Set.of("visual", "overview", "thumbnail", "preview", "rendered_preview");

  private final StacItem item;

  GenericPreset(StacItem item) {
    this.item = item;
  }

  /** Finds a band by its common or its own name, also within a file of several. */
  static @Nullable ItemAsset described(StacItem item, String band) {
    for (String name : COMMON_NAMES.getOrDefault(band, List.of(band))) {
      List<ItemAsset> found = new ArrayList<>();
      for (ItemAsset asset : item.assets()) {
        for (int i = 0; i < asset.bands().size() && !isPicture(asset); i++) {
          JsonNode about = asset.bands().path(i);
          if (Stream.of("common_name", "eo:common_name", "name")
              .anyMatch(field -> about.path(field).asText("").equalsIgnoreCase(name))) {
            found.add(asset.band(i));
          }
        }
      }
      if (!found.isEmpty()) {
        found.sort(
            Comparator.comparing(ItemAsset::isJpeg2000)
                .thenComparingDouble(asset -> asset.json().path("gsd").asDouble(0)));
        return found.get(0);
      }
    }
    return null;
  }

  /** A true-colour picture lists red, green and blue too, but holds no reflectance. */
  private static boolean isPicture(ItemAsset asset) {
    for (JsonNode role : asset.json().path("roles")) {
      if (PICTURES.contains(role.asText(""))) {
        return true;
      }
    }
    return PICTURES.stream().anyMatch(asset.key()::startsWith) || asset.key().startsWith("TCI");
  }

  @Override
  public List<String> keys(String band) {
    return COMMON_NAMES.getOrDefault(band, List.of(band));
  }

  @Override
  public Scaling scaling(String band, ItemAsset asset) throws IOException {
    return Scaling.declared(asset);
  }

  @Override
  public @Nullable QualityBand mask(StacSettings settings) {
    return SensorProduct.knownByQualityBand().stream()
        .map(settings::quality)
        .filter(mask -> item.asset(mask.names()) != null)
        .findFirst()
        .orElse(null);
  }

  @Override
  public LocalDate date() throws IOException {
    return item.date();
  }

  @Override
  public long revision() {
    return Revisions.of(0, item.made());
  }
}
