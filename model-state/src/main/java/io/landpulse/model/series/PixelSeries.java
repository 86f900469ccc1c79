package io.landpulse.model.series;

import java.util.Arrays;
import java.util.List;

/** One pixel's complete observations within some frames. The pixels of a cell take turns in it. */
public final class PixelSeries {
  // A 64th of the year is enough to tell one season from several.
  private static final int SEASONS = 64;

  private final List<Frame> frames;
  private final List<String> bands;
  // The values lie by band, then by frame, then by pixel.
  private final float[][][] planes;
  private final int[] frameDays;
  private final int[] frameTimes;
  private final byte[] frameSeasons;
  private final int[] chosen;
  private final int[] days;
  private final int[] times;
  private final double[][] values;
  private int size;

  public PixelSeries(List<Frame> frames, List<String> bands) {
    this.frames = frames;
    this.bands = bands;
    int length = frames.size();
    planes = new float[bands.size()][length][];
    frameSeasons = new byte[length];
    days = new int[length];
    times = new int[length];
    frameDays = new int[length];
    frameTimes = new int[length];
    for (int f = 0; f < length; f++) {
      Frame frame = frames.get(f);
      for (int b = 0; b < planes.length; b++) {
        planes[b][f] = frame.band(bands.get(b));
      }

      frameSeasons[f] = (byte) (Math.floorMod(4 * frame.day(), 1461) * SEASONS / 1461);
      frameDays[f] = frame.day();
      frameTimes[f] = frame.time();
    }
    chosen = new int[length];
    values = new double[bands.size()][length];
  }

  /** Turns to a pixel's observations from a day on. */
  public PixelSeries select(int pixel, int fromDay) {
    int first = Arrays.binarySearch(frameDays, fromDay);
    int n = 0;
    for (int f = first < 0 ? -first - 1 : first; f < frameDays.length; f++) {
      if (copyIfComplete(pixel, f, n)) {
        chosen[n++] = f;
      }
    }
    for (int i = 0; i < n; i++) {
      days[i] = frameDays[chosen[i]];
      times[i] = frameTimes[chosen[i]];
    }
    size = n;
    return this;
  }

  /** Copies a pixel's values in a frame to a place in the series. False if it lacks a band. */
  private boolean copyIfComplete(int pixel, int frame, int place) {
    for (int b = 0; b < planes.length; b++) {
      float value = planes[b][frame][pixel];
      if (Float.isNaN(value)) {
        return false;
      }
      values[b][place] = value;
    }
    return true;
  }

  public List<String> bands() {
    return bands;
  }

  public int size() {
    return size;
  }

  public int day(int i) {
    return days[i];
  }

  public int time(int i) {
    return times[i];
  }

  /** All days, of which the first {@link #size()} count. */
  public int[] days() {
    return days;
  }

  /** All model times, likewise. */
  public int[] times() {
    return times;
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
    boolean[] seen = new boolean[SEASONS];
    for (int i = from; i < size; i++) {
      seen[frameSeasons[chosen[i]]] = true;
    }
    int longestGap = 0;
    int gap = 0;
    // Twice round the year finds a gap that spans the new year.
    for (int i = 0; i < 2 * SEASONS; i++) {
      gap = seen[i % SEASONS] ? 0 : gap + 1;
      longestGap = Math.max(longestGap, gap);
    }
    return (SEASONS - Math.min(SEASONS, longestGap)) * 365 / SEASONS;
  }
}
