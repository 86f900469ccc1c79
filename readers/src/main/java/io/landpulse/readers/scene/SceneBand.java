package io.landpulse.readers.scene;

import io.landpulse.model.series.Bands;
import io.landpulse.readers.fetch.FileLocations;
import io.landpulse.readers.raster.Raster;
import io.landpulse.readers.settings.ReaderSettings;
import io.landpulse.schemas.Grid;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One band of an open scene, with how its numbers become physical values.
 *
 * @param shifted whether it is a reflectance with a negative offset, which may be wrong; its
 *     negative values are then missing
 */
record SceneBand(
    String name,
    Resampler file,
    double scale,
    double offset,
    List<Double> nodata,
    boolean shifted) {

  /** Takes the scale and offset from the settings, else from the scene, else from the file. */
  static SceneBand of(
      String name, Scene.Asset asset, Raster raster, Grid grid, ReaderSettings settings)
      throws IOException {
    Raster.Band own = raster.info().bands().get(asset.index());
    double scale = first(1, settings.scenes().scale(), asset.scale(), own.scale());
    double offset = first(0, settings.scenes().offset(), asset.offset(), own.offset());
    if (scale == 0 || !Double.isFinite(scale) || !Double.isFinite(offset)) {
      throw new IOException(
          "%s has the scale %s and the offset %s; set input.scale and input.offset"
              .formatted(FileLocations.fileName(asset.location()), scale, offset));
    }
    List<Double> users = settings.table().nodata();
    List<Double> nodata = new ArrayList<>(users.isEmpty() ? asset.nodata() : users);
    // A fill value that got through would look like a disturbance.
    Double fill = raster.info().nodata();
    if (fill != null) {
      nodata.add(fill);
    }
    boolean reflectance = Bands.KNOWN.contains(name) && !Bands.isIndex(name);
    Resampler file = new Resampler(raster, asset.index(), grid);
    return new SceneBand(name, file, scale, offset, nodata, reflectance && offset < 0);
  }

  SceneBand withoutOffset() {
    return shifted ? new SceneBand(name, file, scale, 0, nodata, true) : this;
  }

  private static double first(double fallback, @Nullable Double... choices) {
    return Stream.of(choices).filter(Objects::nonNull).findFirst().orElse(fallback);
  }
}
