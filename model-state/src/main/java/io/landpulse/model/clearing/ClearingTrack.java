package io.landpulse.model.clearing;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.codec.ByteWriter;
import io.landpulse.model.detector.FitPeriod;
import io.landpulse.model.detector.FitRefusal;
import io.landpulse.model.detector.ForecastSink;
import io.landpulse.model.detector.StepResults;
import io.landpulse.model.lifecycle.AlertState;
import io.landpulse.model.lifecycle.DetectorTrack;
import io.landpulse.model.lifecycle.MonitorRules;
import io.landpulse.model.lifecycle.PixelStanding;
import io.landpulse.model.lifecycle.StateCounts;
import io.landpulse.model.series.Bands;
import io.landpulse.model.series.Frame;
import io.landpulse.model.series.History;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Clearing} detector over the pixels of one cell. The baselines come first in its bytes,
 * so that the parts of a block's snapshot which hold them seldom need writing.
 *
 * <pre>
 * for each pixel: u8 0 if it has never been seen, 1 without a baseline, or 2 and its Baseline
 * for each pixel that has been seen: i32 first day monitored, SourceWatch, CoverAlerts
 * </pre>
 */
final class ClearingTrack implements DetectorTrack {
  private static final int UNSEEN = 0;
  private static final int SEEN = 1;
  private static final int FITTED = 2;
  private static final int NOT_MONITORED = Integer.MAX_VALUE;
  // A pixel with five bands has about so many bytes, and its objects on the heap twice that.
  private static final int USUAL_BYTES = 180;
  // With less weight than this even in the clearest month, a loss would take years to confirm.
  private static final double LEAST_WEIGHT = 0.04;

  /** All that is kept of one pixel. */
  private static final class PixelWatch {
    final SourceWatch source = new SourceWatch();
    final CoverAlerts alerts = new CoverAlerts();
    int monitoredFrom = NOT_MONITORED;
  }

  private final Clearing settings;
  private final MonitorRules rules;
  private final StepResults results;
  private final BaselineKeeper keeper;
  private final @Nullable PixelWatch[] watches;
  private final double[] values = new double[Bands.KNOWN.size()];
  private final double[] expected = new double[values.length];
  private final double[] residuals = new double[values.length];
  private @Nullable Sighting sighting;

  ClearingTrack(Clearing settings, MonitorRules rules, StepResults results) {
    this.settings = settings;
    this.rules = rules;
    this.results = results;
    keeper = new BaselineKeeper(settings, rules);
    watches = new PixelWatch[results.cellPixels()];
  }

  @Override
  public void step(Frame frame, History history, AlertState.Sink out) {
    results.clear();
    if (frame.day() < rules.monitorFrom()) {
      return;
    }
    FrameBands bands = new FrameBands(frame, settings.readBands);
    CoverAlerts.Outlet outlet = new CoverAlerts.Outlet(rules, settings.gain, rules.wanted(out));
    keeper.turnTo(history, frame.day());
    for (int pixel = 0; pixel < watches.length; pixel++) {
      int given = bands.givenAt(pixel);
      if (given == 0) {
        continue;
      }
      PixelWatch watch = watches[pixel];
      if (watch == null) {
        watch = new PixelWatch();
        watches[pixel] = watch;
      }
      keeper.keep(pixel, watch.source, watch.alerts, given);
      Baseline baseline = watch.source.baseline;
      if (baseline != null && bands.copy(baseline.measure, pixel, values)) {
        observe(pixel, watch, baseline, frame.day(), outlet);
      }
    }
    keeper.release();
  }

