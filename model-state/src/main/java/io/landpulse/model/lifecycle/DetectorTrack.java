package io.landpulse.model.lifecycle;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.codec.ByteWriter;
import io.landpulse.model.codec.StateColumns;
import io.landpulse.model.detector.AfterAlert;
import io.landpulse.model.detector.Detector;
import io.landpulse.model.detector.FitPeriods;
import io.landpulse.model.detector.FitRefusal;
import io.landpulse.model.detector.ForecastSink;
import io.landpulse.model.detector.HistoryNeeds;
import io.landpulse.model.detector.Model;
import io.landpulse.model.detector.StepResults;
import io.landpulse.model.series.Branchless;
import io.landpulse.model.series.Frame;
import io.landpulse.model.series.History;
import io.landpulse.model.series.PixelSeries;
import java.time.LocalDate;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * One detector over the pixels of one cell: the loop that every method shares. It fits a pixel when
 * it has enough history, steps its model, and hands the signals to the lifecycle. A track is loaded
 * with one cell after another, by one thread.
 *
 * <p>Its bytes are the columns of {@link PixelPhases}, {@link BandChoices}, {@link FitPeriods}, the
 * model and {@link EvidenceRuns}, in that order, and then the {@link OpenAlerts}.
 */
public final class DetectorTrack {
  private final Detector detector;
  private final MonitorRules rules;
  private final StateColumns columns;
  private final PixelPhases phases;
  private final BandChoices choices;
  private final FitPeriods fits;
  private final Model model;
  private final StepResults readings;
  private final AlertLifecycle lifecycle;
  private final OpenAlerts episodes;
  private int fitsTried;

  public DetectorTrack(Detector detector, MonitorRules rules, StepResults readings) {
    this.detector = detector;
    this.rules = rules;
    columns = new StateColumns(readings.pixels.length);
    phases = new PixelPhases(columns);
    choices = new BandChoices(detector, columns);
    fits = new FitPeriods(columns);
    model = detector.newModel(columns, fits);
    this.readings = readings;
    lifecycle =
        new AlertLifecycle(rules, detector, columns, model, phases, choices, fits, readings);
    episodes = lifecycle.episodes;
  }

  /** Takes in the next date. {@code history} must hold every earlier one, and this one. */
  public void step(Frame frame, History history, AlertState.Sink out) {
    int day = frame.day();
    readings.count = 0;
    if (day < rules.monitorFrom()) {
      return;
    }
    HistoryReader before = new HistoryReader(history, choices, day - 1, rules.lookBackDays());
    readings.count = choices.isFixed() ? select(frame, before) : selectAmongChoices(frame, before);
    if (readings.count > 0) {
      readings.begin();
      model.step(frame, history, readings);
      HistoryReader past = new HistoryReader(history, choices, day, rules.lookBackDays());
      lifecycle.advance(frame, past, wanted(out));
    }
  }

  /** Makes the fits that are due, and lists the pixels that have a model and its bands. */
  private int select(Frame frame, HistoryReader before) {
    int day = frame.day();
    float[][] planes = frame.bands(detector.bands());
    if (phases.isAnyDue(day)) {
      for (int pixel = 0; pixel < columns.pixels(); pixel++) {
        if (phases.isDue(pixel, day) && Frame.complete(planes, pixel) && !lifecycle.isBusy(pixel)) {
          fit(pixel, 0, day, before);
        }
      }
    }
    int[] chosen = readings.pixels;
    float[] first = planes[0];
    int count = 0;
    for (int pixel = 0; pixel < chosen.length; pixel++) {
      chosen[count] = pixel;
      count += Branchless.present(first[pixel]) & phases.bit(pixel, PixelPhases.FITTED);
    }
    for (int b = 1; b < planes.length; b++) {
      int kept = 0;
      for (int i = 0; i < count; i++) {
        int pixel = chosen[i];
        chosen[kept] = pixel;
        kept += Branchless.present(planes[b][pixel]);
      }
      count = kept;
    }
    return count;
  }

  private int selectAmongChoices(Frame frame, HistoryReader before) {
    int day = frame.day();
    int count = 0;
    choices.turn();
    for (int pixel = 0; pixel < columns.pixels(); pixel++) {
      boolean fitted = phases.is(pixel, PixelPhases.FITTED);
      boolean seen = fitted && choices.sees(frame, pixel);
      if (fitted
          && choices.isGone(pixel, day)
          && phases.is(pixel, PixelPhases.SETTLED)
          && choices.hasAny(frame, pixel)) {
        phases.set(pixel, PixelPhases.SETTLED, false);
      }
      if (phases.isDue(pixel, day)
          && (seen
              ? !lifecycle.isBusy(pixel)
              : (!lifecycle.isBusy(pixel) || choices.isGone(pixel, day))
                  && choices.hasAny(frame, pixel))) {
        fit(pixel, bestChoice(frame, pixel, before), day, before);
        seen = phases.is(pixel, PixelPhases.FITTED) && choices.sees(frame, pixel);
      }
      readings.pixels[count] = pixel;
      count += seen ? 1 : 0;
    }
    return count;
  }

