package io.landpulse.model.lifecycle;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.codec.ByteWriter;
import io.landpulse.model.detector.FitPeriod;
import io.landpulse.model.detector.ForecastSink;
import io.landpulse.model.detector.ModelDetector;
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
 * The track of every {@link ModelDetector}. It fits a pixel when it has enough history, steps its
 * model, and hands the verdicts to the {@link AlertLifecycle}.
 */
final class ModelTrack implements DetectorTrack {
  private final MonitorRules rules;
  private final TrackState state;
  private final StepResults results;
  private final FitScheduler scheduler;
  private final AlertLifecycle lifecycle;
  private final StandingReporter reporter;

  ModelTrack(ModelDetector detector, MonitorRules rules, StepResults results) {
    this.rules = rules;
    this.results = results;
    state = new TrackState(detector, results.cellPixels());
    scheduler = new FitScheduler(state, rules);
    lifecycle = new AlertLifecycle(state, rules);
    reporter = new StandingReporter(state, rules);
  }

  @Override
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
    var step = new AlertLifecycle.Step(frame, historyUpTo(frame.day(), history), rules.wanted(out));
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

  @Override
  public int oldestDayNeeded() {
    return state.model.oldestDayNeeded();
  }

  @Override
  public int monitoredFrom(int pixel) {
    if (!state.phases.hasModel(pixel)) {
      return Integer.MAX_VALUE;
    }
    int first = state.alerts.firstHistoryEnd(pixel);
    int end = first == AlertState.NEVER ? state.fits.endDay(pixel) : first;
    return Math.max(end + 1, rules.monitorFrom());
  }

  @Override
  public int fitsTried() {
    return scheduler.fitsTried;
  }

  @Override
  public List<String> bands(int pixel) {
    return state.choices.all.get(state.choices.of(pixel));
  }

  @Override
  public StepResults results() {
    return results;
  }

  @Override
  public double threshold(int pixel) {
    return state.model.threshold(pixel);
  }

  @Override
  public double score(int pixel) {
    return state.model.score(pixel, results.verdict(pixel).statistic);
  }

  @Override
  public int scoreDay(int pixel, int day) {
    return state.model.scoreDay(pixel, day);
  }

  @Override
  public FitPeriod fitPeriod(int pixel) {
    return state.fits.of(pixel);
  }

  @Override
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

  @Override
  public void restate(AlertState.Sink out) {
    state.alerts.restate(rules.wanted(out));
  }

  @Override
  public PixelStanding[] standings(History history, int day) {
    HistoryReader past = historyUpTo(day, history);
    PixelStanding[] standings = new PixelStanding[state.pixels()];
    Arrays.setAll(standings, pixel -> reporter.standing(pixel, past, day));
    return standings;
  }

  @Override
  public StateCounts count(BitSet absent, BitSet masked) {
    return reporter.count(absent, masked);
  }

  @Override
  public int bytesPerPixel() {
    return state.columns.bytesPerPixel();
  }

  @Override
  public void clear() {
    scheduler.fitsTried = 0;
    state.clear();
  }

  @Override
  public void save(ByteWriter out) {
    state.write(out);
  }

  @Override
  public void load(ByteReader in) {
    scheduler.fitsTried = 0;
    state.read(in);
  }
}
