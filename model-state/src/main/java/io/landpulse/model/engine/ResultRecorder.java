package io.landpulse.model.engine;

import io.landpulse.model.cell.AlertPages;
import io.landpulse.model.cell.Cell;
import io.landpulse.model.cell.PixelPlaces;
import io.landpulse.model.detector.FitPeriod;
import io.landpulse.model.detector.StepResults;
import io.landpulse.model.lifecycle.AlertState;
import io.landpulse.model.lifecycle.DetectorTrack;
import io.landpulse.model.lifecycle.PixelPlace;
import io.landpulse.model.lifecycle.PixelStanding;
import io.landpulse.model.monitor.DetectorPlan;
import io.landpulse.model.series.Bands;
import io.landpulse.model.series.Frame;
import io.landpulse.schemas.GridPixel;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Runs one detector over a cell's frames, and adds all that it sees to a result. */
final class ResultRecorder {
  private record Detail(
      int pixel, String band, float value, double prediction, double variance, double edited) {}

  private static final double Z_95 = 1.959964;
  private static final PixelStanding.Waiting LAND_COVER =
      new PixelStanding.Waiting("land-cover", "the land-cover mask leaves it out", true);

  private final Cell cell;
  private final DetectorPlan detector;
  private final DetectorTrack track;
  private final PixelPlaces places;
  private final CellResult result;
  private final IntPredicate wanted;
  private final List<PixelStory.Fit> fits = new ArrayList<>();
  private final Map<AlertPages.Slot, Integer> revisions = new HashMap<>();
  private final List<Detail> details = new ArrayList<>();
  private final double[] score;
  private final int[] scoreDay;

  /** Records the pixels that are {@code wanted}. */
  ResultRecorder(
      Cell cell,
      DetectorPlan detector,
      DetectorTrack track,
      CellResult result,
      IntPredicate wanted) {
    this.wanted = wanted;
    this.cell = cell;
    this.detector = detector;
    this.track = track;
    places = cell.places;
    this.result = result;
    score = new double[cell.id.pixels()];
    scoreDay = new int[score.length];
    Arrays.fill(score, Double.NaN);
  }

  void run(boolean trace) {
    StepResults results = track.results();
    results.tracer =
        trace
            ? (pixel, band, value, prediction, variance, edited) -> {
              if (wanted.test(pixel)) {
                details.add(new Detail(pixel, band, value, prediction, variance, edited));
              }
            }
            : null;
    for (Frame frame : cell.log.frames(cell.baseDay, cell.log.newestDay())) {
      track.step(frame, cell.log, this::alert);
      for (int i = 0; i < results.count(); i++) {
        int pixel = results.pixel(i);
        double now = track.score(pixel);
        if (now > score[pixel] || (Double.isNaN(score[pixel]) && !Double.isNaN(now))) {
          score[pixel] = now;
          scoreDay[pixel] = track.scoreDay(pixel, frame.day());
        }
      }
      details.forEach(detail -> result.trace().add(row(detail, frame.day())));
      if (!details.isEmpty()) {
        noteFit(details.get(0).pixel());
      }
      details.clear();
    }
    results.tracer = null;
    PixelStanding[] standings = track.standings(cell.log, cell.log.newestDay());
    for (int pixel = 0; pixel < standings.length; pixel++) {
      if (cell.extent.covers(pixel) && wanted.test(pixel)) {
        result.reports().add(report(pixel, standings[pixel]));
      }
    }
  }

  /** Adds what is expected on some coming days, with a 95% interval. */
  void forecast(int[] days) {
    track.forecast(
        cell.log,
        days,
        wanted,
        pixel ->
            (day, band, expected, deviation) ->
                result
                    .forecasts()
                    .add(
                        new Forecast(
                            cell.id.monitor(),
                            detector.name(),
                            places.named(pixel).id(),
                            LocalDate.ofEpochDay(day),
                            band,
                            expected,
                            expected - Z_95 * deviation,
                            expected + Z_95 * deviation)));
  }

  /** The models that a traced pixel has had, where just one pixel is wanted. */
  List<PixelStory.Fit> fits() {
    return fits;
  }

  private void noteFit(int pixel) {
    FitPeriod period = track.fitPeriod(pixel);
    LocalDate end = LocalDate.ofEpochDay(period.endDay());
    if (fits.isEmpty() || !fits.get(fits.size() - 1).end().equals(end)) {
      LocalDate start = LocalDate.ofEpochDay(period.startDay());
      fits.add(new PixelStory.Fit(detector.name(), start, end, period.count()));
    }
  }

  private void alert(int pixel, AlertState state) {
    if (!wanted.test(pixel)) {
      return;
    }
    int revision =
        revisions.merge(
            new AlertPages.Slot(detector.name(), pixel, state.dates().opened()), 1, Integer::sum);
    result
        .alerts()
        .add(
            state.toRecord(
                cell.id.monitor(), detector.name(), detector.method(), places.of(pixel), revision));
  }

  private TraceRow row(Detail detail, int day) {
    return new TraceRow(
        cell.id.monitor(),
        detector.name(),
        places.named(detail.pixel()).id(),
        LocalDate.ofEpochDay(day),
        detail.band(),
        detail.value(),
        known(detail.prediction()),
        known(detail.variance()),
        known(detail.edited()),
        known(track.results().verdict(detail.pixel()).statistic),
        known(track.threshold(detail.pixel())));
  }

  private PixelReport report(int pixel, PixelStanding standing) {
    PixelPlace place = places.named(pixel);
    GridPixel onGrid = place.onGrid();
    PixelStanding.Waiting waiting =
        standing.fit() == null && cell.extent.masks(pixel) ? LAND_COVER : standing.waiting();
    PixelStanding.FittedModel fit = standing.fit();
    PixelState state;
    if (standing.disturbed()) {
      state = PixelState.DISTURBED;
    } else if (waiting != null && waiting.excluded()) {
      state = PixelState.EXCLUDED;
    } else {
      state = fit == null ? PixelState.COLLECTING : PixelState.MONITORING;
    }
    return new PixelReport(
        cell.id.monitor(),
        detector.name(),
        place.id(),
        onGrid == null ? null : onGrid.x(),
        onGrid == null ? null : onGrid.y(),
        state,
        waiting == null ? null : waiting.code(),
        waiting == null ? null : waiting.words(),
        fit == null ? null : LocalDate.ofEpochDay(fit.period().startDay()),
        fit == null ? null : LocalDate.ofEpochDay(fit.period().endDay()),
        fit == null ? null : fit.period().count(),
        fit == null ? null : known(fit.sigma()),
        standing.firstBreak() == AlertState.NEVER
            ? null
            : LocalDate.ofEpochDay(standing.firstBreak()),
        fit == null ? null : known(fit.magnitude()),
        known(score[pixel]),
        Double.isNaN(score[pixel]) ? null : LocalDate.ofEpochDay(scoreDay[pixel]),
        fit == null ? null : Bands.names(fit.bands()),
        standing.kind(),
        fit == null ? null : known(fit.leastLoss()));
  }

  private static @Nullable Double known(double value) {
    return Double.isFinite(value) ? value : null;
  }
}
