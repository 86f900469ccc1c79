package io.landpulse.model.lifecycle;

import io.landpulse.model.codec.Columns;
import io.landpulse.model.detector.Refusal;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Where each pixel is between gathering history and being monitored. Zero is a new pixel. */
final class Phases {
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
      Arrays.stream(Refusal.Cause.values()).mapToInt(c -> c.excludes() ? 1 << c.code() : 0).sum();

  private final byte[] flags;
  // Both count from DAWN, so that zero means "from the start" and "now".
  private final int[] since;
  private final int[] retry;
  private final float[] found;

  Phases(Columns columns) {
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
  }

  void clear(int pixel, int flag) {
    flags[pixel] = (byte) (flags[pixel] & ~flag);
  }

  /** Asks for a new fit, on the observations from a day on, once so many more have passed. */
  void gather(int pixel, int fromDay, int days) {
    flags[pixel] &= FITTED | BROKEN | SPENT;
    since[pixel] = fromDay - Rules.DAWN;
    retry[pixel] = since[pixel] + days;
  }

  int since(int pixel) {
    return since[pixel] + Rules.DAWN;
  }

  boolean isDue(int pixel, int day) {
    // One comparison that is seldom true. A settled pixel is put off beyond any day.
    return day >= retry[pixel] + Rules.DAWN + ((flags[pixel] & SETTLED) << 20);
  }

  void fitted(int pixel) {
    flags[pixel] = FITTED | SETTLED;
  }

  void refuse(int pixel, Refusal refusal, int retryDay) {
    Refusal.Cause cause = refusal.cause();
    found[pixel] = (float) refusal.found();
    flags[pixel] =
        (byte) ((flags[pixel] & ((1 << CAUSE_SHIFT) - 1)) | (cause.code() << CAUSE_SHIFT));
    retry[pixel] = retryDay - Rules.DAWN;
  }

  /** What the last refused fit found. */
  float found(int pixel) {
    return found[pixel];
  }

  /** Whether the last fit was refused for a cause that more data will not mend. */
  boolean isExcluded(int pixel) {
    return (EXCLUDING_CAUSES & (1 << ((flags[pixel] & 0xFF) >>> CAUSE_SHIFT))) != 0;
  }

  Refusal.@Nullable Cause cause(int pixel) {
    int code = (flags[pixel] & 0xFF) >>> CAUSE_SHIFT;
    return code == 0 ? null : Refusal.Cause.of(code);
  }
}
