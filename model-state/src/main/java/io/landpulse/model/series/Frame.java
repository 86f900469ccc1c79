package io.landpulse.model.series;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One date of a cell: for each band a value per pixel, NaN where missing. */
public final class Frame {
  private final int day;
  private final int time;
  private final int pixels;
  private final Function<String, float @Nullable []> supplied;
  private String[] names = new String[4];
  private float[][] planes = new float[4][];
  private int known;
  // Shared by every band that the input lacks.
  private float[] absent = {};

  /** {@code supplied} gives a band's valid input values, or null where the input has none. */
  public Frame(int day, int time, int pixels, Function<String, float @Nullable []> supplied) {
    this.day = day;
    this.time = time;
    this.pixels = pixels;
    this.supplied = supplied;
  }

  /** Days since 1970-01-01. */
  public int day() {
    return day;
  }

  /** The day's {@link Calendar#time model time}. */
  public int time() {
    return time;
  }

  /** A band's values, which the caller must not change. An index not supplied is computed. */
  public float[] band(String name) {
    for (int i = 0; i < known; i++) {
      if (names[i].equals(name)) {
        return planes[i];
      }
    }
    float[] values = resolve(name);
    if (known == names.length) {
      names = Arrays.copyOf(names, 2 * known);
      planes = Arrays.copyOf(planes, 2 * known);
    }
    names[known] = name;
    planes[known++] = values;
    return values;
  }

  /** A band as the input gave it, with no index computed; null where it gave none. */
  public float @Nullable [] given(String name) {
    return supplied.apply(name);
  }

  /** The values of several bands, in their order. */
  public float[][] bands(List<String> bands) {
    float[][] values = new float[bands.size()][];
    for (int b = 0; b < values.length; b++) {
      values[b] = band(bands.get(b));
    }
    return values;
  }

  /** Whether a pixel has a value in each of the planes. */
  public static boolean complete(float[][] planes, int pixel) {
    for (float[] plane : planes) {
      if (Float.isNaN(plane[pixel])) {
        return false;
      }
    }
    return true;
  }

  private float[] resolve(String name) {
    float[] given = supplied.apply(name);
    List<String> sources = Bands.sources(name);
    if (!sources.isEmpty() && supplied.apply(sources.get(0)) != null) {
      float[] index = Bands.compute(bands(sources));
      for (int i = 0; given != null && i < pixels; i++) {
        index[i] = Float.isNaN(given[i]) ? index[i] : given[i];
      }
      return index;
    }
    if (given == null) {
      if (absent.length == 0) {
        absent = new float[pixels];
        Arrays.fill(absent, Float.NaN);
      }
      return absent;
    }
    return given;
  }
}
