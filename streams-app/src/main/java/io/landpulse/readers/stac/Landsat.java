package io.landpulse.readers.stac;

import java.io.IOException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Landsat Collection 2 Level-2, from the USGS, Earth Search and Planetary Computer. */
final class Landsat implements Preset {
  static final String NAME = "landsat";

  // Acquisition and processing dates. Copies drop the second from the id, but not from the hrefs.
  private static final Pattern PRODUCT =
      Pattern.compile("L[COTEM]\\d\\d_L2S[PR]_\\d{6}_(\\d{8})_(\\d{8})_02_");
  private static final Pattern MISSION = Pattern.compile("landsat|\\bl[cotem]\\d\\d_");
  private static final Pattern LEVEL = Pattern.compile("l2s[pr]|c2.?l2");
  private static final Pattern REFLECTANCE =
      Pattern.compile("(?i)coastal|blue|green|red|nir08|swir16|swir22|SR_B\\d");
  private static final double SCALE = 0.0000275;
  private static final double OFFSET = -0.2;
  // Fill, dilated cloud, cirrus, cloud, shadow and snow. The "clear" bit would pass shadow.
  static final Mask QA_PIXEL = new Mask(List.of("qa_pixel"), List.of(), 0x3F);
  private static final Map<String, List<String>> KEYS =
      Map.of(
          "blue", List.of("blue"),
          "green", List.of("green"),
          "red", List.of("red"),
          "nir", List.of("nir08"),
          "swir1", List.of("swir16"),
          "swir2", List.of("swir22"));

  private final Item item;
  private final @Nullable Matcher product;

  Landsat(Item item) {
    this.item = item;
    product = item.find(PRODUCT);
  }

  static boolean matches(Item item) {
    return item.mentions(MISSION) && item.mentions(LEVEL);
  }

  @Override
  public List<String> keys(String band) {
    return KEYS.getOrDefault(band, List.of(band));
  }

  @Override
  public Numbers numbers(String band, ItemAsset asset) throws IOException {
    if (!KEYS.containsKey(band) && !REFLECTANCE.matcher(asset.key()).matches()) {
      return Numbers.declared(asset);
    }
    List<Double> nodata = asset.nodata().isEmpty() ? List.of(0.0) : asset.nodata();
    Double scale = asset.scale();
    Double offset = asset.offset();
    // A copy with a scale of its own has been converted, so the USGS's offset does not go with it.
    double usual = scale == null || Math.abs(scale - SCALE) < 1e-9 ? OFFSET : 0;
    return new Numbers(
        scale == null ? SCALE : scale, offset == null ? usual : offset, nodata, false);
  }

  @Override
  public Mask mask(StacSettings settings) {
    return QA_PIXEL;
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
        : Item.instant(product.group(group).replaceFirst("(....)(..)(..)", "$1-$2-$3"));
  }
}
