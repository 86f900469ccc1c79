package io.landpulse.app.scene;

import io.landpulse.model.engine.Monitor;
import io.landpulse.model.settings.Options;
import io.landpulse.schemas.BlockFormat;
import io.landpulse.schemas.Limits;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The settings of a monitor that only scenes use. The mask and the no-data values are shared with
 * tables.
 *
 * @param resolution in the units of the files' CRS; null for the coarsest band's
 * @param scale null unless the user set it, which then overrides catalogues and files
 * @param offset likewise
 * @param band what a stack holds; null to tell from the stack and the detectors
 */
public record SceneSettings(
    @Nullable Double resolution,
    int blockSize,
    @Nullable Double scale,
    @Nullable Double offset,
    @Nullable String band,
    @Nullable Cover landCover) {

  /** A land-cover raster, and the classes in it that are monitored. */
  public record Cover(URI file, List<Double> keep) {}

  /**
   * Reads the keys that scenes use. The caller finishes both sections.
   *
   * @param folder where relative paths start
   */
  public static SceneSettings read(
      Options section, Options input, Monitor monitor, double scale, double offset, Path folder) {
    Double resolution =
        section.optionalNumber(
            "resolution",
            1e-7,
            1e6,
            "The pixel size for scenes, in the units of their CRS. Unless set, that of the coarsest"
                + " band that the detectors use.");
    String band = input.optionalText("band", "The band that a stack of dates holds.");
    if (band != null && (band.isBlank() || band.length() > Limits.NAME_LENGTH)) {
      throw input.refuse("band", "a band's name has 1 to " + Limits.NAME_LENGTH + " characters");
    }
    return new SceneSettings(
        resolution,
        blockSize(section, monitor),
        input.has("scale") ? scale : null,
        input.has("offset") ? offset : null,
        band == null ? null : band.strip().toLowerCase(Locale.ROOT),
        landCover(input, folder));
  }

  private static int blockSize(Options section, Monitor monitor) {
    int size =
        section.integer(
            "blockSize",
            64,
            2,
            Limits.BLOCK_SIZE,
            "Pixels along the side of a block of a scene. State is kept by block, so a change"
                + " starts every pixel afresh.");
    int bands = Math.min(Limits.BANDS, monitor.wantedBands().size());
    int fitting = size;
    while (BlockFormat.mostBytes(fitting, bands) > Limits.BLOCK_BYTES) {
      fitting--;
    }
    if (fitting < size) {
      throw section.refuse(
          "blockSize",
          "a block of %d x %d pixels with %d bands could exceed a record's %d bytes; use at most %d"
              .formatted(size, size, bands, Limits.BLOCK_BYTES, fitting));
    }
    return size;
  }

  private static @Nullable Cover landCover(Options input, Path folder) {
    Options cover = input.section("landCover", "Leaves out the pixels of scenes by land cover.");
    String file = cover.optionalText("file", "A raster's URL, or its path from the settings file.");
    List<Double> keep = cover.numbers("keep", List.of(), "The classes that are monitored.");
    cover.finish();
    if (!input.has("landCover")) {
      return null;
    }
    if (file == null || file.isBlank() || keep.isEmpty()) {
      throw input.refuse(
          "landCover", "needs a raster and its classes, as in {file: forest.tif, keep: [1]}");
    }
    try {
      return new Cover(Locations.resolve(folder, file.strip()), keep);
    } catch (IllegalArgumentException e) {
      throw cover.refuse("file", "'" + file + "' " + e.getMessage());
    }
  }
}
