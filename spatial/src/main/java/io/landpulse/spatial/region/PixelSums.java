package io.landpulse.spatial.region;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.codec.ByteWriter;
import java.util.Arrays;

/**
 * Sums over pixels, for one detector, unit and period. What is observed belongs to its period. The
 * others are the change from the period before, so they carry on through periods with no events.
 * Areas are square metres.
 *
 * <pre>
 * a zigzag varint for each, in the order of the constants
 * </pre>
 */
final class PixelSums {
  static final int OBSERVED = 0;
  static final int OBSERVED_AREA = 1;
  static final int MONITORED = 2;
  static final int MONITORED_AREA = 3;
  static final int ALERT = 4;
  static final int ALERT_AREA = 5;
  static final int MAGNITUDE = 6;

  /** Magnitudes are summed in millionths. */
  static final double MAGNITUDE_UNITS = 1e6;

  private final long[] sums = new long[MAGNITUDE + 1];

  long get(int which) {
    return sums[which];
  }

  /** Adds a pixel to, or with a sign of -1 takes it from, a count and the area after it. */
  void count(int which, int sign, long area) {
    sums[which] += sign;
    sums[which + 1] += sign * area;
  }

  void weigh(int sign, float magnitude) {
    sums[MAGNITUDE] += sign * Math.round(magnitude * MAGNITUDE_UNITS);
  }

  void add(PixelSums other, int sign) {
    Arrays.setAll(sums, i -> sums[i] + sign * other.sums[i]);
  }

  /** Moves on to the next period. */
  void carryOver() {
    sums[OBSERVED] = 0;
    sums[OBSERVED_AREA] = 0;
  }

  boolean isZero() {
    return Arrays.stream(sums).allMatch(sum -> sum == 0);
  }

  void write(ByteWriter out) {
    for (long sum : sums) {
      out.varint((sum << 1) ^ (sum >> 63));
    }
  }

  static PixelSums read(ByteReader in) {
    PixelSums totals = new PixelSums();
    for (int i = 0; i < totals.sums.length; i++) {
      long zigzag = in.varint();
      totals.sums[i] = (zigzag >>> 1) ^ -(zigzag & 1);
    }
    return totals;
  }
}
