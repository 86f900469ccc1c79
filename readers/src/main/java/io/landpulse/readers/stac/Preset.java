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
interface Preset {
  /** How a band's stored numbers become physical values. Null leaves it to the file. */
  record Numbers(
      @Nullable Double scale, @Nullable Double offset, List<Double> nodata, boolean doubtful) {

    static Numbers declared(ItemAsset asset) throws IOException {
      return new Numbers(asset.scale(), asset.offset(), asset.nodata(), false);
    }
  }

  /** The preset that the settings name, or else the first that recognises the item. */
  static Preset of(Item item, StacSettings settings) {
    if (applies(SensorProduct.SENTINEL_2, Sentinel2::matches, item, settings)) {
      return new Sentinel2(item);
    }
    if (applies(SensorProduct.LANDSAT, Landsat::matches, item, settings)) {
      return new Landsat(item);
    }
    if (applies(SensorProduct.MODIS_INDICES, Modis::matches, item, settings)) {
      return new Modis(item);
    }
    return new Generic(item);
  }

  private static boolean applies(
      SensorProduct product, Predicate<Item> recognises, Item item, StacSettings settings) {
    return settings.preset().equals(StacSettings.AUTO)
        ? recognises.test(item)
        : settings.preset().equals(product.family());
  }

  /** The keys under which providers keep a band, best first. */
  List<String> keys(String band);

  Numbers numbers(String band, ItemAsset asset) throws IOException;

  /** Null if the product has none that we know. */
  @Nullable QualityBand mask(StacSettings settings);

  /** The same for every provider's copy of a pass. */
  LocalDate date() throws IOException;

  /** Higher for a later processing of the pass. */
  long revision();
}
