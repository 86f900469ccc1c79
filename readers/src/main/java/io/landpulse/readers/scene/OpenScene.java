package io.landpulse.readers.scene;

import io.landpulse.readers.fetch.FileLocations;
import io.landpulse.readers.raster.Raster;
import io.landpulse.readers.settings.ReaderSettings;
import io.landpulse.readers.table.TableSettings.Mask;
import io.landpulse.schemas.Grid;
import io.landpulse.spatial.geo.Crs;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A scene's files, open and placed on one grid. */
final class OpenScene {
  /** Pixels along the side of a window. The heap holds one window of each band. */
  private static final int WINDOW = 1024;

  private static final int MANY_BANDS = 8;
  private static final double MOST_COARSENING = 256;
  private static final double MOST_REFINING = 32;
  private static final double MOST_DEGREES = 5;

  final Grid grid;
  final List<SceneBand> bands = new ArrayList<>();

  /** The pixels whose centres lie in every band. */
  final PixelWindow extent;

  private final Map<URI, Raster> rasters;
  private final SelectedBands.@Nullable MaskAsset mask;
  private final Raster.Info finest;
  private final int blockSize;

  OpenScene(Scene scene, SelectedBands selected, ReaderSettings settings, OpenRasters files)
      throws IOException {
    mask = selected.mask();
    blockSize = settings.scenes().blockSize();
    List<Scene.Asset> assets = new ArrayList<>(selected.bands().values());
    Stream.ofNullable(mask).forEach(quality -> assets.add(quality.asset()));
    rasters = files.openOnly(assets.stream().map(Scene.Asset::location).toList());
    String crs = checkedCrs(assets, scene.crs());
    List<Raster.Info> bySize =
        selected.bands().values().stream()
            .map(asset -> raster(asset).info())
            .sorted(Comparator.comparingDouble(Raster.Info::pixelWidth))
            .toList();
    finest = bySize.get(0);
    try {
      Raster.Info coarsest = bySize.get(bySize.size() - 1);
      grid =
          settings.scenes().gridFor(GridFinder.of(crs, coarsest, settings.scenes().resolution()));
      for (Scene.Asset asset : assets) {
        checkResolution(asset);
      }
      for (Map.Entry<String, Scene.Asset> band : selected.bands().entrySet()) {
        Scene.Asset asset = band.getValue();
        bands.add(SceneBand.of(band.getKey(), asset, raster(asset), grid, settings));
      }
      extent =
          bands.stream().map(b -> b.file().extent()).reduce(PixelWindow::intersect).orElseThrow();
      checkOverlap();
    } catch (IllegalArgumentException e) {
      throw new IOException("its files cannot be placed on a grid: " + e.getMessage(), e);
    }
  }

  private Raster raster(Scene.Asset asset) {
    return Objects.requireNonNull(rasters.get(asset.location()));
  }

  private String checkedCrs(List<Scene.Asset> assets, @Nullable String told) throws IOException {
    String found = null;
    for (Scene.Asset asset : assets) {
      Raster.Info file = raster(asset).info();
      String name = FileLocations.fileName(asset.location());
      if (asset.index() < 0 || asset.index() >= file.bands().size()) {
        throw new IOException(
            "%s has no band %d, only %d".formatted(name, asset.index() + 1, file.bands().size()));
      }
      if (found != null && file.crs() != null && !found.equals(file.crs())) {
        throw new IOException(
            "%s is in %s, and another of its files in %s; bring them to one CRS with gdalwarp"
                .formatted(name, file.crs(), found));
      }
      found = found == null ? file.crs() : found;
    }
    String crs = found == null ? told : found;
    if (crs == null || Crs.find(crs) == null) {
      throw new IOException(
          "%s names no CRS that landpulse knows%s; set one with gdal_edit.py -a_srs EPSG:CODE, or reproject it with gdalwarp"
              .formatted(
                  FileLocations.fileName(assets.get(0).location()),
                  crs == null ? "" : " (" + crs + ")"));
    }
    return crs;
  }

