package io.landpulse.model.clearing;

import io.landpulse.model.detector.FitRefusal;
import io.landpulse.model.lifecycle.MonitorRules;
import io.landpulse.model.series.Bands;
import io.landpulse.model.series.History;
import io.landpulse.model.series.PixelSeries;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Decides when a pixel gets a baseline or a new one, of which bands, and from which history. */
final class BaselineKeeper {
  private static final double LONGEST_HISTORY_DAYS = 8 * 365.25;
  // Reading this much further back nearly always finds the whole of that history.
  private static final int USUAL_GAP_DAYS = 730;
  // Bands that have not come for so long are given up for others that do come.
  private static final int GONE_DAYS = 60;
  private static final int RETRY_DAYS = 30;

  private final Clearing settings;
  private final MonitorRules rules;
  private final BaselineFitter fitter = new BaselineFitter();
  private final Map<Integer, Optional<LossMeasure>> measures = new HashMap<>();
  private final Map<List<Integer>, PixelSeries> series = new HashMap<>();
  private History history = (from, to) -> List.of();
  private int day;

  /** The fits that were begun since this was last set to zero, as a measure of cost. */
  int fitsTried;

  BaselineKeeper(Clearing settings, MonitorRules rules) {
    this.settings = settings;
    this.rules = rules;
  }

  /** Turns to the observations before a day. */
  void turnTo(History past, int today) {
    history = past;
    day = today;
    series.clear();
  }

  /** Lets go of the history, which can be large. */
  void release() {
    turnTo((from, to) -> List.of(), day);
  }

  /** Fits a pixel if that is due, now that an observation has come with some bands. */
  void keep(int pixel, SourceWatch source, CoverAlerts alerts, int givenBands) {
    Baseline present = source.baseline;
    if (givenBands == source.triedBands && day < source.retryDay) {
      return;
    }
    int available = FrameBands.withIndices(givenBands);
    LossMeasure best = measureOf(available);
    if (best == null) {
      return;
    }
    if (present == null || (lacks(available, present) && day - source.lastSeenDay > GONE_DAYS)) {
      boolean fitted = tryFit(pixel, source, alerts, best, givenBands);
      LossMeasure usual = fitted ? null : measureOf(usualBands(pixel, available));
      if (usual != null && !usual.equals(best)) {
        tryFit(pixel, source, alerts, usual, givenBands);
      }
    } else if (!lacks(available, present) && alerts.isCalm() && rules.refit()) {
      boolean tookBetterBands =
          !best.equals(present.measure) && tryFit(pixel, source, alerts, best, givenBands);
      if (!tookBetterBands && isOutgrown(present, source)) {
        tryFit(pixel, source, alerts, present.measure, givenBands);
      }
    }
  }

  private static boolean lacks(int available, Baseline baseline) {
    return (baseline.measure.bits & ~available) != 0;
  }

  /**
   * A short history is fitted again when it has doubled, and a full one if the pixel has grown
   * greener.
   */
  private boolean isOutgrown(Baseline baseline, SourceWatch source) {
    int age = day - baseline.period.endDay();
    if (baseline.spanDays() < LONGEST_HISTORY_DAYS / 2) {
      return age > baseline.spanDays();
    }
    return age > LONGEST_HISTORY_DAYS / 2 && source.usualLoss < -baseline.sigma();
  }

  private @Nullable LossMeasure measureOf(int available) {
    return measures
        .computeIfAbsent(available, bits -> Optional.ofNullable(settings.measureOf(bits)))
        .orElse(null);
  }

  /** Those of some bands that at least half of the pixel's history has. */
  private int usualBands(int pixel, int among) {
    Map<String, Integer> sizes = new HashMap<>();
    for (String band : Bands.ofBits(among)) {
      sizes.put(band, read(Bands.bits(List.of(band)), rules.lookBackDays(), pixel).size());
    }
    int most = sizes.values().stream().max(Integer::compare).orElse(0);
    return Bands.bits(
        sizes.entrySet().stream()
            .filter(size -> most > 0 && 2 * size.getValue() >= most)
            .map(Map.Entry::getKey)
            .toList());
  }

  private boolean tryFit(
      int pixel, SourceWatch source, CoverAlerts alerts, LossMeasure measure, int givenBands) {
    PixelSeries own = historyOf(pixel, measure);
    FitRefusal refusal = FitRefusal.ofHistory(own, settings.needs(), source.baseline != null);
    source.triedBands = givenBands;
    if (refusal != null) {
      source.retryDay = settings.needs().firstDayWithEnough(own, day, source.baseline != null);
      return false;
    }
    int from = firstOfHistory(own);
    source.lacksSeasons = FitRefusal.ofSeasons(own, from) != null;
    source.retryDay = day + RETRY_DAYS;
    if (source.lacksSeasons) {
      return false;
    }
    fitsTried++;
    int suspectFrom = alerts.firstSuspectDay();
    Baseline fitted =
        fitter.fit(
            measure,
            own,
            i -> i >= from && own.day(i) < suspectFrom && !alerts.wasDisturbedOn(own.day(i)));
    // What was left out must not leave a refit with a history that a first fit would be refused.
    boolean willDo =
        fitted != null
            && (source.baseline == null
                || (fitted.period.count() >= settings.needs().observations()
                    && fitted.spanDays() >= settings.needs().refitDays()));
    if (fitted != null && willDo) {
      source.adopt(fitted);
    }
    return willDo;
  }

  /** The pixel's recent observations, or all of them where the recent ones are not enough. */
  private PixelSeries historyOf(int pixel, LossMeasure measure) {
    int recentDays = (int) LONGEST_HISTORY_DAYS + USUAL_GAP_DAYS;
    PixelSeries recent = read(measure.bits, Math.min(recentDays, rules.lookBackDays()), pixel);
    boolean isEnough = FitRefusal.ofHistory(recent, settings.needs(), true) == null;
    return isEnough ? recent : read(measure.bits, rules.lookBackDays(), pixel);
  }

  private int firstOfHistory(PixelSeries own) {
    int from = 0;
    while (own.span(from) > LONGEST_HISTORY_DAYS
        && own.size() - from > settings.needs().observations()) {
      from++;
    }
    return from;
  }

  private PixelSeries read(int bands, int daysBack, int pixel) {
    int first = day - 1 - daysBack;
    return series
        .computeIfAbsent(
            List.of(bands, daysBack),
            unused -> new PixelSeries(history, first, day - 1, Bands.ofBits(bands)))
        .select(pixel, first);
  }

  /** Why a pixel has no baseline, or null if it has enough history for one. */
  @Nullable FitRefusal refusal(int pixel, boolean lacksSeasons) {
    LossMeasure usual = measureOf(usualBands(pixel, Bands.bits(settings.bands())));
    if (usual == null) {
      return new FitRefusal(FitRefusal.Cause.TOO_FEW_OBSERVATIONS, 0, 0);
    }
    PixelSeries own = historyOf(pixel, usual);
    FitRefusal shortage = FitRefusal.ofHistory(own, settings.needs(), false);
    return shortage == null && lacksSeasons
        ? FitRefusal.indistinct(own, firstOfHistory(own))
        : shortage;
  }
}
