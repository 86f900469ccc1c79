package io.landpulse.model.bfast;

import io.landpulse.model.codec.StateColumns;
import io.landpulse.model.detector.FitPeriods;
import io.landpulse.model.detector.StepResults;
import io.landpulse.model.regression.SeasonalCurves;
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
  // During a refill, the pixels whose queues still have room.
  private final int[] hungry;

  MosumWindow(Bfast settings, StateColumns columns, SeasonalCurves curves, FitPeriods fits) {
    this.settings = settings;
    this.curves = curves;
    this.fits = fits;
    queue = columns.floats(CAPACITY);
    head = columns.bytes(1);
    queued = columns.ints(1);
    cursor = columns.ints(1);
    hungry = new int[columns.pixels()];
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
  void refill(StepResults results, History history, int today) {
    boolean needed = false;
    for (int i = 0; i < results.count(); i++) {
      needed |= queued[results.pixel(i)] == 0;
    }
    if (!needed) {
      return;
    }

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
        count = count > 0 ? feed(frame, count) : 0;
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
  private int feed(Frame frame, int count) {
    float[] residuals = curves.residuals(frame, 0);
    int still = 0;
    for (int i = 0; i < count; i++) {
      int pixel = hungry[i];
      if (cursor[pixel] < frame.day() && !Float.isNaN(residuals[pixel])) {
        push(pixel, residuals[pixel]);
        cursor[pixel] = frame.day();
      }
      if (queued[pixel] < CAPACITY) {
        hungry[still++] = pixel;
      }
    }
    return still;
  }

  private void push(int pixel, float residual) {
    queue[pixel * CAPACITY + wrapped(head[pixel] + queued[pixel])] = residual;
    queued[pixel]++;
  }

  private static int wrapped(int place) {
    return place < CAPACITY ? place : place - CAPACITY;
  }

  private int length(int pixel) {
    return (int) (settings.boundary.window() * fits.count(pixel));
  }
}
