package io.landpulse.readers.stac;

import io.landpulse.readers.product.QualityBand;
import io.landpulse.readers.product.SensorProduct;
import io.landpulse.readers.settings.StacSettings;
import java.io.IOException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** MODIS's 16-day vegetation indices (13Q1, 13A1, 13A2) and 8-day reflectance (09Q1, 09A1). */
final class ModisPreset implements ProductPreset {
  static final String SINUSOIDAL = "+proj=sinu +lon_0=0 +x_0=0 +y_0=0 +R=6371007.181 +units=m";

  // The groups are the collection, and then the year, day, hour, minute and second of production.
  private static final Pattern PRODUCT =
      Pattern.compile(
          "M[OY]D\\w{4}\\.A\\d{7}\\.h\\d\\dv\\d\\d\\.(\\d{3})\\.(\\d{4})(\\d{3})(\\d\\d)(\\d\\d)(\\d\\d)");
  private static final Pattern KIND = Pattern.compile("(m[oy]d|modis-)(13[qa][12]|09[qa]1)");
  // The vegetation indices come with reflectance layers, which have a fill of their own.
  private static final double INDICES_REFLECTANCE_FILL = -1000;

  private final StacItem item;

  ModisPreset(StacItem item) {
    this.item = item;
  }

  static boolean matches(StacItem item) {
    return item.mentions(KIND);
  }

  private SensorProduct sensor() {
    boolean reflectance =
        item.assets().stream().anyMatch(asset -> asset.key().startsWith("sur_refl_"));
    return reflectance ? SensorProduct.MODIS_REFLECTANCE : SensorProduct.MODIS_INDICES;
  }

  @Override
  public List<String> keys(String band) {
    for (SensorProduct product : List.of(sensor(), SensorProduct.MODIS_INDICES)) {
      if (product.hasBand(band)) {
        return product.providerNames(band);
      }
    }
    return SensorProduct.modisLayerNames(band);
  }

  @Override
  public Scaling scaling(String band, ItemAsset asset) throws IOException {
    String key = asset.key().toLowerCase(Locale.ROOT);
    double fill;
    if (key.startsWith("sur_refl_b")) {
      fill = SensorProduct.MODIS_REFLECTANCE.encoding().fill();
    } else if (key.endsWith("_reflectance")) {
      fill = INDICES_REFLECTANCE_FILL;
    } else if (key.endsWith("ndvi") || key.endsWith("evi")) {
      fill = SensorProduct.MODIS_INDICES.encoding().fill();
    } else {
      return Scaling.declared(asset);
    }
    // MOD13's own files state the divisor, 10000, as their scale, and some items repeat it.
    Double scale = asset.scale();
    Double offset = asset.offset();
    return new Scaling(
        scale == null || scale > 1 ? sensor().encoding().scale() : scale,
        offset == null ? 0 : offset,
        asset.nodata().isEmpty() ? List.of(fill) : asset.nodata(),
        false);
  }

  @Override
  public QualityBand mask(StacSettings settings) {
    return settings.quality(sensor());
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
    int collection = number(product, 1);
    LocalDateTime produced =
        LocalDate.of(number(product, 2), 1, 1)
            .atStartOfDay()
            .plusDays(number(product, 3) - 1L)
            .plusHours(number(product, 4))
            .plusMinutes(number(product, 5))
            .plusSeconds(number(product, 6));
    return Revisions.of(collection, produced.toEpochSecond(ZoneOffset.UTC));
  }

  private static int number(Matcher product, int group) {
    return Integer.parseInt(product.group(group));
  }
}
