package io.landpulse.app.analysis.export;

import io.landpulse.model.engine.PixelReport;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.Grid;
import io.landpulse.schemas.GridPixel;
import java.time.LocalDate;
import java.util.List;

/** One detector's maps on one grid. */
final class DetectorRasters {
  private static final int THEMES = MapVariable.values().length;

  final Grid grid;
  private final TiledRasters tiles;
  private final int number;
  private final GridCoverage coverage = new GridCoverage();

  /** {@code number} tells this layer from the others in the same tiles. */
  DetectorRasters(Grid grid, TiledRasters tiles, int number) {
    this.grid = grid;
    this.tiles = tiles;
    this.number = number;
  }

  void add(GridPixel pixel, PixelReport report) {
    coverage.add(pixel.column(), pixel.row());
    set(MapVariable.STATE, pixel, MapVariable.code(report.state()));
    LocalDate start = report.historyStart();
    LocalDate end = report.historyEnd();
    if (start != null && end != null) {
      set(MapVariable.HISTORY_DAYS, pixel, (int) (end.toEpochDay() - start.toEpochDay()) + 1);
    }
    if (report.sigma() != null) {
      set(MapVariable.SIGMA, pixel, MapVariable.code(report.sigma()));
    }
  }

  /**
   * Takes a standing alert, after the reports. Whatever their order, a pixel shows its first
   * confirmed alert, or else its provisional one.
   */
  void add(GridPixel pixel, Alert alert) {
    if (get(MapVariable.STATE, pixel) == 0) {
      return;
    }
    int shown = get(MapVariable.BREAK_DATE, pixel);
    LocalDate confirmed = alert.confirmed();
    if (shown != 0 && (confirmed == null || MapVariable.code(confirmed) >= shown)) {
      return;
    }
    set(MapVariable.GFW, pixel, MapVariable.gfw(alert.firstSeen(), confirmed != null));
    if (confirmed != null) {
      set(MapVariable.BREAK_DATE, pixel, MapVariable.code(confirmed));
      set(MapVariable.MAGNITUDE, pixel, MapVariable.code(alert.magnitude()));
    }
  }

  List<PixelBox> sheets() {
    return coverage.sheets();
  }

  /** A window's codes, row by row. */
  int[] read(MapVariable theme, int left, int top, int width, int height) {
    return tiles.read(raster(theme), left, top, width, height);
  }

  private int get(MapVariable theme, GridPixel pixel) {
    return tiles.get(raster(theme), pixel.column(), pixel.row());
  }

  private void set(MapVariable theme, GridPixel pixel, int code) {
    tiles.set(raster(theme), pixel.column(), pixel.row(), code);
  }

  @SuppressWarnings("EnumOrdinal") // The number never outlives the export.
  private int raster(MapVariable theme) {
    return number * THEMES + theme.ordinal();
  }
}
