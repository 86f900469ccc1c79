package io.landpulse.readers.settings;

import io.landpulse.model.settings.Options;
import io.landpulse.readers.fetch.Hrefs;
import io.landpulse.readers.product.QualityBand;
import io.landpulse.readers.product.SensorProduct;
import java.net.URI;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A monitor's {@code stac} section: what to do where an item's own word is not enough.
 *
 * @param assets the item's asset for each of our lower-case band names, and for {@code quality}
 * @param tokenUrl null to sign nothing
 */
public record StacSettings(
    String preset,
    Map<String, String> assets,
    List<Integer> scl,
    List<Integer> reliability,
    @Nullable URI tokenUrl,
    @Nullable URI s3Endpoint) {

  public static final String AUTO = "auto";
  public static final String GENERIC = "generic";
  public static final String NONE = "none";
  public static final String QUALITY = "quality";
  private static final String TOKENS = "https://planetarycomputer.microsoft.com/api/sas/v1/token";

  public static StacSettings read(Options monitor) {
    Options stac = monitor.section("stac", "How STAC items are read.");
    String preset =
        stac.choice(
            "preset",
            AUTO,
            presets(),
            "The product that items hold; auto tells it from each item.");
    Map<String, String> assets = new TreeMap<>();
    stac.textMap("assets", "The asset for a band, as in {nir: B8A}, or for the mask, as quality.")
        .forEach((band, asset) -> assets.put(band.strip().toLowerCase(Locale.ROOT), asset.strip()));
    List<Integer> scl =
        classes(stac, "scl", SensorProduct.SENTINEL_2, 11, "Sentinel-2's scene classes to keep.");
    List<Integer> reliability =
        classes(
            stac,
            "reliability",
            SensorProduct.MODIS_INDICES,
            3,
            "MODIS's reliability ranks to keep.");
    String tokens =
        stac.text("tokenUrl", TOKENS, "Gives tokens for assets on Azure; none to sign nothing.");
    String s3 = stac.optionalText("s3Endpoint", "The server for s3:// assets, if it is not AWS.");
    stac.finish();
    return new StacSettings(
        preset,
        Collections.unmodifiableMap(assets),
        scl,
        reliability,
        tokens.equals(NONE) ? null : server(stac, "tokenUrl", tokens),
        s3 == null ? null : server(stac, "s3Endpoint", s3));
  }

  /** A product's quality band, with the classes that these settings keep. */
  public QualityBand quality(SensorProduct product) {
    return switch (product) {
      case SENTINEL_2 -> product.quality().keeping(scl);
      case MODIS_INDICES -> product.quality().keeping(reliability);
      default -> product.quality();
    };
  }

  private static List<String> presets() {
    List<String> names = new ArrayList<>(List.of(AUTO));
    names.addAll(SensorProduct.families());
    names.add(GENERIC);
    return names;
  }

  private static List<Integer> classes(
      Options stac, String key, SensorProduct product, int last, String help) {
    List<Double> fallback = product.quality().keep().stream().map(Integer::doubleValue).toList();
    List<Double> values = stac.numbers(key, fallback, help);
    if (values.isEmpty() || values.stream().anyMatch(v -> v < 0 || v > last || v != Math.rint(v))) {
      throw stac.refuse(key, "needs one or more whole numbers from 0 to " + last);
    }
    return values.stream().map(Double::intValue).distinct().sorted().toList();
  }

  private static URI server(Options stac, String key, String text) {
    URI url = Hrefs.web(text.strip().replaceFirst("/$", ""));
    if (url == null || url.getRawQuery() != null || url.getRawFragment() != null) {
      throw stac.refuse(key, "'" + text + "' is not an http or https URL with no query");
    }
    return url;
  }
}
