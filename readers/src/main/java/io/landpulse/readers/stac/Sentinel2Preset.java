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

/** Sentinel-2 Level-2A, from Earth Search and its copies, Planetary Computer and CDSE. */
final class Sentinel2Preset implements ProductPreset {
  private static final SensorProduct SENSOR = SensorProduct.SENTINEL_2;

  // The groups are the sensing time, the baseline (which Planetary Computer's ids leave out) and
  // the generation time.
  private static final Pattern PRODUCT =
      Pattern.compile(
          "S2[A-Z]_MSIL2A_(\\d{8}T\\d{6})(?:_N(\\d{4}))?_R\\d{3}_T\\w{5}_(\\d{8}T\\d{6})");
  private static final Pattern NAMED_BASELINE = Pattern.compile("_N(\\d{4})_R\\d{3}_");
  private static final Pattern BASELINE = Pattern.compile("(\\d{1,2})(?:\\.(\\d{1,2}))?");
  private static final Pattern MISSION = Pattern.compile("sentinel.?2|\\bs2[a-z]?_");
  private static final Pattern LEVEL = Pattern.compile("l2a|msi2a");
  private static final int FIRST_WITH_OFFSET = 400;
  private static final LocalDate OFFSET_BEGAN = LocalDate.of(2022, 1, 25);
  private static final Pattern REFLECTANCE =
      Pattern.compile("(?i)B[01]\\d.*|B8A.*|(coastal|blue|green|red|nir|swir).*");

  private final StacItem item;
  private final @Nullable Matcher product;
  // The processing baseline is kept as a whole number: 05.10 is 510, and 0 means unknown.
  private final int baseline;

  Sentinel2Preset(StacItem item) {
    this.item = item;
    product = item.find(PRODUCT, "s2:product_uri", "sentinel:product_id");
    baseline = baseline(item);
  }

  static boolean matches(StacItem item) {
    return item.mentions(MISSION) && item.mentions(LEVEL);
  }

  private static int baseline(StacItem item) {
    Matcher stated =
        BASELINE.matcher(item.text("s2:processing_baseline", "sentinel:processing_baseline"));
    if (!stated.matches()) {
      Matcher named = item.find(NAMED_BASELINE, "s2:product_uri", "sentinel:product_id");
      if (named != null) {
        return Integer.parseInt(named.group(1));
      }
      // This property is tried last, since a copy may give its own software's version in it.
      stated = BASELINE.matcher(item.text("processing:version"));
      if (!stated.matches() || stated.group().length() != "05.00".length()) {
        return 0;
      }
    }
    String minor = stated.group(2) == null ? "00" : (stated.group(2) + "0").substring(0, 2);
    return Integer.parseInt(stated.group(1) + minor);
  }

  @Override
  public List<String> keys(String band) {
    return SENSOR.providerNames(band);
  }

  @Override
  public Scaling scaling(String band, ItemAsset asset) throws IOException {
    boolean reflectance = REFLECTANCE.matcher(asset.key()).matches() || SENSOR.hasBand(band);
    if (!reflectance) {
      return Scaling.declared(asset);
    }
    Double declaredScale = asset.scale();
    double scale = declaredScale == null ? SENSOR.encoding().scale() : declaredScale;
    List<Double> nodata =
        asset.nodata().isEmpty() ? List.of(SENSOR.encoding().fill()) : asset.nodata();
    // Earth Search's flag that the offset was applied holds only for its COGs. It outranks the
    // offset that those assets still declare.
    String applied =
        asset.isJpeg2000()
            ? ""
            : item.text("earthsearch:boa_offset_applied", "sentinel:boa_offset_applied");
    if (applied.equalsIgnoreCase("true") || (baseline > 0 && baseline < FIRST_WITH_OFFSET)) {
      return new Scaling(scale, 0.0, nodata, false);
    }
    Double declared = asset.offset();
    double offset;
    if (declared != null) {
      // Some items copy ESA's -1000, which is added before scaling.
      offset = Math.abs(declared) >= 1 ? declared * scale : declared;
    } else if (baseline > 0 || !date().isBefore(OFFSET_BEGAN)) {
      offset = SENSOR.encoding().offset();
    } else {
      throw new IOException(
          "it gives neither its processing baseline nor an offset, which may be 0 or -0.1;"
              + " set stac.preset to generic, with input.scale and input.offset");
    }
    // The offset is in doubt if the item declares none, or if its flag says "not applied", since
    // many such items had it applied after all.
    boolean doubtful = offset != 0 && (!applied.isEmpty() || declared == null);
    return new Scaling(scale, offset, nodata, doubtful);
  }

  @Override
  public QualityBand mask(StacSettings settings) {
    return settings.quality(SENSOR);
  }

  /**
   * Prefers the date in the product's name, since providers' datetimes lie minutes apart, and at
   * times on either side of midnight.
   */
  @Override
  public LocalDate date() throws IOException {
    Instant sensed = product == null ? null : compact(product.group(1));
    return sensed == null ? item.date() : LocalDate.ofInstant(sensed, ZoneOffset.UTC);
  }

  @Override
  public long revision() {
    Instant generated = product == null ? null : compact(product.group(3));
    return Revisions.of(baseline, generated == null ? item.made() : generated.getEpochSecond());
  }

  private static @Nullable Instant compact(String time) {
    return StacItem.instant(time.replaceFirst("(....)(..)(..T..)(..)(..)", "$1-$2-$3:$4:$5"));
  }
}