  /**
   * Refuses a file whose pixel size is far from the grid's, as happens when metres are given for
   * degrees, or the reverse.
   */
  private void checkResolution(Scene.Asset asset) throws IOException {
    Raster.Info file = raster(asset).info();
    boolean degrees = Objects.requireNonNull(Crs.find(grid.crs())).isGeographic();
    double coarsening =
        Math.max(grid.pixelWidth() / file.pixelWidth(), grid.pixelHeight() / file.pixelHeight());
    if (coarsening > MOST_COARSENING
        || finest.pixelWidth() / grid.pixelWidth() > MOST_REFINING
        || (degrees && coarsening > 2 && grid.pixelWidth() > MOST_DEGREES)) {
      throw new IOException(
          "%s has pixels of %s %s, too far from the monitor's %s; resolution is in the same unit"
              .formatted(
                  FileLocations.fileName(asset.location()),
                  (float) file.pixelWidth(),
                  degrees ? "degrees" : "units of " + grid.crs(),
                  (float) grid.pixelWidth()));
    }
  }

  private void checkOverlap() throws IOException {
    if (extent.isEmpty()) {
      throw new IOException(
          bands.size() > 1 && bands.stream().noneMatch(band -> band.file().extent().isEmpty())
              ? "its bands do not overlap"
              : "it holds the centre of no pixel; set a finer resolution");
    }
    if (mask != null && resampler(mask).extent().intersect(extent).isEmpty()) {
      throw new IOException(
          "its mask, %s, lies elsewhere than its bands"
              .formatted(FileLocations.fileName(mask.asset().location())));
    }
  }

  /** Refuses a part of the scene that has too many pixels, on the grid or in any file. */
  void checkSize(PixelWindow part) throws IOException {
    for (Map.Entry<URI, Raster> file : rasters.entrySet()) {
      SceneLimits.check(FileLocations.fileName(file.getKey()), file.getValue().info(), grid, part);
    }
  }

  private Resampler resampler(SelectedBands.MaskAsset quality) {
    return new Resampler(raster(quality.asset()), quality.asset().index(), grid);
  }

  List<URI> filesWithOver(int bandCount) {
    return rasters.entrySet().stream()
        .filter(file -> file.getValue().info().bands().size() > bandCount)
        .map(Map.Entry::getKey)
        .toList();
  }

  /** The pixels of a window that the mask lets through. */
  BitSet good(PixelWindow window) throws IOException {
    if (mask == null) {
      BitSet all = new BitSet();
      all.set(0, window.pixels());
      return all;
    }
    Mask rule = mask.rule();
    List<Double> fills = new ArrayList<>(mask.asset().nodata());
    Stream.ofNullable(raster(mask.asset()).info().nodata()).forEach(fills::add);
    // Cloud masks often declare their "clear" value as no-data. So no-data is ignored where it is
    // 0, or where the rule lists the values to keep.
    fills.removeIf(fill -> fill == 0 || !rule.keep().isEmpty());
    return resampler(mask).good(window, value -> rule.passes(value) && !fills.contains(value));
  }

  /** Cuts a part of the scene along block borders, row by row from the top left. */
  List<PixelWindow> windows(PixelWindow part) {
    double coarsening = Math.max(1, grid.pixelWidth() / finest.pixelWidth() / 2);
    double side = (bands.size() > MANY_BANDS ? WINDOW / 2 : WINDOW) / coarsening;
    int blocks = Math.max(1, (int) side / blockSize);
    // A file in strips is decoded over its whole width, so its windows are wide and low.
    int across = finest.tileWidth() >= finest.width() ? blocks * blocks : blocks;
    across = Math.min(across, part.width() / blockSize + 2);
    int width = across * blockSize;
    int height = Math.max(1, Math.min(4 * blocks, blocks * blocks / across)) * blockSize;
    int left = Math.floorDiv(part.column(), blockSize) * blockSize;
    int top = Math.floorDiv(part.row(), blockSize) * blockSize;
    List<PixelWindow> windows = new ArrayList<>();
    for (int row = top; row < part.endRow() && !part.isEmpty(); row += height) {
      for (int column = left; column < part.endColumn(); column += width) {
        windows.add(new PixelWindow(column, row, width, height).intersect(part));
      }
    }
    return windows;
  }
}
