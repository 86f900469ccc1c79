package io.landpulse.model.lifecycle;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.codec.ByteWriter;
import io.landpulse.model.detector.Model;
import io.landpulse.model.series.Frame;
import java.util.Arrays;

/**
 * Holds each confirmed alert against what its pixel looked like before the break. The alerts lie
 * side by side in slots, in no order, so that a step reads only what it needs.
 *
 * <pre>
 * f32 baseline[as many as the model says], f32 depth, i32 deepCount, i32 normalCount, i32 normalSince
 * </pre>
 */
final class Recovery {
  // A normal observation is within half the break's depth of the baseline, and within these sigmas.
  private static final double NORMAL_AT_LEAST = 0.25;
  private static final double NORMAL_AT_MOST = 2;

  private final MonitorRules rules;
  private final Model model;
  private final int width;
  // By pixel, for those with a confirmed alert.
  private final int[] slots;
  private int size;
  private int[] pixels = {};
  private float[] baselines = {};
  // The mean departure from the baseline, over the deepCount observations that were not normal.
  private float[] depth = {};
  private int[] deepCount = {};
  private int[] normalCount = {};
  private int[] normalSince = {};

  Recovery(MonitorRules rules, Model model, int pixels) {
    this.rules = rules;
    this.model = model;
    width = model.baselineLength();
    slots = new int[pixels];
  }

  int size() {
    return size;
  }

  int pixel(int slot) {
    return pixels[slot];
  }

  /** Starts at a break, which is a decrease if {@code down} is 1. The pixel must have a slot. */
  void start(int pixel, int down, Frame frame) {
    int slot = slots[pixel];
    model.baseline(pixel, frame, baselines, slot * width);
    depth[slot] = (1 - 2 * down) * (float) model.departure(pixel, frame, baselines, slot * width);
    deepCount[slot] = 1;
    normalCount[slot] = 0;
    normalSince[slot] = 0;
  }

  /** Finds how far each slot's observation lies above its baseline. */
  void measure(Frame frame, double[] departures) {
    model.departures(pixels, size, frame, baselines, departures);
  }

  /**
   * Takes in an observation, and says whether the slot's pixel has now recovered.
   *
   * @param departure from the baseline, in the direction of the break
   * @param crosses 1 if the broken model finds the observation disturbed, and otherwise 0
   */
  boolean follow(int slot, double departure, int crosses, int day) {
    float mean = depth[slot];
    // Noise decides all this, so it has no branch.
    int normal =
        (1 - crosses)
            & (below(departure, NORMAL_AT_LEAST)
                | (below(departure, NORMAL_AT_MOST) & below(departure, mean / 2)));
    int deep = 1 - normal;
    deepCount[slot] += deep;
    depth[slot] = mean + deep * (float) ((departure - mean) / deepCount[slot]);
    int before = normalCount[slot];
    int count = normal * (before + 1);
    normalCount[slot] = count;
    int days = day - normalSince[slot];
    int first = normal & ((before - 1) >>> 31);
    normalSince[slot] += first * days;
    return ((count - rules.recoveryObservations()) | ((1 - first) * days - rules.recoveryDays()))
        >= 0;
  }

  private static int below(double value, double limit) {
    // Adding zero turns -0 into 0.
    return (int) (Double.doubleToRawLongBits((value - limit) + 0.0) >>> 63);
  }

  /** Whether the pixel's newest observation was normal. */
  boolean hasBegun(int pixel) {
    return normalCount[slots[pixel]] > 0;
  }

  /** Closes a recovery, and returns its first day. */
  int end(int pixel) {
    normalCount[slots[pixel]] = 0;
    return normalSince[slots[pixel]];
  }

  void rearm(int pixel, Frame frame) {
    model.rearm(pixel, frame, baselines, slots[pixel] * width);
  }

  void add(int pixel) {
    if (size == pixels.length) {
      int room = Math.min(slots.length, 2 * size + 16);
      pixels = Arrays.copyOf(pixels, room);
      baselines = Arrays.copyOf(baselines, room * width);
      depth = Arrays.copyOf(depth, room);
      deepCount = Arrays.copyOf(deepCount, room);
      normalCount = Arrays.copyOf(normalCount, room);
      normalSince = Arrays.copyOf(normalSince, room);
    }
    pixels[size] = pixel;
    slots[pixel] = size++;
  }

  /** Gives a pixel's slot to the last one. */
  void remove(int pixel) {
    int slot = slots[pixel];
    size--;
    pixels[slot] = pixels[size];
    slots[pixels[slot]] = slot;
    System.arraycopy(baselines, size * width, baselines, slot * width, width);
    depth[slot] = depth[size];
    deepCount[slot] = deepCount[size];
    normalCount[slot] = normalCount[size];
    normalSince[slot] = normalSince[size];
  }

  void clear() {
    size = 0;
  }

  void write(int pixel, ByteWriter out) {
    int slot = slots[pixel];
    for (int i = 0; i < width; i++) {
      out.f32(baselines[slot * width + i]);
    }
    out.f32(depth[slot]).i32(deepCount[slot]).i32(normalCount[slot]).i32(normalSince[slot]);
  }

  void read(int pixel, ByteReader in) {
    int slot = slots[pixel];
    for (int i = 0; i < width; i++) {
      baselines[slot * width + i] = in.f32();
    }
    depth[slot] = in.f32();
    deepCount[slot] = in.i32();
    normalCount[slot] = in.i32();
    normalSince[slot] = in.i32();
  }
}