  private int bestChoice(Frame frame, int pixel, HistoryReader before) {
    return choices.best(
        before,
        pixel,
        phases.since(pixel),
        frame.day(),
        phases.is(pixel, PixelPhases.FITTED),
        choice -> choices.has(frame, choice, pixel));
  }

  private void fit(int pixel, int choice, int day, HistoryReader before) {
    boolean refit = phases.is(pixel, PixelPhases.FITTED);
    PixelSeries samples = before.of(choice, pixel, phases.since(pixel));
    HistoryNeeds needs = detector.needs();
    FitRefusal refusal = FitRefusal.ofHistory(samples, needs, refit);
    if (refusal != null) {
      // The log is not read again before the first day on which the history can be enough.
      int spanned =
          (samples.size() == 0 ? day : samples.day(0))
              + (refit ? needs.refitDays() : needs.days())
              + 1;
      int counted = day + needs.observations() - samples.size();
      phases.refuse(pixel, refusal, Math.max(spanned, counted));
      return;
    }
    fitsTried++;
    int earlierEnd = fits.endDay(pixel);
    refusal = model.fit(pixel, samples);
    if (refusal == null) {
      if (refit) {
        lifecycle.refitted(pixel, earlierEnd);
      }
      choices.choose(pixel, choice, fits.endDay(pixel));
      phases.fitted(pixel);
      lifecycle.runs.forget(pixel);
      return;
    }
    phases.refuse(pixel, refusal, day + refusal.waitDays());
    if (refusal.cause().isGate() && !rules.refit()) {
      phases.set(pixel, PixelPhases.SETTLED, true);
    }
  }

  private AlertState.Sink wanted(AlertState.Sink out) {
    if (rules.provisional()) {
      return out;
    }
    return (pixel, change) -> {
      if (change.confirmed() != AlertState.NEVER) {
        out.accept(pixel, change);
      }
    };
  }

  /** The oldest day of the log that later steps may read, apart from fits. */
  public int oldestDayNeeded() {
    return model.oldestDayNeeded();
  }

  /** The day from which a pixel has had a model, or the greatest int if it has none. */
  public int monitoredFrom(int pixel) {
    if (!phases.is(pixel, PixelPhases.FITTED)) {
      return Integer.MAX_VALUE;
    }
    int first = episodes.firstHistoryEnd[pixel];
    int end = first == AlertState.NEVER ? fits.endDay(pixel) : first;
    return Math.max(end + 1, rules.monitorFrom());
  }

  /** Since the track was loaded or cleared. */
  public int fitsTried() {
    return fitsTried;
  }

  /** The bands that a pixel with a model is watched with. */
  public List<String> bands(int pixel) {
    return choices.all.get(choices.of(pixel));
  }

  /** What the last step found. */
  public StepResults readings() {
    return readings;
  }

  /** The boundary at a pixel's last step. */
  public double threshold(int pixel) {
    return model.threshold(pixel);
  }

  /** How disturbed the pixel looked at its last step, for ranking; NaN if that cannot be said. */
  public double score(int pixel) {
    return model.score(pixel, readings.statistic[pixel]);
  }

  /** The day that the last score is about. */
  public int scoreDay(int pixel, int day) {
    return model.scoreDay(pixel, day);
  }

  /** The history of each pixel's present model. */
  public FitPeriods fits() {
    return fits;
  }

  /** Says what each pixel that has a model is expected to show on some coming days. */
  public void forecast(
      History history, int[] days, IntPredicate wanted, IntFunction<ForecastSink> out) {
    Map<Integer, HistoryReader> pasts = new HashMap<>();
    for (int i = 0; i < columns.pixels(); i++) {
      int pixel = i;
      if (phases.is(pixel, PixelPhases.FITTED) && wanted.test(pixel)) {
        HistoryReader past =
            pasts.computeIfAbsent(
                fits.endDay(pixel),
                end -> new HistoryReader(history, choices, end, rules.lookBackDays()));
        model.forecast(
            pixel, () -> past.of(pixel, fits.startDay(pixel)), history, days, out.apply(pixel));
      }
    }
  }

  /** Gives each alert that can still change, as it stands. */
  public void restate(AlertState.Sink out) {
    episodes.restate(wanted(out));
  }

