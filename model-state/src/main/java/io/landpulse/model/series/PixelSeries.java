package io.landpulse.model.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One pixel's complete observations between two days. The pixels of a cell take turns in it. Where
 * the history of all of them would not fit in memory, it is read for a strip of pixels at a time,
 * so pixels should be selected in rising order.
 */
public final class PixelSeries {
  // A 64th of the year is enough to tell one season from several.
  private static final int SEASONS = 64;

  private final History history;
  private final int firstDay;
  private final int lastDay;
  private final List<String> bands;
  private final int stripWidth;

  // The values lie by frame, then by band, then by pixel of the strip.
  private final List<float[][]> planes = new ArrayList<>();
  private int strip = -1;
  private int[] frameDays = {};
  private int[] frameTimes = {};

  private int[] chosen = {};
  private int[] days = {};
  private int[] times = {};
  private double[][] values = {};
  private int size;

  public PixelSeries(History history, int firstDay, int lastDay, List<String> bands) {
    this.history = history;
    this.firstDay = firstDay;
    this.lastDay = lastDay;
    this.bands = bands;
    stripWidth = history.pixelsThatFit(firstDay, lastDay, bands.size());
  }

  /** Turns to a pixel's observations from a day on. */
  public PixelSeries select(int pixel, int fromDay) {
    if (pixel / stripWidth != strip) {
      readStrip(pixel / stripWidth);
    }
    int inStrip = pixel % stripWidth;
    int first = Arrays.binarySearch(frameDays, fromDay);
    int n = 0;
    for (int f = first < 0 ? -first - 1 : first; f < frameDays.length; f++) {
      if (copyIfComplete(planes.get(f), inStrip, n)) {
        chosen[n] = f;
        days[n] = frameDays[f];
        times[n] = frameTimes[f];
        n++;
      }
    }
    size = n;
    return this;
  }

  private void readStrip(int number) {
    strip = number;
    planes.clear();
    IntStream.Builder dayOfEach = IntStream.builder();
    IntStream.Builder timeOfEach = IntStream.builder();
    for (Frame frame : history.frames(firstDay, lastDay)) {
      float[][] whole = frame.bands(bands);
      float[][] own = new float[whole.length][];
      for (int b = 0; b < own.length; b++) {
        own[b] = cutStrip(whole[b]);
      }
      planes.add(own);
      dayOfEach.add(frame.day());
      timeOfEach.add(frame.time());
    }
    frameDays = dayOfEach.build().toArray();
    frameTimes = timeOfEach.build().toArray();
    chosen = new int[planes.size()];
    days = new int[planes.size()];
    times = new int[planes.size()];
    values = new double[bands.size()][planes.size()];
  }

  private float[] cutStrip(float[] plane) {
    if (stripWidth >= plane.length || plane == Frame.absent(plane.length)) {
      return plane;
    }
    int from = strip * stripWidth;
    return Arrays.copyOfRange(plane, from, Math.min(plane.length, from + stripWidth));
  }

  /** Copies a pixel's values in a frame to a place in the series. False if it lacks a band. */
  private boolean copyIfComplete(float[][] frame, int pixel, int place) {
    for (int b = 0; b < frame.length; b++) {
      float value = frame[b][pixel];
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
    int last = frameDays.length - 1;
    // Only a composite calendar knows of dates that were never sent.
    int steps = calendar == Calendar.DAILY ? last - chosen[0] + 1 : frameTimes[last] - time(0) + 1;
    return 1 - (double) size / steps;
  }

  /** How many days of the year's circle lie in the shortest arc that holds these observations. */
  public int seasonDays(int from) {
    boolean[] seen = new boolean[SEASONS];
    for (int i = from; i < size; i++) {
      seen[Math.floorMod(4 * days[i], 1461) * SEASONS / 1461] = true;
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
