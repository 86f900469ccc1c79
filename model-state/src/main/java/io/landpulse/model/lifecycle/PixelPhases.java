package io.landpulse.model.lifecycle;

import io.landpulse.model.codec.StateColumns;
import io.landpulse.model.detector.FitRefusal;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Where each pixel is between gathering history and being monitored. Zero is a new pixel. */
final class PixelPhases {
  /** The pixel has a model. */
  static final int FITTED = 1;

  /** No fit is wanted. */
  static final int SETTLED = 2;

  /** The model has met a break, from which the pixel has not recovered. */
  static final int BROKEN = 4;

  /** This run of evidence has had its provisional alert. */
  static final int SPENT = 8;

  private static final int CAUSE_SHIFT = 4;
  private static final int EXCLUDING_CAUSES =
      Arrays.stream(FitRefusal.Cause.values())
          .mapToInt(c -> c.excludes() ? 1 << c.code() : 0)
          .sum();

  private final byte[] flags;
  // Both count from DAWN, so that zero means "from the start" and "now".
  private final int[] since;
  private final int[] retry;
  private final float[] found;
  // No pixel is due before this day. It is not stored.
  private int calmUntil = MonitorRules.DAWN;

  PixelPhases(StateColumns columns) {
    flags = columns.bytes(1);
    since = columns.ints(1);
    retry = columns.ints(1);
    found = columns.floats(1);
  }

  boolean is(int pixel, int flag) {
    return (flags[pixel] & flag) != 0;
  }

  void set(int pixel, int flag, boolean on) {
    flags[pixel] = (byte) (on ? flags[pixel] | flag : flags[pixel] & ~flag);
    if (flag == SETTLED) {
      hasten(pixel);
    }
  }

  void clear(int pixel, int flag) {
    flags[pixel] = (byte) (flags[pixel] & ~flag);
  }

  /** Asks for a new fit, on the observations from a day on, once so many more have passed. */
  void gather(int pixel, int fromDay, int days) {
    flags[pixel] &= FITTED | BROKEN | SPENT;
    since[pixel] = fromDay - MonitorRules.DAWN;
    retry[pixel] = since[pixel] + days;
    hasten(pixel);
  }

  int since(int pixel) {
    return since[pixel] + MonitorRules.DAWN;
  }

  /** 1 where {@link #is} is true, and otherwise 0. */
  int bit(int pixel, int flag) {
    return (flags[pixel] & flag) >> Integer.numberOfTrailingZeros(flag);
  }

  boolean isDue(int pixel, int day) {
    return day >= dueDay(pixel);
  }

  boolean isAnyDue(int day) {
    if (day >= calmUntil) {
      int first = Integer.MAX_VALUE;
      for (int pixel = 0; pixel < flags.length; pixel++) {
        first = Math.min(first, dueDay(pixel));
      }
      calmUntil = first;
    }
    return day >= calmUntil;
  }

  /** To be called when the columns have been read or cleared. */
  void reloaded() {
    calmUntil = MonitorRules.DAWN;
  }

  private void hasten(int pixel) {
    calmUntil = Math.min(calmUntil, dueDay(pixel));
  }

  // A settled pixel is put off beyond any day.
  private int dueDay(int pixel) {
    return retry[pixel] + MonitorRules.DAWN + ((flags[pixel] & SETTLED) << 20);
  }

  void fitted(int pixel) {
    flags[pixel] = FITTED | SETTLED;
  }

  void refuse(int pixel, FitRefusal refusal, int retryDay) {
    FitRefusal.Cause cause = refusal.cause();
    found[pixel] = (float) refusal.found();
    flags[pixel] =
        (byte) ((flags[pixel] & ((1 << CAUSE_SHIFT) - 1)) | (cause.code() << CAUSE_SHIFT));
    retry[pixel] = retryDay - MonitorRules.DAWN;
    hasten(pixel);
  }

  /** What the last refused fit found. */
  float found(int pixel) {
    return found[pixel];
  }

  /** Whether the last fit was refused for a cause that more data will not mend. */
  boolean isExcluded(int pixel) {
    return (EXCLUDING_CAUSES & (1 << ((flags[pixel] & 0xFF) >>> CAUSE_SHIFT))) != 0;
  }

  FitRefusal.@Nullable Cause cause(int pixel) {
    int code = (flags[pixel] & 0xFF) >>> CAUSE_SHIFT;
    return code == 0 ? null : FitRefusal.Cause.of(code);
  }
}
