package io.landpulse.model.detector;

import io.landpulse.model.codec.Columns;
import io.landpulse.model.series.Samples;

/** The history on which each pixel's present model was fitted. */
public final class Fits {
  private final int[] start;
  private final int[] end;
  private final int[] count;

  public Fits(Columns columns) {
    start = columns.ints(1);
    end = columns.ints(1);
    count = columns.ints(1);
  }

  /** Records a fit on the samples from {@code from} on. */
  public void record(int pixel, Samples samples, int from) {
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
}
