package io.landpulse.model.series;

import java.util.List;

/** One pixel's complete observations within some frames. The pixels of a cell take turns in it. */
public final class Samples {
  private final List<Frame> frames;
  private final float[][][] planes;
  private final int[] frameDays;
  private final int[] frameTimes;
  private final int[] chosen;
  private final double[][] values;
  private int size;

  public Samples(List<Frame> frames, List<String> bands) {
    this.frames = frames;
    int length = frames.size();
    planes = new float[length][][];
    frameDays = new int[length];
    frameTimes = new int[length];
    for (int f = 0; f < length; f++) {
      Frame frame = frames.get(f);
      planes[f] = frame.bands(bands);
      frameDays[f] = frame.day();
      frameTimes[f] = frame.time();
    }
    chosen = new int[length];
    values = new double[bands.size()][length];
  }

  /** Turns to a pixel's observations from a day on. */
  public Samples select(int pixel, int fromDay) {
    int n = 0;
    for (int f = 0; f < planes.length; f++) {
      float[][] frame = planes[f];
      double sum = 0;
      for (int b = 0; b < frame.length; b++) {
        values[b][n] = frame[b][pixel];
        sum += frame[b][pixel];
      }
      // Always writing and sometimes advancing spares a branch that clouds make unpredictable.
      chosen[n] = f;
      n += Double.isNaN(sum) || frameDays[f] < fromDay ? 0 : 1;
    }
    size = n;
    return this;
  }

  public int size() {
    return size;
  }

  public int day(int i) {
    return frameDays[chosen[i]];
  }

  public int time(int i) {
    return frameTimes[chosen[i]];
  }

  /** A band's values, of which the first {@link #size()} count. */
  public double[] values(int band) {
    return values[band];
  }

  /** Days from observation {@code from} to the last one. */
  public int span(int from) {
    return from >= size ? 0 : day(size - 1) - day(from);
  }

  /** The share of steps with no value, from the first observation to the end of the frames. */
  public double missingShare(Calendar calendar) {
    int last = frames.size() - 1;
    // Only a composite calendar knows of dates that were never sent.
    int steps = calendar == Calendar.DAILY ? last - chosen[0] + 1 : frameTimes[last] - time(0) + 1;
    return 1 - (double) size / steps;
  }

  /** How many days of the year's circle lie in the shortest arc that holds these observations. */
  public int seasonDays(int from) {
    // A bit for each 64th of the year is enough to tell one season from several.
    long seen = 0;
    for (int i = from; i < size; i++) {
      seen |= 1L << (Math.floorMod(4 * day(i), 1461) * 64 / 1461);
    }
    int gap = 0;
    for (long empty = ~seen; empty != 0 && gap < 64; empty &= Long.rotateLeft(empty, 1)) {
      gap++;
    }
    return (64 - gap) * 365 / 64;
  }
}
