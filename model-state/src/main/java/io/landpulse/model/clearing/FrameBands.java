package io.landpulse.model.clearing;

import io.landpulse.model.series.Bands;
import io.landpulse.model.series.Frame;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The bands that one frame has for each pixel, and their values for a measure. */
final class FrameBands {
  private static final int[] SOURCE_BITS =
      Bands.KNOWN.stream().mapToInt(band -> Bands.bits(Bands.sources(band))).toArray();

  private final Frame frame;
  private final List<float[]> given = new ArrayList<>();
  private final int[] bitOfGiven = new int[Bands.KNOWN.size()];
  // Nearly all pixels of a frame have the same measure, so only the last one's planes are kept.
  private @Nullable LossMeasure lastMeasure;
  private float[][] lastPlanes = {};

  /** Looks only at the bands that are wanted, which are given as {@link Bands#bits}. */
  FrameBands(Frame frame, int wanted) {
    this.frame = frame;
    for (int b = 0; b < Bands.KNOWN.size(); b++) {
      float[] plane = (wanted & (1 << b)) != 0 ? frame.given(Bands.KNOWN.get(b)) : null;
      if (plane != null) {
        bitOfGiven[given.size()] = 1 << b;
        given.add(plane);
      }
    }
  }

  /** The bands that a pixel has a value of, as {@link Bands#bits}. */
  int givenAt(int pixel) {
    int bits = 0;
    for (int g = 0; g < given.size(); g++) {
      bits |= Float.isNaN(given.get(g)[pixel]) ? 0 : bitOfGiven[g];
    }
    return bits;
  }

  /** Some bands, and the indices that can be computed from them. */
  static int withIndices(int bits) {
    int all = bits;
    for (int b = 0; b < SOURCE_BITS.length; b++) {
      if (SOURCE_BITS[b] != 0 && (bits & SOURCE_BITS[b]) == SOURCE_BITS[b]) {
        all |= 1 << b;
      }
    }
    return all;
  }

  /** Copies a pixel's values of a measure's bands. False if it lacks one. */
  boolean copy(LossMeasure measure, int pixel, double[] values) {
    if (measure != lastMeasure) {
      lastMeasure = measure;
      lastPlanes = frame.bands(measure.bands);
    }
    for (int b = 0; b < lastPlanes.length; b++) {
      values[b] = lastPlanes[b][pixel];
      if (Double.isNaN(values[b])) {
        return false;
      }
    }
    return true;
  }
}
