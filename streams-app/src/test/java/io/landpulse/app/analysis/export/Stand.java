package io.landpulse.app.analysis.export;

import io.landpulse.app.cli.settings.MonitorSettings;
import io.landpulse.app.cli.settings.Settings;
import io.landpulse.model.engine.CellKey;
import io.landpulse.model.engine.PixelReport;
import io.landpulse.model.engine.PixelState;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.BlockKey;
import io.landpulse.schemas.Grid;
import io.landpulse.schemas.GridPixel;
import io.landpulse.spatial.geo.Crs;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;

/** An export fed with made-up results, pixel by pixel, counted from a corner. */
final class Stand {
  static final Grid UTM = new Grid("EPSG:32631", 20, 20, 0, 0);
  static final MonitorSettings SETTINGS =
      Settings.parse("monitors: {forest: {detectors: {d: {method: bfast, band: ndvi}}}}", "test")
          .select(null);

  final Export export = new Export("forest", SETTINGS.monitor().detectors());
  private final GridPixel corner;

  Stand(GridPixel corner) {
    this.corner = corner;
  }

  Stand() {
    this(new GridPixel(UTM, 35_000, -274_000));
  }

  private GridPixel at(int x, int y) {
    return new GridPixel(corner.grid(), corner.column() + x, corner.row() + y);
  }

  /** Where there is a model, it has the 731 days of 2016 and 2017, and a sigma of 0.02. */
  Stand cover(int left, int top, int width, int height, PixelState state) {
    boolean fitted = state == PixelState.MONITORING || state == PixelState.DISTURBED;
    LocalDate start = fitted ? LocalDate.of(2016, 1, 1) : null;
    LocalDate end = fitted ? LocalDate.of(2017, 12, 31) : null;
    Double sigma = fitted ? 0.02 : null;
    CellKey cell = new CellKey("forest", BlockKey.holding(corner, 64).toString(), 4096);
    for (int y = top; y < top + height; y++) {
      List<PixelReport> row = new ArrayList<>();
      for (int x = left; x < left + width; x++) {
        GridPixel p = at(x, y);
        row.add(
            new PixelReport(
                "forest", "d", "", p.x(), p.y(), state, null, null, start, end, null, sigma, null,
                null, null, null, null));
      }
      export.addReports(cell, row);
    }
    return this;
  }

  /** A record of the alert with this onset. Unless provisional, it was confirmed 10 days later. */
  Stand alert(int x, int y, int revision, Alert.Status status, String onset, double magnitude) {
    GridPixel p = at(x, y);
    double[] place = Crs.locate(p);
    LocalDate first = LocalDate.parse(onset);
    LocalDate confirmed = status == Alert.Status.PROVISIONAL ? null : first.plusDays(10);
    export.addAlert(
        new Alert(
            p.id() + onset,
            revision,
            "forest",
            "d",
            "bfast",
            p.id(),
            status,
            first.plusDays(10),
            first,
            confirmed,
            Alert.Direction.DECREASE,
            magnitude,
            -3,
            2,
            place[0],
            place[1],
            p));
    return this;
  }

  Stand clear(int left, int top, int width, int height, String onset) {
    cover(left, top, width, height, PixelState.DISTURBED);
    for (int i = 0; i < width * height; i++) {
      alert(left + i % width, top + i / width, 2, Alert.Status.CONFIRMED, onset, -0.25);
    }
    return this;
  }

  Export.Outcome write(Path folder) {
    try (export) {
      export.findPatches(SETTINGS.patches());
      return export.write(folder);
    }
  }
}
