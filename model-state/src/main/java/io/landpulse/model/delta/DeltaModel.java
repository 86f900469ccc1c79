package io.landpulse.model.delta;

import io.landpulse.model.codec.StateColumns;
import io.landpulse.model.delta.YearlyDelta.Score;
import io.landpulse.model.detector.FitPeriods;
import io.landpulse.model.detector.FitRefusal;
import io.landpulse.model.detector.Model;
import io.landpulse.model.detector.StepResults;
import io.landpulse.model.detector.Verdict;
import io.landpulse.model.series.Calendar;
import io.landpulse.model.series.Frame;
import io.landpulse.model.series.History;
import io.landpulse.model.series.PixelSeries;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Scores each slot once its year is complete. The few years that a score needs are read from the
 * log, so state is a few numbers and a step's cost does not grow with the history.
 */
final class DeltaModel implements Model {
  private static final int NONE = Integer.MIN_VALUE;
  // A provisional alert needs so many slots, and this share of the fall that would confirm.
  private static final int LEAST_PART = 3;
  private static final double SUSPECT_SHARE = 0.5;

  private final YearlyDelta settings;
  private final Calendar calendar;
  private final int s;
  private final double sign;
  private final FitPeriods fits;
  private final RecentSlots slots;
  private final float[] meanDistance;
  private final float[] spread;
  // The first slot not yet scored.
  private final int[] next;
  // The highest score of the present run over the threshold, or 0 outside a run; its slot; its YD.
  private final float[] peak;
  private final int[] peakSlot;
  private final float[] peakFall;
  // What the last step found, for the lifecycle and the report to ask. It is not state.
  private final int[] onsetSlot;
  private final float[] fall;
  private final double[] best;
  private final int[] bestSlot;
  private int newestSlot;
  private PixelSeries window = new PixelSeries((from, to) -> List.of(), 0, 0, List.of());

  DeltaModel(YearlyDelta settings, StateColumns columns, FitPeriods fits) {
    this.settings = settings;
    this.fits = fits;
    calendar = settings.calendar;
    s = calendar.slots();
    sign = settings.decrease ? 1 : -1;
    slots = new RecentSlots(s, Math.max(settings.yearsBefore() + 2, settings.variabilityYears));
    meanDistance = columns.floats(1);
    spread = columns.floats(1);
    next = columns.ints(1);
    peak = columns.floats(1);
    peakSlot = columns.ints(1);
    peakFall = columns.floats(1);
    onsetSlot = new int[columns.pixels()];
    fall = new float[onsetSlot.length];
    best = new double[onsetSlot.length];
    bestSlot = new int[onsetSlot.length];
  }

  @Override
  public @Nullable FitRefusal fit(int pixel, PixelSeries history) {
    int start = Math.max(history.time(history.size() - 1) + 1, calendar.time(settings.monitorFrom));
    slots.load(history, start - 1);
    if (settings.score != Score.YD && !learnVariability(pixel, start)) {
      return new FitRefusal(FitRefusal.Cause.FEW_PAIRS, 0, 1);
    }
    next[pixel] = start;
    peak[pixel] = 0;
    int years = settings.score == Score.YD ? settings.baselineYears : settings.variabilityYears;
    int from = history.size() - 1;
    while (from > 0 && history.time(from - 1) >= start - years * s) {
      from--;
    }
    fits.record(pixel, history, from);
    return null;
  }

  private boolean learnVariability(int pixel, int before) {
    boolean known = slots.compareYears(before, settings.variabilityYears);
    if (known) {
      meanDistance[pixel] = (float) slots.meanDistance;
      spread[pixel] = (float) slots.spread;
    }
    return known;
  }

  @Override
  public void step(Frame frame, History history, StepResults results) {
    int now = frame.time();
    newestSlot = now;
    window =
        new PixelSeries(history, calendar.day(slots.firstFor(now)), frame.day(), settings.bands());
    for (int i = 0; i < results.count(); i++) {
      int pixel = results.pixel(i);
      slots.load(window.select(pixel, NONE), now);
      Verdict verdict = results.verdict(pixel);
      scoreCompleteYears(pixel, now, verdict);
      double statistic = best[pixel];
      if (verdict.meetsCriterion) {
        onsetSlot[pixel] = peakSlot[pixel];
        fall[pixel] = peakFall[pixel];
      } else {
        weighPartYear(pixel, now, verdict);
        statistic = Double.isNaN(statistic) ? scoreOf(pixel, fall[pixel]) : statistic;
      }
      double usual = slots.usual(now, settings.baselineYears);
      verdict.down = settings.decrease;
      verdict.statistic = (float) statistic;
      if (results.tracer != null) {
        results.tracer.band(
            pixel, settings.band, (float) slots.at(now), usual, Double.NaN, Double.NaN);
      }
    }
  }

