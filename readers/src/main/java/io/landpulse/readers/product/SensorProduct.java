package io.landpulse.readers.product;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The products that landpulse knows, with what holds for each wherever its data comes from. */
@SuppressWarnings("ImmutableEnumChecker") // The lists and maps are unmodifiable.
public enum SensorProduct {
  /** Sentinel-2 Level-2A. The offset holds from processing baseline 04.00. */
  SENTINEL_2(
      "sentinel-2",
      new Encoding(0.0001, -0.1, 0),
      // The classes are vegetation, and the bare soil that a clearing leaves.
      QualityBand.ofClasses(List.of("scl", "SCL_20m"), 4, 5),
      Map.of(
          "blue", List.of("blue", "B02", "B02_10m", "B02_20m"),
          "green", List.of("green", "B03", "B03_10m", "B03_20m"),
          "red", List.of("red", "B04", "B04_10m", "B04_20m"),
          "rededge1", List.of("rededge1", "B05", "B05_20m"),
          "rededge2", List.of("rededge2", "B06", "B06_20m"),
          "rededge3", List.of("rededge3", "B07", "B07_20m"),
          "nir", List.of("nir", "B08", "B08_10m"),
          "nir08", List.of("nir08", "B8A", "B8A_20m"),
          "swir1", List.of("swir16", "B11", "B11_20m"),
          "swir2", List.of("swir22", "B12", "B12_20m"))),

  /** Landsat Collection 2 Level-2. */
  LANDSAT(
      "landsat",
      new Encoding(0.0000275, -0.2, 0),
      // The flags are fill, dilated cloud, cirrus, cloud, shadow and snow. The "clear" flag is not
      // used, since it would let shadow pass.
      QualityBand.ofFlags(List.of("qa_pixel"), 0, 1, 2, 3, 4, 5),
      Map.of(
          "blue", List.of("blue"),
          "green", List.of("green"),
          "red", List.of("red"),
          "nir", List.of("nir08"),
          "swir1", List.of("swir16"),
          "swir2", List.of("swir22"))),

  /** MODIS's 16-day vegetation indices: 13Q1, 13A1 and 13A2. The fill is that of the indices. */
  MODIS_INDICES(
      "modis",
      new Encoding(0.0001, 0, -3000),
      // The ranks are good and marginal.
      QualityBand.ofClasses(modisLayerNames("pixel_reliability"), 0, 1),
      Map.of(
          "ndvi", modisLayerNames("NDVI"),
          "evi", modisLayerNames("EVI"),
          "blue", modisLayerNames("blue_reflectance"),
          "red", modisLayerNames("red_reflectance"),
          "nir", modisLayerNames("NIR_reflectance"),
          "swir2", modisLayerNames("MIR_reflectance"))),

  /** MODIS's 8-day surface reflectance: 09Q1 and 09A1. */
  MODIS_REFLECTANCE(
      "modis",
      new Encoding(0.0001, 0, -28_672),
      // The flags are the cloud state (two bits), shadow, the internal cloud test and snow.
      QualityBand.ofFlags(List.of("sur_refl_state_500m", "sur_refl_state_250m"), 0, 1, 2, 10, 12),
      Map.of(
          "red", List.of("sur_refl_b01"),
          "nir", List.of("sur_refl_b02"),
          "blue", List.of("sur_refl_b03"),
          "green", List.of("sur_refl_b04"),
          "swir1", List.of("sur_refl_b06"),
          "swir2", List.of("sur_refl_b07")));

  /** A physical value is the stored number times the scale, plus the offset. Fill means no data. */
  public record Encoding(double scale, double offset, double fill) {}

  private final String family;
  private final Encoding encoding;
  private final QualityBand quality;
  private final Map<String, List<String>> bandNames;

  SensorProduct(
      String family, Encoding encoding, QualityBand quality, Map<String, List<String>> bandNames) {
    this.family = family;
    this.encoding = encoding;
    this.quality = quality;
    this.bandNames = bandNames;
  }

  /** The names by which settings choose a product. */
  public static List<String> families() {
    return Arrays.stream(values()).map(SensorProduct::family).distinct().toList();
  }

  /** The products whose quality band masks any input that has a band of its name, best first. */
  public static List<SensorProduct> knownByQualityBand() {
    return List.of(SENTINEL_2, LANDSAT);
  }

  /** What providers call a layer of MODIS's vegetation indices, at each resolution. */
  public static List<String> modisLayerNames(String layer) {
    return Stream.of("250m_16_days_", "500m_16_days_", "1_km_16_days_", "")
        .map(prefix -> prefix + layer)
        .toList();
  }

  /** The product's name in settings. Products of one sensor may share it. */
  public String family() {
    return family;
  }

  public Encoding encoding() {
    return encoding;
  }

  public QualityBand quality() {
    return quality;
  }

  /** Whether the product has a band that landpulse calls by this name. */
  public boolean hasBand(String band) {
    return bandNames.containsKey(band);
  }

  /** What providers call one of our bands, best first. An unknown band keeps its own name. */
  public List<String> providerNames(String band) {
    return bandNames.getOrDefault(band, List.of(band));
  }
}
