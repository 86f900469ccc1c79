package io.landpulse.model.lifecycle;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.codec.ByteWriter;
import io.landpulse.model.detector.Detector;
import io.landpulse.model.detector.FitPeriods;
import io.landpulse.model.detector.ForecastSink;
import io.landpulse.model.detector.StepResults;
import io.landpulse.model.detector.Verdict;
import io.landpulse.model.series.Frame;
import io.landpulse.model.series.History;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;

/**
 * One detector over the pixels of one cell: the loop that every method shares. It fits a pixel when
 * it has enough history, steps its model, and hands the verdicts to the {@link AlertLifecycle}. One
 * thread loads a track with one cell after another.
 */
public final class DetectorTrack {
  private final MonitorRules rules;
  private final TrackState state;
  private final StepResults results;
  private final FitScheduler scheduler;
  private final AlertLifecycle lifecycle;
  private final StandingReporter reporter;

  public DetectorTrack(Detector detector, MonitorRules rules, StepResults results) {
    this.rules = rules;
    this.results = results;
    state = new TrackState(detector, results.cellPixels());
    scheduler = new FitScheduler(state, rules);
    lifecycle = new AlertLifecycle(state, rules);
    reporter = new StandingReporter(state, rules);
  }

  /** Takes in the next date. {@code history} must hold every earlier one, and this one. */
  public void step(Frame frame, History history, AlertState.Sink out) {
    results.clear();
    if (frame.day() < rules.monitorFrom()) {
      return;
    }
    scheduler.select(frame, historyUpTo(frame.day() - 1, history), results);
    if (results.count() == 0) {
      return;
    }
    state.model.step(frame, history, results);
    var step = new AlertLifecycle.Step(frame, historyUpTo(frame.day(), history), wanted(out));
    for (int i = 0; i < results.count(); i++) {
      int pixel = results.pixel(i);
      Verdict verdict = results.verdict(pixel);
      if (!verdict.abstains) {
        lifecycle.advance(pixel, verdict, step);
      }
    }
  }

  private HistoryReader historyUpTo(int lastDay, History history) {
    return new HistoryReader(history, state.choices, lastDay, rules.lookBackDays());
  }

  /** Leaves out provisional alerts where the settings do not want them. */
  private AlertState.Sink wanted(AlertState.Sink out) {
    if (rules.provisional()) {
      return out;
    }
    return (pixel, alert) -> {
      if (alert.wasConfirmed()) {
        out.accept(pixel, alert);
      }
    };
  }

  /** The oldest day of the log that later steps may read, apart from fits. */
  public int oldestDayNeeded() {
    return state.model.oldestDayNeeded();
  }

  /** The day from which a pixel has had a model, or the greatest int if it has none. */
  public int monitoredFrom(int pixel) {
    if (!state.phases.hasModel(pixel)) {
      return Integer.MAX_VALUE;
    }
    int first = state.alerts.firstHistoryEnd(pixel);
    int end = first == AlertState.NEVER ? state.fits.endDay(pixel) : first;
    return Math.max(end + 1, rules.monitorFrom());
  }

  /** The fits that were begun since the track was loaded or cleared. */
  public int fitsTried() {
    return scheduler.fitsTried;
  }

  /** The bands that a pixel with a model is watched with. */
  public List<String> bands(int pixel) {
    return state.choices.all.get(state.choices.of(pixel));
  }

  /** What the last step found. */
  public StepResults results() {
    return results;
  }

  /** The boundary at a pixel's last step. */
  public double threshold(int pixel) {
    return state.model.threshold(pixel);
  }

  /** How disturbed the pixel looked at its last step, for ranking; NaN if that cannot be said. */
  public double score(int pixel) {
    return state.model.score(pixel, results.verdict(pixel).statistic);
  }

  /** The day that the last score is about. */
  public int scoreDay(int pixel, int day) {
    return state.model.scoreDay(pixel, day);
  }

  /** The history of each pixel's present model. */
  public FitPeriods fits() {
    return state.fits;
  }

  /** Says what each pixel that has a model is expected to show on some coming days. */
  public void forecast(
      History history, int[] days, IntPredicate wanted, IntFunction<ForecastSink> out) {
    Map<Integer, HistoryReader> byEnd = new HashMap<>();
    for (int i = 0; i < state.pixels(); i++) {
      int pixel = i;
      if (state.phases.hasModel(pixel) && wanted.test(pixel)) {
        HistoryReader past =
            byEnd.computeIfAbsent(state.fits.endDay(pixel), end -> historyUpTo(end, history));
        state.model.forecast(
            pixel,
            () -> past.of(pixel, state.fits.startDay(pixel)),
            history,
            days,
            out.apply(pixel));
      }
    }
  }

  /** Gives each alert that can still change, as it stands. */
  public void restate(AlertState.Sink out) {
    state.alerts.restate(wanted(out));
  }

  /** Where each pixel stands after the observations up to a day. */
  public PixelStanding[] standings(History history, int day) {
    HistoryReader past = historyUpTo(day, history);
    PixelStanding[] standings = new PixelStanding[state.pixels()];
    Arrays.setAll(standings, pixel -> reporter.standing(pixel, past, day));
    return standings;
  }

  /**
   * Counts the pixels by state.
   *
   * @param absent the pixels that no scene has covered, which are not counted
   * @param masked those that a land-cover mask leaves out
   */
  public StateCounts count(BitSet absent, BitSet masked) {
    return reporter.count(absent, masked);
  }

  /** Bytes of state for a pixel with no alert. */
  public int bytesPerPixel() {
    return state.columns.bytesPerPixel();
  }

  /** Forgets everything, as for a new cell. */
  public void clear() {
    scheduler.fitsTried = 0;
    state.clear();
  }

  public void save(ByteWriter out) {
    state.write(out);
  }

  public void load(ByteReader in) {
    scheduler.fitsTried = 0;
    state.read(in);
  }
}