  /** Judges the observation in {@link #values}. */
  private void observe(
      int pixel, PixelWatch watch, Baseline baseline, int day, CoverAlerts.Outlet outlet) {
    LossMeasure measure = baseline.measure;
    double[] terms = SeasonalTerms.at(day);
    baseline.expect(terms, expected);
    for (int b = 0; b < measure.bands.size(); b++) {
      residuals[b] = values[b] - expected[b];
    }
    if (watch.source.sees(day, measure.isHidden(values, residuals))) {
      Sighting seen = sighting == null ? new Sighting(baseline) : sighting;
      sighting = seen;
      seen.baseline = baseline;
      seen.day = day;
      seen.loss = measure.lossUnderHaze(residuals) - baseline.level();
      seen.sigmas = settings.gain * seen.loss / baseline.noise(terms, expected);
      seen.threshold = settings.threshold(measure);
      watch.source.weigh(seen);
      watch.alerts.follow(pixel, seen, outlet);
    }
    if (watch.monitoredFrom == NOT_MONITORED
        && (!isBlind(baseline) || watch.alerts.standing() != null)) {
      watch.monitoredFrom = day;
    }
    results.add(pixel);
    results.verdict(pixel).statistic = (float) watch.alerts.statistic();
    for (int b = 0; results.tracer != null && b < measure.bands.size(); b++) {
      double noise = baseline.bandNoise(b, terms);
      results.tracer.band(
          pixel, measure.bands.get(b), (float) values[b], expected[b], noise * noise, Double.NaN);
    }
  }

  /** The least loss that a baseline's noise lets show, as a share of a total one. */
  private double leastLoss(Baseline baseline) {
    return Sighting.DRIFT * baseline.sigma() / (settings.gain * baseline.total());
  }

  private boolean isBlind(Baseline baseline) {
    return leastLoss(baseline) >= 1 || baseline.bestWeightAgainstCloud() < LEAST_WEIGHT;
  }

  private @Nullable Baseline baselineOf(int pixel) {
    PixelWatch watch = watches[pixel];
    return watch == null ? null : watch.source.baseline;
  }

  @Override
  public int oldestDayNeeded() {
    return Integer.MAX_VALUE;
  }

  @Override
  public int monitoredFrom(int pixel) {
    PixelWatch watch = watches[pixel];
    return watch == null ? NOT_MONITORED : watch.monitoredFrom;
  }

  @Override
  public int fitsTried() {
    return keeper.fitsTried;
  }

  @Override
  public List<String> bands(int pixel) {
    Baseline baseline = baselineOf(pixel);
    return baseline == null ? List.of() : baseline.measure.bands;
  }

  @Override
  public StepResults results() {
    return results;
  }

  @Override
  public double threshold(int pixel) {
    return settings.threshold(Objects.requireNonNull(baselineOf(pixel)).measure);
  }

  @Override
  public double score(int pixel) {
    return results.verdict(pixel).statistic / threshold(pixel);
  }

  @Override
  public int scoreDay(int pixel, int day) {
    return day;
  }

  @Override
  public FitPeriod fitPeriod(int pixel) {
    return Objects.requireNonNull(baselineOf(pixel)).period;
  }

  @Override
  public void forecast(
      History history, int[] days, IntPredicate wanted, IntFunction<ForecastSink> out) {
    for (int pixel = 0; pixel < watches.length; pixel++) {
      Baseline baseline = baselineOf(pixel);
      if (baseline != null && wanted.test(pixel)) {
        forecast(baseline, days, out.apply(pixel));
      }
    }
  }

  private void forecast(Baseline baseline, int[] days, ForecastSink out) {
    for (int b = 0; b < baseline.measure.bands.size(); b++) {
      for (int day : days) {
        double[] terms = SeasonalTerms.at(day);
        baseline.expect(terms, expected);
        out.band(day, baseline.measure.bands.get(b), expected[b], baseline.bandNoise(b, terms));
      }
    }
  }

  @Override
  public void restate(AlertState.Sink out) {
    AlertState.Sink wanted = rules.wanted(out);
    for (int pixel = 0; pixel < watches.length; pixel++) {
      PixelWatch watch = watches[pixel];
      if (watch != null) {
        watch.alerts.restate(pixel, wanted);
      }
    }
  }

  @Override
  public PixelStanding[] standings(History history, int day) {
    keeper.turnTo(history, day + 1);
    PixelStanding[] standings = new PixelStanding[watches.length];
    Arrays.setAll(
        standings,
        pixel ->
            standing(pixel, Objects.requireNonNullElseGet(watches[pixel], PixelWatch::new), day));
    keeper.release();
    return standings;
  }

