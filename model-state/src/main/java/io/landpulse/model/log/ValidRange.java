package io.landpulse.model.log;

import io.landpulse.model.series.Bands;
import java.util.Set;

/**
 * The range outside which an input value is missing. It holds for the known bands and for {@code
 * otherBands}; any other band may have any value within {@link #WIDEST}.
 */
public record ValidRange(float min, float max, Set<String> otherBands) {
  /** Leaves room to square and sum any value without overflow. */
  public static final float WIDEST = 0x1p50f;

  /** Replaces the values out of range by NaN, and returns the same array. */
  float[] clean(String band, float[] values) {
    boolean ranged = Bands.KNOWN.contains(band) || otherBands.contains(band);
    float low = ranged ? min : -WIDEST;
    float high = ranged ? max : WIDEST;
    for (int i = 0; i < values.length; i++) {
      if (values[i] < low || values[i] > high) {
        values[i] = Float.NaN;
      }
    }
    return values;
  }
}
