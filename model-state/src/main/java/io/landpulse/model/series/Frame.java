package io.landpulse.model.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** One date of a cell: for each band a value per pixel, NaN where missing. */
public final class Frame {
  /** Where a frame's values come from. */
  @FunctionalInterface
  public interface Supply {
    /** A band's valid input values, or null where the input has none. */
    float @Nullable [] given(String band);

    /** The values of bands that are used together, given those that each has alone. */
    default float[][] together(List<String> bands, float[][] alone) {
      return alone;
    }
  }

  // A band that the input lacks is the same in every frame, so there is one for each size of cell.
  private static final Map<Integer, float[]> ABSENT = new ConcurrentHashMap<>();

  private final int day;
  private final int time;
  private final int pixels;
  private final Supply supply;
  // A frame is asked for only a few bands, and a list finds those faster than a map.
  private final List<String> names = new ArrayList<>(4);
  private final List<float[]> planes = new ArrayList<>(4);

  public Frame(int day, int time, int pixels, Supply supply) {
    this.day = day;
    this.time = time;
    this.pixels = pixels;
    this.supply = supply;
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
    return bands(List.of(name))[0];
  }

  /**
   * The values of several bands, in their order. Where a step has several acquisitions, a pixel's
   * values come from one of them if one has them all.
   */
  public float[][] bands(List<String> bands) {
    float[][] values = new float[bands.size()][];
    for (int b = 0; b < values.length; b++) {
      values[b] = alone(bands.get(b));
    }
    return supply.together(bands, values);
  }

  /** A band as the input gave it, with no index computed; null where it gave none. */
  public float @Nullable [] given(String name) {
    return supply.given(name);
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

  /** The plane, shared by all frames of its size, in which every value is missing. */
  public static float[] absent(int pixels) {
    return ABSENT.computeIfAbsent(
        pixels,
        size -> {
          float[] plane = new float[size];
          Arrays.fill(plane, Float.NaN);
          return plane;
        });
  }

  private float[] alone(String name) {
    int known = names.indexOf(name);
    if (known >= 0) {
      return planes.get(known);
    }
    float[] values = resolve(name);
    names.add(name);
    planes.add(values);
    return values;
  }

  private float[] resolve(String name) {
    float[] given = supply.given(name);
    List<String> sources = Bands.sources(name);
    if (sources.isEmpty() || supply.given(sources.get(0)) == null) {
      return given == null ? absent(pixels) : given;
    }
    float[] index = Bands.compute(bands(sources));
    for (int i = 0; given != null && i < pixels; i++) {
      index[i] = Float.isNaN(given[i]) ? index[i] : given[i];
    }
    return index;
  }
}
