package io.landpulse.model.lifecycle;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.codec.ByteWriter;

/**
 * Holds a pixel with a confirmed alert against what it looked like before the break.
 *
 * <pre>
 * f32 baseline[as many as the model says], f32 depth, i32 deepCount, i32 normalCount, i32 normalSince
 * </pre>
 */
final class Recovery {
  // An observation is always normal within so many sigmas of the baseline, or on its other side.
  private static final double SURELY_NORMAL = 0.25;
  // Up to so many sigmas, it is normal if it has made up half of the break's depth.
  private static final double AT_MOST_NORMAL = 2;

  final float[] baseline;
  // The mean departure from the baseline, over the deepCount observations that were not normal.
  private float depth;
  private int deepCount = 1;
  // The newest unbroken run of normal observations has this length and this first day.
  private int normalCount;
  private int normalSince;

  /** Starts at a break, whose observation lies {@code departure} sigmas from the baseline. */
  Recovery(float[] baseline, float departure) {
    this.baseline = baseline;
    depth = departure;
  }

  /**
   * Takes in an observation, and says whether the pixel has now recovered.
   *
   * @param departure sigmas from the baseline, in the direction of the break
   * @param stillDisturbed whether the broken model itself finds the observation disturbed
   */
  boolean follow(double departure, boolean stillDisturbed, int day, MonitorRules rules) {
    boolean nearBaseline =
        departure < SURELY_NORMAL || (departure < AT_MOST_NORMAL && departure < depth / 2);
    if (stillDisturbed || !nearBaseline) {
      deepCount++;
      depth += (float) ((departure - depth) / deepCount);
      normalCount = 0;
      return false;
    }
    if (normalCount == 0) {
      normalSince = day;
    }
    normalCount++;
    return normalCount >= rules.recoveryObservations() && day - normalSince >= rules.recoveryDays();
  }

  /** Whether the pixel's newest observation was normal. */
  boolean hasBegun() {
    return normalCount > 0;
  }

  /** Closes the recovery, and returns its first day. */
  int end() {
    normalCount = 0;
    return normalSince;
  }

  void write(ByteWriter out) {
    for (float value : baseline) {
      out.f32(value);
    }
    out.f32(depth).i32(deepCount).i32(normalCount).i32(normalSince);
  }

  static Recovery read(ByteReader in, int baselineLength) {
    float[] baseline = new float[baselineLength];
    for (int i = 0; i < baselineLength; i++) {
      baseline[i] = in.f32();
    }
    Recovery recovery = new Recovery(baseline, in.f32());
    recovery.deepCount = in.i32();
    recovery.normalCount = in.i32();
    recovery.normalSince = in.i32();
    return recovery;
  }
}
