package io.landpulse.readers.stac;

import io.landpulse.readers.product.QualityBand;
import io.landpulse.readers.product.SensorProduct;
import io.landpulse.readers.settings.StacSettings;
import java.io.IOException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Landsat Collection 2 Level-2, from the USGS, Earth Search and Planetary Computer. */
final class LandsatPreset implements ProductPreset {
  private static final SensorProduct SENSOR = SensorProduct.LANDSAT;

  // The groups are the dates of acquisition and of processing. Some catalogues drop the second from
  // the id, but not from the hrefs.
  private static final Pattern PRODUCT =
      Pattern.compile("L[COTEM]\\d\\d_L2S[PR]_\\d{6}_(\\d{8})_(\\d{8})_02_");
  private static final Pattern MISSION = Pattern.compile("landsat|\\bl[cotem]\\d\\d_");
  private static final Pattern LEVEL = Pattern.compile("l2s[pr]|c2.?l2");
  private static final Pattern REFLECTANCE =
      Pattern.compile("(?i)coastal|blue|green|red|nir08|swir16|swir22|SR_B\\d");

  private final StacItem item;
  private final @Nullable Matcher product;

  LandsatPreset(StacItem item) {
    this.item = item;
    product = item.find(PRODUCT);
  }

  static boolean matches(StacItem item) {
    return item.mentions(MISSION) && item.mentions(LEVEL);
  }

  @Override
  public List<String> keys(String band) {
    return SENSOR.providerNames(band);
  }

  @Override
  public Scaling scaling(String band, ItemAsset asset) throws IOException {
    if (!SENSOR.hasBand(band) && !REFLECTANCE.matcher(asset.key()).matches()) {
      return Scaling.declared(asset);
    }
    List<Double> nodata =
        asset.nodata().isEmpty() ? List.of(SENSOR.encoding().fill()) : asset.nodata();
    Double scale = asset.scale();
    Double offset = asset.offset();
    // A copy with a scale of its own has been converted, so the USGS's offset does not go with it.
    double usual =
        scale == null || Math.abs(scale - SENSOR.encoding().scale()) < 1e-9
            ? SENSOR.encoding().offset()
            : 0;
    return new Scaling(
        scale == null ? SENSOR.encoding().scale() : scale,
        offset == null ? usual : offset,
        nodata,
        false);
  }

  @Override
  public QualityBand mask(StacSettings settings) {
    return settings.quality(SENSOR);
  }

  @Override
  public LocalDate date() throws IOException {
    Instant acquired = named(1);
    return acquired == null ? item.date() : LocalDate.ofInstant(acquired, ZoneOffset.UTC);
  }

  @Override
  public long revision() {
    Instant processed = named(2);
    return Revisions.of(2, processed == null ? item.made() : processed.getEpochSecond());
  }

  private @Nullable Instant named(int group) {
    return product == null
        ? null
        : StacItem.instant(product.group(group).replaceFirst("(....)(..)(..)", "$1-$2-$3"));
  }
}
