package io.landpulse.readers.stac;

import java.io.IOException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** MODIS's 16-day vegetation indices (13Q1, 13A1, 13A2) and 8-day reflectance (09Q1, 09A1). */
final class Modis implements Preset {
  static final String NAME = "modis";
  static final String SINUSOIDAL = "+proj=sinu +lon_0=0 +x_0=0 +y_0=0 +R=6371007.181 +units=m";

  // The collection, then the year, day and time of production.
  private static final Pattern PRODUCT =
      Pattern.compile(
          "M[OY]D\\w{4}\\.A\\d{7}\\.h\\d\\dv\\d\\d\\.(\\d{3})\\.(\\d{4})(\\d{3})(\\d\\d)(\\d\\d)(\\d\\d)");
  private static final Pattern KIND = Pattern.compile("(m[oy]d|modis-)(13[qa][12]|09[qa]1)");
  private static final double SCALE = 0.0001;
  // State flags: cloud state (two bits), shadow, the internal cloud test and snow.
  private static final int NOT_CLEAR = 0b111 | 1 << 10 | 1 << 12;
  private static final Map<String, String> LAYERS =
      Map.of(
          "ndvi", "NDVI",
          "evi", "EVI",
          "blue", "blue_reflectance",
          "red", "red_reflectance",
          "nir", "NIR_reflectance",
          "swir2", "MIR_reflectance");
  private static final Map<String, Integer> CHANNELS =
      Map.of("red", 1, "nir", 2, "blue", 3, "green", 4, "swir1", 6, "swir2", 7);

  private final Item item;

  Modis(Item item) {
    this.item = item;
  }

  static boolean matches(Item item) {
    return item.mentions(KIND);
  }

  private boolean isReflectance() {
    return item.assets().stream().anyMatch(asset -> asset.key().startsWith("sur_refl_"));
  }

  private static List<String> layer(String name) {
    return Stream.of("250m_16_days_", "500m_16_days_", "1_km_16_days_", "")
        .map(prefix -> prefix + name)
        .toList();
  }

  @Override
  public List<String> keys(String band) {
    return isReflectance() && CHANNELS.containsKey(band)
        ? List.of("sur_refl_b0" + CHANNELS.get(band))
        : layer(LAYERS.getOrDefault(band, band));
  }

  @Override
  public Numbers numbers(String band, ItemAsset asset) throws IOException {
    String key = asset.key().toLowerCase(Locale.ROOT);
    double fill;
    if (key.startsWith("sur_refl_b")) {
      fill = -28_672;
    } else if (key.endsWith("_reflectance")) {
      fill = -1000;
    } else if (key.endsWith("ndvi") || key.endsWith("evi")) {
      fill = -3000;
    } else {
      return Numbers.declared(asset);
    }
    // MOD13's own files state the divisor, 10000, as their scale, and some items repeat it.
    Double scale = asset.scale();
    Double offset = asset.offset();
    return new Numbers(
        scale == null || scale > 1 ? SCALE : scale,
        offset == null ? 0 : offset,
        asset.nodata().isEmpty() ? List.of(fill) : asset.nodata(),
        false);
  }

  @Override
  public Mask mask(StacSettings settings) {
    return isReflectance()
        ? new Mask(List.of("sur_refl_state_500m", "sur_refl_state_250m"), List.of(), NOT_CLEAR)
        : new Mask(layer("pixel_reliability"), settings.reliability(), 0);
  }

  @Override
  public LocalDate date() throws IOException {
    return item.date();
  }

  @Override
  public long revision() {
    Matcher product = item.find(PRODUCT);
    if (product == null) {
      return Revisions.of(0, item.made());
    }
    int[] n = new int[product.groupCount()];
    for (int i = 0; i < n.length; i++) {
      n[i] = Integer.parseInt(product.group(i + 1));
    }
    long day =
        LocalDate.of(n[1], 1, 1).plusDays(n[2] - 1L).atStartOfDay().toEpochSecond(ZoneOffset.UTC);
    return Revisions.of(n[0], day + n[3] * 3600L + n[4] * 60L + n[5]);
  }
}