  /** Scores the slots whose year this observation completes: one, or several after a gap. */
  private void scoreCompleteYears(int pixel, int now, Verdict verdict) {
    best[pixel] = Double.NaN;
    verdict.meetsCriterion = peak[pixel] > 0;
    // A year that ended over a year ago, early in a long gap, is no longer held and goes unscored.
    for (next[pixel] = Math.max(next[pixel], now - 2 * s + 1);
        next[pixel] <= now - s + 1;
        next[pixel]++) {
      int slot = next[pixel];
      if (settings.rolling && settings.score != Score.YD) {
        learnVariability(pixel, slot);
      }
      double delta = sign * slots.fall(slot, settings.baselineYears);
      double score = scoreOf(pixel, delta);
      if (score > settings.threshold && peak[pixel] == 0 && verdict.hasNews) {
        // One observation can report only one run; the next takes up this one.
        break;
      }
      if (score > best[pixel] || Double.isNaN(best[pixel])) {
        best[pixel] = score;
        bestSlot[pixel] = slot;
      }
      if (score > settings.threshold && (float) score > peak[pixel]) {
        verdict.meetsCriterion = true;
        verdict.hasNews = true;
        verdict.startsRun |= peak[pixel] == 0;
        peak[pixel] = (float) score;
        peakSlot[pixel] = slot;
        peakFall[pixel] = (float) delta;
      } else if (score <= settings.threshold) {
        peak[pixel] = 0;
        // A run that began or grew in this very step is still reported.
        verdict.meetsCriterion = verdict.hasNews;
      }
    }
    verdict.building = verdict.meetsCriterion;
    verdict.anomalous = verdict.meetsCriterion;
  }

  /** Finds the start from which the slots so far have lost the most against the baseline. */
  private void weighPartYear(int pixel, int now, Verdict verdict) {
    double lost = 0;
    double most = 0;
    int seen = 0;
    int seenAtMost = 0;
    onsetSlot[pixel] = now;
    for (int slot = now; slot >= next[pixel]; slot--) {
      double loss = sign * (slots.usual(slot, settings.baselineYears) - slots.at(slot));
      if (!Double.isNaN(loss)) {
        lost += loss;
        seen++;
        if (lost > most) {
          most = lost;
          seenAtMost = seen;
          onsetSlot[pixel] = slot;
        }
      }
    }
    fall[pixel] = (float) (most / s);
    double needed = fallNeeded(pixel);
    double latest = sign * (slots.usual(now, settings.baselineYears) - slots.at(now));
    verdict.building = fall[pixel] > SUSPECT_SHARE * needed / 2;
    verdict.anomalous = latest > SUSPECT_SHARE * needed;
    verdict.suspect = fall[pixel] > SUSPECT_SHARE * needed && seenAtMost >= LEAST_PART;
  }

  private double scoreOf(int pixel, double delta) {
    return switch (settings.score) {
      case YD -> delta;
      case VD -> delta - meanDistance[pixel];
      case VID -> (delta - meanDistance[pixel]) / (spread[pixel] + settings.minSpread);
    };
  }

  /** The YD at which the score meets the threshold. */
  private double fallNeeded(int pixel) {
    return switch (settings.score) {
      case YD -> settings.threshold;
      case VD -> settings.threshold + meanDistance[pixel];
      case VID -> settings.threshold * (spread[pixel] + settings.minSpread) + meanDistance[pixel];
    };
  }

  @Override
  public double threshold(int pixel) {
    return settings.threshold;
  }

  /** The score itself, and never that of a part year. */
  @Override
  public double score(int pixel, double statistic) {
    return best[pixel];
  }

  @Override
  public int scoreDay(int pixel, int day) {
    return calendar.day(bestSlot[pixel]);
  }

  @Override
  public int onsetDay(int pixel, int estimate) {
    return calendar.day(onsetSlot[pixel]);
  }

  @Override
  public double sigma(int pixel) {
    return settings.score == Score.YD ? Double.NaN : spread[pixel];
  }

  /** A part year's fall is spread over a whole year, and so is scaled back to the slots so far. */
  @Override
  public double change(int pixel, double meanResidual) {
    int slotsSoFar = Math.max(1, Math.min(s, newestSlot - onsetSlot[pixel] + 1));
    return -sign * fall[pixel] * s / slotsSoFar;
  }

  @Override
  public double alertMagnitude(int pixel, Supplier<PixelSeries> monitored) {
    return -sign * fall[pixel];
  }

  /** The baseline of each slot of the year, then a quarter of the fall that confirms. */
  @Override
  public int baselineLength() {
    return s + 1;
  }

  @Override
  public void keepBaseline(int pixel, Frame frame, float[] baseline) {
    slots.load(window.select(pixel, NONE), frame.time());
    double[] usual = new double[s];
    for (int slot = peakSlot[pixel]; slot < peakSlot[pixel] + s; slot++) {
      usual[Math.floorMod(slot, s)] = slots.usual(slot, settings.baselineYears);
    }
    double mean = Arrays.stream(usual).filter(value -> !Double.isNaN(value)).average().orElse(0);

    for (int i = 0; i < s; i++) {
      baseline[i] = (float) (Double.isNaN(usual[i]) ? mean : usual[i]);
    }
    baseline[s] = (float) (fallNeeded(pixel) / 4);
  }

  @Override
  public double departure(int pixel, Frame frame, float[] baseline) {
    return (frame.band(settings.band)[pixel] - baseline[Math.floorMod(frame.time(), s)])
        / baseline[s];
  }
}
