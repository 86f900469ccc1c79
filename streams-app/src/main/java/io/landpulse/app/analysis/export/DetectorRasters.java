package io.landpulse.app.analysis.export;

import io.landpulse.app.web.format.AlertWords;
import io.landpulse.model.engine.PixelReport;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.Grid;
import io.landpulse.schemas.GridPixel;
import java.time.LocalDate;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** One detector's maps on one grid. */
final class DetectorRasters {
  // After a raster for each variable comes that of the gravest alerts, which only pictures show.
  private static final int GRAVEST = MapVariable.values().length;
  private static final int THEMES = GRAVEST + 1;

  final Grid grid;
  private final TiledRasters tiles;
  private final int number;
  private final GridCoverage coverage = new GridCoverage();
  private final List<String> bands;
  private final Set<String> happenings = new TreeSet<>();

  /** {@code number} tells this layer from the others in the same tiles. */
  DetectorRasters(Grid grid, List<String> bands, TiledRasters tiles, int number) {
    this.bands = bands;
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
    if (alert.kind() != null) {
      int raster = number * THEMES + GRAVEST;
      int gravest =
          Math.max(GravestAlert.code(alert), tiles.get(raster, pixel.column(), pixel.row()));
      tiles.set(raster, pixel.column(), pixel.row(), gravest);
    }
    if (alert.confirmed() != null && alert.kind() != Alert.Kind.DECLINE) {
      happenings.add(AlertWords.what(alert, bands));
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

  /** What the confirmed alerts say, declines apart, such as "cover lost" or "ndmi fell". */
  List<String> happenings() {
    return List.copyOf(happenings);
  }

  /** A window's codes of {@link GravestAlert}, row by row. */
  int[] readGravest(int left, int top, int width, int height) {
    return tiles.read(number * THEMES + GRAVEST, left, top, width, height);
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
