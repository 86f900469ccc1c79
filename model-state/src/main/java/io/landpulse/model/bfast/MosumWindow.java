package io.landpulse.model.bfast;

import io.landpulse.model.codec.StateColumns;
import io.landpulse.model.detector.FitPeriods;
import io.landpulse.model.detector.Scratch;
import io.landpulse.model.detector.StepResults;
import io.landpulse.model.regression.SeasonalCurves;
import io.landpulse.model.series.Branchless;
import io.landpulse.model.series.Frame;
import io.landpulse.model.series.History;
import io.landpulse.model.series.PixelSeries;

/**
 * Supplies the residual that leaves each pixel's MOSUM window. The window grows with the history,
 * so state holds only its oldest few residuals, in a queue that is refilled from the log. A window
 * that fits in the queue never reads the log.
 */
final class MosumWindow {
  private static final int CAPACITY = 10;
  private static final int STRIDE_DAYS = 64;

  private final Bfast settings;
  private final SeasonalCurves curves;
  private final FitPeriods fits;
  private final float[] queue;
  private final byte[] head;
  // Residuals in the queue or, if negative, zeros still to leave a restarted window.
  private final int[] queued;
  // The day of the newest residual put in the queue.
  private final int[] cursor;

  MosumWindow(Bfast settings, StateColumns columns, SeasonalCurves curves, FitPeriods fits) {
    this.settings = settings;
    this.curves = curves;
    this.fits = fits;
    queue = columns.floats(CAPACITY);
    head = columns.bytes(1);
    queued = columns.ints(1);
    cursor = columns.ints(1);
  }

  /** Fills the window with the last residuals of the history, and returns their sum. */
  double start(int pixel, PixelSeries history) {
    queued[pixel] = 0;
    double sum = 0;
    for (int i = history.size() - length(pixel); i < history.size(); i++) {
      float residual = curves.residual(pixel, history, i);
      sum += residual;
      if (queued[pixel] < CAPACITY) {
        push(pixel, residual);
        cursor[pixel] = history.day(i);
      }
    }
    return sum;
  }

  /** Fills the window with zeros, up to and including a day. */
  void restart(int pixel, int day) {
    int length = length(pixel);
    queued[pixel] = length > CAPACITY ? -length : 0;
    for (int i = 0; length <= CAPACITY && i < length; i++) {
      push(pixel, 0);
    }
    cursor[pixel] = day;
  }

  /** Takes in a residual and returns the one that leaves. */
  float slide(int pixel, float residual) {
    if (queued[pixel] <= 0) {
      // Zero itself is reached only where the window reaches back beyond the log.
      queued[pixel] = Math.min(0, queued[pixel] + 1);
      return 0;
    }
    float leaving = queue[pixel * CAPACITY + head[pixel]];
    head[pixel] = (byte) wrapped(head[pixel] + 1);
    queued[pixel]--;
    if (length(pixel) <= CAPACITY) {
      push(pixel, residual);
    }
    return leaving;
  }

  /**
   * Where any queue of this step is empty, tops up all in the cell, so that they share the read.
   */
  void refill(StepResults readings, History history, int today) {
    boolean needed = false;
    for (int i = 0; i < readings.count; i++) {
      needed |= queued[readings.pixels[i]] == 0;
    }
    if (!needed) {
      return;
    }
    int[] hungry = readings.scratch.ints;
    int count = 0;
    for (int pixel = 0; pixel < hungry.length; pixel++) {
      if (queued[pixel] >= 0 && queued[pixel] < CAPACITY && length(pixel) > CAPACITY) {
        hungry[count++] = pixel;
      }
    }
    int read = Integer.MIN_VALUE;
    while (count > 0 && read < today - 1) {
      int oldest = today;
      for (int i = 0; i < count; i++) {
        oldest = Math.min(oldest, cursor[hungry[i]]);
      }
      int from = Math.max(read, oldest) + 1;
      read = Math.min(today - 1, from + STRIDE_DAYS);
      for (Frame frame : history.frames(from, read)) {
        count = count > 0 ? feed(frame, count, readings.scratch) : 0;
      }
    }
  }

  int oldestDayNeeded() {
    int oldest = Integer.MAX_VALUE;
    for (int pixel = 0; pixel < cursor.length; pixel++) {
      oldest = length(pixel) > CAPACITY ? Math.min(oldest, cursor[pixel] + 1) : oldest;
    }
    return oldest;
  }

  /** Queues a frame's residuals, and returns how many pixels still have room. */
  private int feed(Frame frame, int count, Scratch scratch) {
    int[] hungry = scratch.ints;
    int[] takers = scratch.moreInts;
    float[] values = frame.band(settings.bands().get(0));
    int day = frame.day();
    int taking = 0;
    for (int i = 0; i < count; i++) {
      int pixel = hungry[i];
      takers[taking] = pixel;
      taking += Branchless.present(values[pixel]) & ((cursor[pixel] - day) >>> 31);
    }
    double[] residuals = scratch.doubles;
    curves.residuals(frame, takers, taking, residuals);
    int filled = 0;
    for (int i = 0; i < taking; i++) {
      int pixel = takers[i];
      // A covariate may be missing.
      if (!Double.isNaN(residuals[i])) {
        push(pixel, (float) residuals[i]);
        cursor[pixel] = day;
        filled |= CAPACITY - 1 - queued[pixel];
      }
    }
    if (filled >= 0) {
      return count;
    }
    int still = 0;
    for (int i = 0; i < count; i++) {
      int pixel = hungry[i];
      hungry[still] = pixel;
      still += (queued[pixel] - CAPACITY) >>> 31;
    }
    return still;
  }

  private void push(int pixel, float residual) {
    queue[tail(pixel)] = residual;
    queued[pixel]++;
  }

  private int tail(int pixel) {
    return pixel * CAPACITY + wrapped(head[pixel] + queued[pixel]);
  }

  private static int wrapped(int place) {
    return place - (CAPACITY & ((CAPACITY - 1 - place) >> 31));
  }

  private int length(int pixel) {
    return (int) (settings.boundary.window() * fits.count(pixel));
  }
}
