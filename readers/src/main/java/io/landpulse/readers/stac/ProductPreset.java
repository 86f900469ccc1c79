package io.landpulse.readers.stac;

import io.landpulse.readers.product.QualityBand;
import io.landpulse.readers.product.SensorProduct;
import io.landpulse.readers.settings.StacSettings;
import java.io.IOException;
import java.time.LocalDate;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What we know about one product, applied to one item. */
interface ProductPreset {
  /** How a band's stored numbers become physical values. Null leaves it to the file. */
  record Scaling(
      @Nullable Double scale, @Nullable Double offset, List<Double> nodata, boolean doubtful) {

    static Scaling declared(ItemAsset asset) throws IOException {
      return new Scaling(asset.scale(), asset.offset(), asset.nodata(), false);
    }
  }

  /** The preset that the settings name, or else the first that recognises the item. */
  static ProductPreset of(StacItem item, StacSettings settings) {
    if (applies(SensorProduct.SENTINEL_2, Sentinel2Preset::matches, item, settings)) {
      return new Sentinel2Preset(item);
    }
    if (applies(SensorProduct.LANDSAT, LandsatPreset::matches, item, settings)) {
      return new LandsatPreset(item);
    }
    if (applies(SensorProduct.MODIS_INDICES, ModisPreset::matches, item, settings)) {
      return new ModisPreset(item);
    }
    return new GenericPreset(item);
  }

  private static boolean applies(
      SensorProduct product, Predicate<StacItem> recognises, StacItem item, StacSettings settings) {
    return settings.preset().equals(StacSettings.AUTO)
        ? recognises.test(item)
        : settings.preset().equals(product.family());
  }

  /** The asset keys under which providers keep a band, best first. */
  List<String> keys(String band);

  Scaling scaling(String band, ItemAsset asset) throws IOException;

  /** The band that masks clouds, or null if the product has none that we know. */
  @Nullable QualityBand mask(StacSettings settings);

  /** The date of the pass, which is the same in every provider's copy of it. */
  LocalDate date() throws IOException;

  /** A number that is higher for a later processing of the same pass. */
  long revision();
}