  /** Where each pixel stands after the observations up to a day. */
  public PixelStanding[] standings(History history, int day) {
    HistoryReader past = new HistoryReader(history, choices, day, rules.lookBackDays());
    boolean refits = detector.aftermath() == AfterAlert.REFIT;
    PixelStanding[] standings = new PixelStanding[columns.pixels()];
    for (int pixel = 0; pixel < standings.length; pixel++) {
      AlertState alert = episodes.confirmed(pixel);
      boolean disturbed = isDisturbed(pixel, refits);
      boolean fitted = phases.is(pixel, PixelPhases.FITTED);
      standings[pixel] =
          new PixelStanding(
              disturbed,
              !fitted || (disturbed && refits && rules.refit()) ? waiting(pixel, past, day) : null,
              fitted ? describeFit(pixel, past, alert) : null,
              episodes.firstBreak[pixel]);
    }
    return standings;
  }

  /**
   * Writes how many pixels are collecting, monitoring, disturbed and excluded, from {@code at} on.
   * Unlike {@link #standings} it reads no history.
   */
  public void count(BitSet absent, BitSet masked, int[] counts, int at) {
    boolean refits = detector.aftermath() == AfterAlert.REFIT;
    int fitted = 0;
    int disturbed = 0;
    int excluded = 0;
    for (int pixel = 0; pixel < columns.pixels(); pixel++) {
      if (absent.get(pixel)) {
        continue;
      }
      if (!phases.is(pixel, PixelPhases.FITTED)) {
        excluded += phases.isExcluded(pixel) || masked.get(pixel) ? 1 : 0;
        continue;
      }
      fitted++;
      disturbed += isDisturbed(pixel, refits) ? 1 : 0;
    }
    counts[at] = columns.pixels() - absent.cardinality() - fitted - excluded;
    counts[at + 1] = fitted - disturbed;
    counts[at + 2] = disturbed;
    counts[at + 3] = excluded;
  }

  private boolean isDisturbed(int pixel, boolean refits) {
    return episodes.has(pixel, OpenAlerts.STANDING)
        && (!refits || phases.is(pixel, PixelPhases.BROKEN));
  }

  private PixelStanding.Fit describeFit(int pixel, HistoryReader past, @Nullable AlertState alert) {
    double magnitude = model.magnitude(pixel, () -> past.of(pixel, fits.endDay(pixel) + 1));
    return new PixelStanding.Fit(
        fits.startDay(pixel),
        fits.endDay(pixel),
        fits.count(pixel),
        model.sigma(pixel),
        Double.isNaN(magnitude) && alert != null ? alert.magnitude() : magnitude,
        choices.bits(pixel));
  }

  private PixelStanding.Waiting waiting(int pixel, HistoryReader past, int day) {
    FitRefusal.Cause cause = phases.cause(pixel);
    // The stored figure is as old as the last try, so a plain shortage is counted afresh.
    boolean refit = phases.is(pixel, PixelPhases.FITTED);
    int choice =
        choices.isFixed()
            ? 0
            : choices.best(past, pixel, phases.since(pixel), day, refit, any -> true);
    FitRefusal refusal =
        FitRefusal.ofHistory(past.of(choice, pixel, phases.since(pixel)), detector.needs(), refit);
    if (refusal == null && cause != null && !cause.isShortage()) {
      refusal = new FitRefusal(cause, phases.found(pixel), 0);
    }
    if (refusal != null) {
      String lead =
          phases.is(pixel, PixelPhases.FITTED) ? "gathering history after the break: " : "";
      return new PixelStanding.Waiting(
          refusal.cause().label(), lead + refusal.explain(detector), refusal.cause().excludes());
    }
    String start =
        day < rules.monitorFrom() ? " from " + LocalDate.ofEpochDay(rules.monitorFrom()) : "";
    return new PixelStanding.Waiting(
        "awaiting-observation",
        "has enough history; monitoring starts with the next valid observation" + start,
        false);
  }

  /** Bytes of state for a pixel with no alert. */
  public int bytesPerPixel() {
    return columns.bytesPerPixel();
  }

  /** Forgets everything, as for a new cell. */
  public void clear() {
    fitsTried = 0;
    columns.clear();
    phases.reloaded();
    episodes.clear();
  }

  public void save(ByteWriter out) {
    columns.write(out);
    episodes.write(out);
  }

  public void load(ByteReader in) {
    fitsTried = 0;
    columns.read(in);
    phases.reloaded();
    episodes.read(in);
    if (in.hasMore()) {
      throw new IllegalArgumentException("a detector's state is longer than its layout");
    }
  }
}
