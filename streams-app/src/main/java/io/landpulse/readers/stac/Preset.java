package io.landpulse.readers.stac;

import java.io.IOException;
import java.time.LocalDate;
import java.util.List;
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

  /** The asset that marks clouds, under each name that providers give it, and how to read it. */
  record Mask(List<String> keys, List<Integer> keep, int rejectBits) {}

  static Preset of(Item item, StacSettings settings) {
    String name = settings.preset();
    if (name.equals(StacSettings.AUTO)) {
      name =
          Sentinel2.matches(item)
              ? Sentinel2.NAME
              : Landsat.matches(item) ? Landsat.NAME : Modis.matches(item) ? Modis.NAME : "";
    }
    return switch (name) {
      case Sentinel2.NAME -> new Sentinel2(item);
      case Landsat.NAME -> new Landsat(item);
      case Modis.NAME -> new Modis(item);
      default -> new Generic(item);
    };
  }

  /** The keys under which providers keep a band, best first. */
  List<String> keys(String band);

  Numbers numbers(String band, ItemAsset asset) throws IOException;

  /** Null if the product has none that we know. */
  @Nullable Mask mask(StacSettings settings);

  /** The same for every provider's copy of a pass. */
  LocalDate date() throws IOException;

  /** Higher for a later processing of the pass. */
  long revision();
}
