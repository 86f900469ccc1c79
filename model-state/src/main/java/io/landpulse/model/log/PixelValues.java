package io.landpulse.model.log;

import io.landpulse.model.series.Bands;
import io.landpulse.model.series.Frame;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The valid values of some bands for each pixel of a cell, as they compete in a merge. */
final class PixelValues {
  /** The names of the bands, sorted. */
  final String[] bands;

  /** The values by band and then pixel, NaN where missing. */
  final float[][] planes;

  /** The revision of each pixel's values, where they stem from a merge, and otherwise zero. */
  final long[] revisions;

  private final boolean[] isKnown;

  private PixelValues(String[] bands, int pixels) {
    this.bands = bands;
    planes = new float[bands.length][];
    revisions = new long[pixels];
    isKnown = new boolean[bands.length];
    for (int b = 0; b < bands.length; b++) {
      isKnown[b] = Bands.KNOWN.contains(bands[b]);
    }
  }

  /** Values that are all missing, and may be filled in. */
  static PixelValues missing(String[] bands, int pixels) {
    PixelValues values = new PixelValues(bands, pixels);
    Arrays.setAll(values.planes, b -> Frame.absent(pixels).clone());
    return values;
  }

  /** The values of an event, less those of some pixels. They must not be changed. */
  static PixelValues of(
      LoggedEvent event, BitSet withdrawn, String[] bands, int pixels, ValidRange validRange) {
    PixelValues values = new PixelValues(bands, pixels);
    for (int b = 0; b < bands.length; b++) {
      float[] given =
          Objects.requireNonNullElse(event.values(bands[b], validRange), Frame.absent(pixels));
      float[] kept = withdrawn.isEmpty() ? given : given.clone();
      withdrawn.stream().forEach(pixel -> kept[pixel] = Float.NaN);
      values.planes[b] = kept;
    }
    return values;
  }

  boolean has(int band, int pixel) {
    return !Float.isNaN(planes[band][pixel]);
  }

  /** A band's values, or null if it is none of these. */
  float @Nullable [] band(String name) {
    int b = Arrays.binarySearch(bands, name);
    return b < 0 ? null : planes[b];
  }

  /**
   * Whether a pixel's values here are better than those of a rival. More known bands are better, so
   * that an observation keeps the date of its scene and not that of a covariate. Then come more
   * other bands, and the higher revision. Last, the greener values are better, since a higher index
   * or a lower reflectance is less likely to be cloud.
   */
  boolean outranks(PixelValues rival, int pixel) {
    int order = count(pixel, true) - rival.count(pixel, true);
    if (order == 0) {
      order = count(pixel, false) - rival.count(pixel, false);
    }
    if (order == 0) {
      order = Long.compare(revisions[pixel], rival.revisions[pixel]);
    }
    for (int b = 0; order == 0 && b < bands.length; b++) {
      int higher = Float.compare(planes[b][pixel], rival.planes[b][pixel]);
      order = Bands.isIndex(bands[b]) ? higher : -higher;
    }
    return order > 0;
  }

  private int count(int pixel, boolean known) {
    int count = 0;
    for (int b = 0; b < bands.length; b++) {
      if (isKnown[b] == known && has(b, pixel)) {
        count++;
      }
    }
    return count;
  }

  /** The pixels at which both have a value of some band, and not the same. */
  BitSet disagreements(PixelValues other) {
    BitSet pixels = new BitSet();
    for (int b = 0; b < bands.length; b++) {
      for (int pixel = 0; pixel < revisions.length; pixel++) {
        if (has(b, pixel) && other.has(b, pixel) && planes[b][pixel] != other.planes[b][pixel]) {
          pixels.set(pixel);
        }
      }
    }
    return pixels;
  }

  /** The pixels at which later values, or none, have changed or lost any of these. */
  BitSet revisedBy(@Nullable PixelValues later) {
    BitSet pixels = new BitSet();
    for (int b = 0; b < bands.length; b++) {
      for (int pixel = 0; pixel < revisions.length; pixel++) {
        if (has(b, pixel) && (later == null || planes[b][pixel] != later.planes[b][pixel])) {
          pixels.set(pixel);
        }
      }
    }
    return pixels;
  }

  boolean areSameAs(PixelValues other) {
    return Arrays.deepEquals(planes, other.planes) && Arrays.equals(revisions, other.revisions);
  }
}
