package io.landpulse.app.analysis.export;

import io.landpulse.model.engine.PixelReport;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.Grid;
import io.landpulse.schemas.GridPixel;
import java.time.LocalDate;
import java.util.List;

/** One detector's maps on one grid. */
final class Layer {
  private static final int THEMES = Theme.values().length;

  final Grid grid;
  private final Tiles tiles;
  private final int number;
  private final Coverage coverage = new Coverage();

  /** {@code number} tells this layer from the others in the same tiles. */
  Layer(Grid grid, Tiles tiles, int number) {
    this.grid = grid;
    this.tiles = tiles;
    this.number = number;
  }

  void add(GridPixel pixel, PixelReport report) {
    coverage.add(pixel.column(), pixel.row());
    set(Theme.STATE, pixel, Theme.code(report.state()));
    LocalDate start = report.historyStart();
    LocalDate end = report.historyEnd();
    if (start != null && end != null) {
      set(Theme.HISTORY_DAYS, pixel, (int) (end.toEpochDay() - start.toEpochDay()) + 1);
    }
    if (report.sigma() != null) {
      set(Theme.SIGMA, pixel, Theme.code(report.sigma()));
    }
  }

  /**
   * Takes a standing alert, after the reports. Whatever their order, a pixel shows its first
   * confirmed alert, or else its provisional one.
   */
  void add(GridPixel pixel, Alert alert) {
    if (get(Theme.STATE, pixel) == 0) {
      return;
    }
    int shown = get(Theme.BREAK_DATE, pixel);
    LocalDate confirmed = alert.confirmed();
    if (shown != 0 && (confirmed == null || Theme.code(confirmed) >= shown)) {
      return;
    }
    set(Theme.GFW, pixel, Theme.gfw(alert.firstSeen(), confirmed != null));
    if (confirmed != null) {
      set(Theme.BREAK_DATE, pixel, Theme.code(confirmed));
      set(Theme.MAGNITUDE, pixel, Theme.code(alert.magnitude()));
    }
  }

  List<Box> sheets() {
    return coverage.sheets();
  }

  /** A window's codes, row by row. */
  int[] read(Theme theme, int left, int top, int width, int height) {
    return tiles.read(raster(theme), left, top, width, height);
  }

  private int get(Theme theme, GridPixel pixel) {
    return tiles.get(raster(theme), pixel.column(), pixel.row());
  }

  private void set(Theme theme, GridPixel pixel, int code) {
    tiles.set(raster(theme), pixel.column(), pixel.row(), code);
  }

  @SuppressWarnings("EnumOrdinal") // The number never outlives the export.
  private int raster(Theme theme) {
    return number * THEMES + theme.ordinal();
  }
}
