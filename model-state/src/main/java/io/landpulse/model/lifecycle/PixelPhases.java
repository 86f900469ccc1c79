package io.landpulse.model.lifecycle;

import io.landpulse.model.codec.StateColumns;
import io.landpulse.model.detector.FitRefusal;
import org.jspecify.annotations.Nullable;

/**
 * Where each pixel is between gathering history and being monitored. A new pixel has zero in every
 * column.
 *
 * <pre>
 * u8 flags (1 has a model, 2 no fit is wanted, 4 broken, 8 the run has had its provisional alert;
 *    the upper four bits are the code of the last refusal), i32 since, i32 retry, f32 found
 * </pre>
 */
final class PixelPhases {
  private static final int HAS_MODEL = 1;
  private static final int NO_FIT_WANTED = 2;
  private static final int BROKEN = 4;
  private static final int RUN_HAS_ALERTED = 8;
  private static final int CAUSE_UNIT = 16;

  private final byte[] flags;
  // Both count from DAWN, so that zero means "from the start" and "now".
  private final int[] since;
  private final int[] retry;
  private final float[] found;

  PixelPhases(StateColumns columns) {
    flags = columns.bytes(1);
    since = columns.ints(1);
    retry = columns.ints(1);
    found = columns.floats(1);
  }

  boolean hasModel(int pixel) {
    return has(pixel, HAS_MODEL);
  }

  boolean wantsFit(int pixel) {
    return !has(pixel, NO_FIT_WANTED);
  }

  void setWantsFit(int pixel, boolean wanted) {
    set(pixel, NO_FIT_WANTED, !wanted);
  }

  /** Whether the model has met a break from which the pixel has not recovered. */
  boolean isBroken(int pixel) {
    return has(pixel, BROKEN);
  }

  void setBroken(int pixel, boolean broken) {
    set(pixel, BROKEN, broken);
  }

  /** Whether the present run of evidence has had its one provisional alert. */
  boolean runHasAlerted(int pixel) {
    return has(pixel, RUN_HAS_ALERTED);
  }

  void setRunHasAlerted(int pixel, boolean alerted) {
    set(pixel, RUN_HAS_ALERTED, alerted);
  }

  /** Asks for a new fit, on the observations from a day on, once so many days have passed. */
  void gather(int pixel, int fromDay, int days) {
    setWantsFit(pixel, true);
    setCauseCode(pixel, 0);
    since[pixel] = fromDay - MonitorRules.DAWN;
    retry[pixel] = since[pixel] + days;
  }

  /** The first day of the history for the next fit. */
  int since(int pixel) {
    return since[pixel] + MonitorRules.DAWN;
  }

  boolean isFitDue(int pixel, int day) {
    return wantsFit(pixel) && day >= retry[pixel] + MonitorRules.DAWN;
  }

  void fitted(int pixel) {
    flags[pixel] = HAS_MODEL | NO_FIT_WANTED;
  }

  void refuse(int pixel, FitRefusal refusal, int retryDay) {
    setCauseCode(pixel, refusal.cause().code());
    found[pixel] = (float) refusal.found();
    retry[pixel] = retryDay - MonitorRules.DAWN;
  }

  /** Why the last fit was refused, and what it found then. Null if it was not. */
  @Nullable FitRefusal lastRefusal(int pixel) {
    int code = Byte.toUnsignedInt(flags[pixel]) / CAUSE_UNIT;
    return code == 0 ? null : new FitRefusal(FitRefusal.Cause.of(code), found[pixel], 0);
  }

  /** Whether the last fit was refused for a cause that more data will not mend. */
  boolean isExcluded(int pixel) {
    FitRefusal refusal = lastRefusal(pixel);
    return refusal != null && refusal.cause().excludes();
  }

  private void setCauseCode(int pixel, int code) {
    flags[pixel] = (byte) (Byte.toUnsignedInt(flags[pixel]) % CAUSE_UNIT + code * CAUSE_UNIT);
  }

  private boolean has(int pixel, int flag) {
    return (flags[pixel] & flag) != 0;
  }

  private void set(int pixel, int flag, boolean on) {
    flags[pixel] = (byte) (on ? flags[pixel] | flag : flags[pixel] & ~flag);
  }
}
