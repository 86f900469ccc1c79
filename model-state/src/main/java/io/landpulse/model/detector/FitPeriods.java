package io.landpulse.model.detector;

import io.landpulse.model.codec.StateColumns;
import io.landpulse.model.series.PixelSeries;

/** The history on which each pixel's present model was fitted. */
public final class FitPeriods {
  private final int[] start;
  private final int[] end;
  private final int[] count;

  public FitPeriods(StateColumns columns) {
    start = columns.ints(1);
    end = columns.ints(1);
    count = columns.ints(1);
  }

  /** Records a fit on the samples from {@code from} on. */
  public void record(int pixel, PixelSeries samples, int from) {
    start[pixel] = samples.day(from);
    end[pixel] = samples.day(samples.size() - 1);
    count[pixel] = samples.size() - from;
  }

  public int startDay(int pixel) {
    return start[pixel];
  }

  public int endDay(int pixel) {
    return end[pixel];
  }

  public int count(int pixel) {
    return count[pixel];
  }

  public FitPeriod of(int pixel) {
    return new FitPeriod(start[pixel], end[pixel], count[pixel]);
  }
}
