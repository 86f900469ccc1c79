package io.landpulse.model.clearing;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.codec.ByteWriter;
import io.landpulse.model.lifecycle.MonitorRules;

/**
 * A sum of evidence, with the unbroken run of observations that has kept it above zero.
 *
 * <pre>
 * varint observations; unless none: f32 sum, i32 first day, f32 sum of departures, f32 sum of sigmas,
 * i32 the day of the last observation that counted in full
 * </pre>
 */
final class EvidenceRun {
  // Two images this close may be one pass, or one bank of haze.
  private static final int LEAST_DAYS_APART = 4;

  private float sum;
  private int count;
  private int firstDay;
  private float departures;
  private float sigmas;
  private int fullDay = MonitorRules.DAWN;

  double sum() {
    return sum;
  }

  boolean isEmpty() {
    return count == 0;
  }

  int firstDay() {
    return firstDay;
  }

  /** Observed minus expected, on average. */
  double meanDeparture() {
    return departures / Math.max(1, count);
  }

  double meanSigmas() {
    return sigmas / Math.max(1, count);
  }

  /**
   * Adds the evidence of an observation, which ends the run if it takes the sum to zero.
   *
   * @param isPlain whether it shows bare ground so plainly that it counts in full, however soon it
   *     comes
   */
  void add(Sighting seen, double evidence, boolean isPlain) {
    boolean countsInFull = isPlain && seen.day - fullDay >= LEAST_DAYS_APART;
    sum = (float) Math.max(0, sum + (countsInFull ? 1 : evidence));
    if (sum == 0) {
      clear();
      return;
    }
    firstDay = count == 0 ? seen.day : firstDay;
    fullDay = countsInFull ? seen.day : fullDay;
    include(seen);
  }

  /** Counts an observation in the means, and leaves the sum as it is. */
  void include(Sighting seen) {
    count++;
    departures += (float) seen.departure();
    sigmas += (float) seen.sigmas;
  }

  /** Becomes the same as another run. */
  void copy(EvidenceRun other) {
    sum = other.sum;
    count = other.count;
    firstDay = other.firstDay;
    departures = other.departures;
    sigmas = other.sigmas;
    fullDay = other.fullDay;
  }

  void clear() {
    sum = 0;
    count = 0;
    firstDay = 0;
    departures = 0;
    sigmas = 0;
    fullDay = MonitorRules.DAWN;
  }

  void write(ByteWriter out) {
    out.varint(count);
    if (count > 0) {
      out.f32(sum).i32(firstDay).f32(departures).f32(sigmas).i32(fullDay);
    }
  }

  void read(ByteReader in) {
    clear();
    count = (int) in.varint();
    if (count > 0) {
      sum = in.f32();
      firstDay = in.i32();
      departures = in.f32();
      sigmas = in.f32();
      fullDay = in.i32();
    }
  }
}
