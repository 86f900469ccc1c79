package io.landpulse.model.engine;

import io.landpulse.model.detector.Readings;
import io.landpulse.model.lifecycle.Change;
import io.landpulse.model.lifecycle.Standing;
import io.landpulse.model.lifecycle.Track;
import io.landpulse.model.series.Frame;
import io.landpulse.schemas.GridPixel;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Runs one detector over a cell's frames, and adds all that it sees to a result. */
final class Recorder {
  private record Detail(
      int pixel, String band, float value, double prediction, double variance, double edited) {}

  private static final Standing.Waiting LAND_COVER =
      new Standing.Waiting("land-cover", "the land-cover mask leaves it out", true);

  private final Cell cell;
  private final NamedDetector detector;
  private final Track track;
  private final Places places;
  private final CellResult result;
  private final Map<Ledger.Slot, Integer> revisions = new HashMap<>();
  private final List<Detail> details = new ArrayList<>();
  private final double[] score;
  private final int[] scoreDay;

  Recorder(Cell cell, NamedDetector detector, Track track, Places places, CellResult result) {
    this.cell = cell;
    this.detector = detector;
    this.track = track;
    this.places = places;
    this.result = result;
    score = new double[cell.key.pixels()];
    scoreDay = new int[score.length];
    Arrays.fill(score, Double.NaN);
  }

  void run(List<Frame> frames, boolean trace) {
    Readings readings = track.readings();
    readings.tracer =
        trace
            ? (pixel, band, value, prediction, variance, edited) ->
                details.add(new Detail(pixel, band, value, prediction, variance, edited))
            : null;
    for (Frame frame : frames) {
      track.step(frame, cell.log, this::alert);
      for (int i = 0; i < readings.count; i++) {
        int pixel = readings.pixels[i];
        double now = track.score(pixel);
        if (now > score[pixel] || Double.isNaN(score[pixel])) {
          score[pixel] = now;
          scoreDay[pixel] = frame.day();
        }
      }
      details.forEach(detail -> result.trace().add(row(detail, frame.day())));
      details.clear();
    }
    readings.tracer = null;
    Standing[] standings = track.standings(cell.log, cell.log.newestDay());
    for (int pixel = 0; pixel < standings.length; pixel++) {
      if (cell.extent.covers(pixel)) {
        result.reports().add(report(pixel, standings[pixel]));
      }
    }
  }

  private void alert(int pixel, Change change) {
    int revision =
        revisions.merge(new Ledger.Slot(detector.name(), pixel, change.opened()), 1, Integer::sum);
    result
        .alerts()
        .add(
            Ledger.alert(
                cell.key.monitor(),
                detector.name(),
                detector.method(),
                places.of(pixel),
                revision,
                change));
  }

  private TraceRow row(Detail detail, int day) {
    return new TraceRow(
        cell.key.monitor(),
        detector.name(),
        places.named(detail.pixel()).id(),
        LocalDate.ofEpochDay(day),
        detail.band(),
        detail.value(),
        known(detail.prediction()),
        known(detail.variance()),
        known(detail.edited()),
        known(track.readings().statistic[detail.pixel()]),
        known(track.threshold(detail.pixel())));
  }

  private PixelReport report(int pixel, Standing standing) {
    Places.Place place = places.named(pixel);
    GridPixel onGrid = place.onGrid();
    Standing.Waiting waiting =
        standing.fit() == null && cell.extent.masks(pixel) ? LAND_COVER : standing.waiting();
    Standing.Fit fit = standing.fit();
    PixelState state;
    if (fit != null) {
      state = standing.disturbed() ? PixelState.DISTURBED : PixelState.MONITORING;
    } else {
      state = waiting != null && waiting.excluded() ? PixelState.EXCLUDED : PixelState.COLLECTING;
    }
    return new PixelReport(
        cell.key.monitor(),
        detector.name(),
        place.id(),
        onGrid == null ? null : onGrid.x(),
        onGrid == null ? null : onGrid.y(),
        state,
        waiting == null ? null : waiting.code(),
        waiting == null ? null : waiting.words(),
        fit == null ? null : LocalDate.ofEpochDay(fit.startDay()),
        fit == null ? null : LocalDate.ofEpochDay(fit.endDay()),
        fit == null ? null : fit.count(),
        fit == null ? null : known(fit.sigma()),
        standing.firstBreak() == Change.NEVER ? null : LocalDate.ofEpochDay(standing.firstBreak()),
        fit == null ? null : known(fit.magnitude()),
        known(score[pixel]),
        Double.isNaN(score[pixel]) ? null : LocalDate.ofEpochDay(scoreDay[pixel]));
  }

  private static @Nullable Double known(double value) {
    return Double.isFinite(value) ? value : null;
  }
}
