package io.landpulse.model.log;

import io.landpulse.model.series.Bands;
import java.math.BigDecimal;
import java.util.Locale;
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

  /** Says that a value is out of range, and what the likely cause is. */
  public String explain(String band, float value) {
    float size = Math.abs(value);
    float top = Math.max(Math.abs(min), Math.abs(max));
    String advice =
        size > 20 * top
            ? "If values are stored times 10000, set input.scale: 0.0001 (events must carry physical values)."
            : "If such values are real, widen valid; if not, check input.scale and input.offset.";
    return String.format(
        Locale.ROOT,
        "%s %s is outside the valid range %s to %s and counts as missing. %s",
        band,
        plain(value),
        plain(min),
        plain(max),
        advice);
  }

  private static String plain(float value) {
    String text = Float.toString(value);
    return Math.abs(value) < 1e9 ? new BigDecimal(text).stripTrailingZeros().toPlainString() : text;
  }
}
