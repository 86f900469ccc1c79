package io.landpulse.model.clearing;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.codec.ByteWriter;
import io.landpulse.model.lifecycle.MonitorRules;
import org.jspecify.annotations.Nullable;

/**
 * What is kept of one pixel as one source sees it: its baseline, and when it was last seen.
 *
 * <pre>
 * i32 retry day, varint bands of the last try, u8 whether that lacked seasons,
 * and with a baseline: i32 last day seen, i32 last day clear, u8 hidden in a row, f32 usual loss
 * </pre>
 */
final class SourceWatch {
  // Closer observations count for less, so that a cloudy spell confirms nothing. Blue halves the
  // gap.
  private static final double FULL_WEIGHT_DAYS = 16;
  // Composites are closer than their length across the new year.
  private static final double NEARLY_FULL = 0.8;
  // What has hidden so many observations in a row, over so long, is no weather.
  private static final int LONGEST_HAZE = 12;
  private static final int LONGEST_HAZE_DAYS = 365;
  private static final double WEIGHT_OF_NEWEST_LOSS = 0.03;

  @Nullable Baseline baseline;

  /** No fit of the bands in {@link #triedBands} is tried before this day. */
  int retryDay = MonitorRules.DAWN;

  int triedBands;

  /** Whether the last try failed because the history's dates are all of one season. */
  boolean lacksSeasons;

  /** The last day with all the bands of the baseline, hidden or not. */
  int lastSeenDay;

  /** A slow average of the loss, which falls below zero where the pixel has grown greener. */
  float usualLoss;

  private int lastClearDay;
  private int hiddenInARow;

  void adopt(Baseline fitted) {
    if (baseline == null) {
      lastClearDay = fitted.period.endDay();
    }
    baseline = fitted;
    lastSeenDay = fitted.period.endDay();
    lacksSeasons = false;
    usualLoss = 0;
    hiddenInARow = 0;
  }

  /** Notes an observation, and says whether it is to be judged. */
  boolean sees(int day, boolean looksHidden) {
    lastSeenDay = day;
    hiddenInARow = looksHidden ? Math.min(LONGEST_HAZE, hiddenInARow + 1) : 0;
    return !looksHidden || (hiddenInARow == LONGEST_HAZE && day - lastClearDay > LONGEST_HAZE_DAYS);
  }

  /** Gives an observation that is judged its weight. */
  void weigh(Sighting seen) {
    double fullDays = seen.baseline.measure.screensHaze() ? FULL_WEIGHT_DAYS / 2 : FULL_WEIGHT_DAYS;
    double gap = (seen.day - lastClearDay) / fullDays;
    seen.weight =
        Math.min(gap >= NEARLY_FULL ? 1 : gap, seen.baseline.weightAgainstCloud(seen.day));
    lastClearDay = hiddenInARow == 0 ? seen.day : lastClearDay;
    if (!seen.isAnomalous()) {
      usualLoss += (float) (WEIGHT_OF_NEWEST_LOSS * (seen.loss - usualLoss));
    }
  }

  /** Writes all but the baseline, which is stored apart since it seldom changes. */
  void write(ByteWriter out) {
    out.i32(retryDay).varint(triedBands).u8(lacksSeasons ? 1 : 0);
    if (baseline != null) {
      out.i32(lastSeenDay).i32(lastClearDay).u8(hiddenInARow).f32(usualLoss);
    }
  }

  void read(ByteReader in) {
    retryDay = in.i32();
    triedBands = (int) in.varint();
    lacksSeasons = in.u8() == 1;
    if (baseline != null) {
      lastSeenDay = in.i32();
      lastClearDay = in.i32();
      hiddenInARow = in.u8();
      usualLoss = in.f32();
    }
  }
}