  private PixelStanding standing(int pixel, PixelWatch watch, int day) {
    Baseline baseline = watch.source.baseline;
    if (baseline == null) {
      FitRefusal refusal = keeper.refusal(pixel, watch.source.lacksSeasons);
      PixelStanding.Waiting waiting =
          refusal == null
              ? PixelStanding.Waiting.forObservation(day, rules)
              : new PixelStanding.Waiting(
                  refusal.cause().label(), refusal.explain(settings), refusal.cause().excludes());
      return new PixelStanding(false, waiting, null, AlertState.NEVER, null);
    }
    AlertState alert = watch.alerts.standing();
    var model =
        new PixelStanding.FittedModel(
            baseline.period,
            baseline.sigma() * Math.abs(baseline.measure.clearing),
            alert == null ? Double.NaN : alert.figures().magnitude(),
            baseline.measure.bits,
            leastLoss(baseline));
    return new PixelStanding(
        alert != null,
        alert == null && isBlind(baseline) ? blindness(baseline) : null,
        model,
        watch.alerts.firstBreak,
        alert == null ? null : alert.figures().kind());
  }

  private PixelStanding.Waiting blindness(Baseline baseline) {
    String words =
        leastLoss(baseline) >= 1
            ? String.format(
                Locale.ROOT,
                "its noise would hide even a total loss: the least that it could show is %.1f times that. Mask cloud and snow, or send more bands",
                leastLoss(baseline))
            : "nearly all of its history looks like cloud or snow, which would hide even a total loss. Mask them, or send more bands";
    return new PixelStanding.Waiting("too-noisy", words, true);
  }

  @Override
  public StateCounts count(BitSet absent, BitSet masked) {
    int collecting = 0;
    int monitoring = 0;
    int disturbed = 0;
    int leftOut = 0;
    int tooNoisy = 0;
    for (int pixel = 0; pixel < watches.length; pixel++) {
      if (absent.get(pixel)) {
        continue;
      }
      PixelWatch watch = watches[pixel];
      Baseline baseline = baselineOf(pixel);
      if (watch == null || baseline == null) {
        boolean isLeftOut = masked.get(pixel) || (watch != null && watch.source.lacksSeasons);
        leftOut += isLeftOut ? 1 : 0;
        collecting += isLeftOut ? 0 : 1;
      } else if (watch.alerts.standing() != null) {
        disturbed++;
      } else if (isBlind(baseline)) {
        tooNoisy++;
      } else {
        monitoring++;
      }
    }
    return new StateCounts(collecting, monitoring, disturbed, leftOut + tooNoisy, tooNoisy);
  }

  @Override
  public int bytesPerPixel() {
    return USUAL_BYTES;
  }

  @Override
  public void clear() {
    keeper.fitsTried = 0;
    Arrays.fill(watches, null);
  }

  @Override
  public void save(ByteWriter out) {
    for (PixelWatch watch : watches) {
      Baseline baseline = watch == null ? null : watch.source.baseline;
      if (baseline != null) {
        baseline.write(out.u8(FITTED));
      } else {
        out.u8(watch == null ? UNSEEN : SEEN);
      }
    }
    for (PixelWatch watch : watches) {
      if (watch != null) {
        watch.source.write(out.i32(watch.monitoredFrom));
        watch.alerts.write(out);
      }
    }
  }

  @Override
  public void load(ByteReader in) {
    clear();
    for (int pixel = 0; pixel < watches.length; pixel++) {
      int stage = in.u8();
      if (stage != UNSEEN) {
        PixelWatch watch = new PixelWatch();
        watch.source.baseline = stage == FITTED ? Baseline.read(in) : null;
        watches[pixel] = watch;
      }
    }
    for (PixelWatch watch : watches) {
      if (watch != null) {
        watch.monitoredFrom = in.i32();
        watch.source.read(in);
        watch.alerts.read(in);
      }
    }
    if (in.hasMore()) {
      throw new IllegalArgumentException("a detector's state is longer than its layout");
    }
  }
}
