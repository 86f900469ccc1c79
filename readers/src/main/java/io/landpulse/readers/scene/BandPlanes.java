package io.landpulse.readers.scene;

import io.landpulse.schemas.Plane;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** One band of a window, cut into the planes of some blocks. */
final class BandPlanes {
  /** Noise in the atmospheric correction seldom takes a clear pixel below this reflectance. */
  private static final double FAR_BELOW_ZERO = -0.02;

  final SceneBand band;
  final List<Plane> planes = new ArrayList<>();

  /** For each block, the pixels that have a value. */
  final List<BitSet> filled = new ArrayList<>();

  final ValueCounts counts = new ValueCounts();

  /** What was seen among the clear pixels of one band. */
  static final class ValueCounts {
    long values;
    long negative;
    long farNegative;
    double least = Double.POSITIVE_INFINITY;
    double greatest = Double.NEGATIVE_INFINITY;

    void add(ValueCounts other) {
      values += other.values;
      negative += other.negative;
      farNegative += other.farNegative;
      least = Math.min(least, other.least);
      greatest = Math.max(greatest, other.greatest);
    }
  }

  /** Reads a band for some blocks. The window must hold every clear pixel of those blocks. */
  BandPlanes(SceneBand band, PixelWindow window, List<BlockFootprint> blocks) throws IOException {
    this.band = band;
    float[] stored = band.file().values(window, band.nodata());
    blocks.forEach(block -> cut(stored, window, block));
  }

  private void cut(float[] stored, PixelWindow window, BlockFootprint footprint) {
    PixelWindow block = PixelWindow.of(footprint.key());
    PixelWindow part = block.intersect(window);
    BitSet hasValue = (BitSet) footprint.clear().clone();
    float[] numbers = new float[block.pixels()];
    Arrays.fill(numbers, Float.NaN);
    for (int row = part.row(); row < part.endRow(); row++) {
      int from = window.index(part.column(), row);
      int to = block.index(part.column(), row);
      for (int i = 0; i < part.width(); i++) {
        if (hasValue.get(to + i) && countIfUsable(stored[from + i])) {
          numbers[to + i] = stored[from + i];
        } else {
          hasValue.clear(to + i);
        }
      }
    }
    planes.add(PlanePacker.of(numbers, band.scale(), band.offset()));
    filled.add(hasValue);
  }

  private boolean countIfUsable(float number) {
    if (Float.isNaN(number)) {
      return false;
    }
    double value = number * band.scale() + band.offset();
    if (value < 0 && band.shifted()) {
      // A stored 0 is fill that nobody declared, and tells nothing about the offset.
      if (number != 0) {
        counts.values++;
        counts.negative++;
        counts.farNegative += value < FAR_BELOW_ZERO ? 1 : 0;
      }
      return false;
    }
    counts.values++;
    counts.least = value < counts.least ? value : counts.least;
    counts.greatest = value > counts.greatest ? value : counts.greatest;
    return true;
  }
}
