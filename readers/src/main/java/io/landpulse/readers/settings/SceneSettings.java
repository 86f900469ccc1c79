package io.landpulse.readers.settings;

import io.landpulse.model.engine.Monitor;
import io.landpulse.model.engine.NamedDetector;
import io.landpulse.model.series.Bands;
import io.landpulse.model.settings.Options;
import io.landpulse.readers.fetch.FileLocations;
import io.landpulse.schemas.BlockFormat;
import io.landpulse.schemas.Grid;
import io.landpulse.schemas.Limits;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The settings of a monitor that only scenes use. The mask and the no-data values are shared with
 * tables.
 *
 * @param resolution in the units of the files' CRS; null for the coarsest band's
 * @param detectors those that scenes are read for
 * @param kept the further bands of {@code keepBands}
 * @param scale null unless the user set it, which then overrides catalogues and files
 * @param offset likewise
 * @param band what a stack holds; null to tell from the stack and the detectors
 * @param keptGrids grids of earlier scenes, which later ones must land on whichever bands are read
 */
public record SceneSettings(
    @Nullable Double resolution,
    int blockSize,
    List<NamedDetector> detectors,
    List<String> kept,
    @Nullable Double scale,
    @Nullable Double offset,
    @Nullable String band,
    @Nullable LandCoverSettings landCover,
    List<Grid> keptGrids) {

  public static final int USUAL_BLOCK_SIZE = 64;

  /** A land-cover raster, and the classes in it that are monitored. */
  public record LandCoverSettings(URI file, List<Double> keep) {}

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
                + " band that is read. Fixed once the service has had scenes.");
    List<String> kept =
        Bands.read(
            section,
            "keepBands",
            List.of(),
            "Further bands to read from scenes and keep in the log, for a detector added later.");
    List<String> bands =
        withKept(monitor.detectors(), kept, detector -> detector.bandsAmong(any -> true));
    String band = input.optionalText("band", "The band that a stack of dates holds.");
    if (band != null && (band.isBlank() || band.length() > Limits.NAME_LENGTH)) {
      throw input.refuse("band", "a band's name has 1 to " + Limits.NAME_LENGTH + " characters");
    }
    return new SceneSettings(
        resolution,
        blockSize(section, withSources(bands).size()),
        monitor.detectors(),
        kept,
        input.has("scale") ? scale : null,
        input.has("offset") ? offset : null,
        band == null ? null : band.strip().toLowerCase(Locale.ROOT),
        landCover(input, folder),
        List.of());
  }

  /** These settings, widened to the bands that another monitor's detectors watch. */
  public SceneSettings alsoFor(Monitor monitor) {
    List<NamedDetector> all = new ArrayList<>(monitor.detectors());
    all.addAll(detectors);
    return new SceneSettings(
        resolution, blockSize, List.copyOf(all), kept, scale, offset, band, landCover, keptGrids);
  }

  /** These settings, held to the grids that the monitor already has. */
  public SceneSettings keeping(List<Grid> grids) {
    return new SceneSettings(
        resolution, blockSize, detectors, kept, scale, offset, band, landCover, List.copyOf(grids));
  }

  /**
   * The grid for a scene whose files suggest one. That is the kept grid of the same CRS with the
   * nearest pixel size, unless the scene already lies on a kept grid or its CRS has none.
   */
  public Grid gridFor(Grid suggested) {
    if (keptGrids.contains(suggested)) {
      return suggested;
    }
    return keptGrids.stream()
        .filter(grid -> grid.crs().equals(suggested.crs()))
        .min(
            Comparator.comparingDouble(
                    (Grid grid) -> Math.abs(Math.log(grid.pixelWidth() / suggested.pixelWidth())))
                .thenComparing(Grid::toString))
        .orElse(suggested);
  }

  /** Every band that a scene may be read for. */
  public List<String> bands() {
    return withKept(detectors, kept, NamedDetector::bands);
  }

  /** What one scene is read for, given which bands it can supply or compute. */
  public List<String> bandsAmong(Predicate<String> available) {
    return withKept(detectors, kept, detector -> detector.bandsAmong(available));
  }

  private static List<String> withKept(
      List<NamedDetector> detectors,
      List<String> kept,
      Function<NamedDetector, List<String>> bands) {
    return Stream.concat(detectors.stream().map(bands).flatMap(List::stream), kept.stream())
        .distinct()
        .toList();
  }

  /** The bands that are read, and those that their indices are computed from, sorted. */
  public Set<String> bandsAndSources() {
    return withSources(bands());
  }

  /**
   * The bands and sources that are read from a scene that has every band. They decide the default
   * resolution.
   */
  public Set<String> preferredBandsAndSources() {
    return withSources(bandsAmong(any -> true));
  }

  /** The resolution as a grid has it, after rounding; null if it is not set. */
  public @Nullable Double pixelSize() {
    return resolution == null ? null : PixelSizes.round(resolution);
  }

  /** Whether a grid has the resolution, if one is set. */
  public boolean allows(Grid grid) {
    Double size = pixelSize();
    return size == null
        || (size == PixelSizes.round(grid.pixelWidth())
            && size == PixelSizes.round(grid.pixelHeight()));
  }

  private static Set<String> withSources(Collection<String> bands) {
    Set<String> all = new TreeSet<>(bands);
    bands.forEach(band -> all.addAll(Bands.sources(band)));
    return all;
  }

  private static int blockSize(Options section, int read) {
    int size =
        section.integer(
            "blockSize",
            USUAL_BLOCK_SIZE,
            2,
            Limits.BLOCK_SIZE,
            "Pixels along the side of a block of a scene. Fixed once the service has had scenes.");
    int bands = Math.min(Limits.BANDS, read);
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

  private static @Nullable LandCoverSettings landCover(Options input, Path folder) {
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
      return new LandCoverSettings(FileLocations.resolve(folder, file.strip()), keep);
    } catch (IllegalArgumentException e) {
      throw cover.refuse("file", "'" + file + "' " + e.getMessage());
    }
  }
}
