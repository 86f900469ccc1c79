package io.landpulse.readers.scene;

import io.landpulse.schemas.Plane;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** One band of a window, cut into the planes of some blocks. */
final class BandCut {
  /** Noise in the atmospheric correction seldom takes a clear pixel below this reflectance. */
  private static final double FAR_BELOW_ZERO = -0.02;

  final SceneBand band;
  final List<Plane> planes = new ArrayList<>();

  /** For each block, the pixels that have a value. */
  final List<BitSet> filled = new ArrayList<>();

  final Figures figures = new Figures();

  /** What was seen among the clear pixels of one band. */
  static final class Figures {
    long values;
    long negative;
    long farNegative;
    double least = Double.POSITIVE_INFINITY;
    double greatest = Double.NEGATIVE_INFINITY;

    void add(Figures other) {
      values += other.values;
      negative += other.negative;
      farNegative += other.farNegative;
      least = Math.min(least, other.least);
      greatest = Math.max(greatest, other.greatest);
    }
  }

  /** The window holds every clear pixel of the blocks. */
  BandCut(SceneBand band, Window window, List<Footprint> blocks) throws IOException {
    this.band = band;
    float[] stored = band.file().values(window, band.nodata());
    blocks.forEach(block -> cut(stored, window, block));
  }

  private void cut(float[] stored, Window window, Footprint footprint) {
    Window block = Window.of(footprint.key());
    Window part = block.intersect(window);
    BitSet has = (BitSet) footprint.clear().clone();
    float[] numbers = new float[block.pixels()];
    Arrays.fill(numbers, Float.NaN);
    for (int row = part.row(); row < part.endRow(); row++) {
      int from = window.index(part.column(), row);
      int to = block.index(part.column(), row);
      for (int i = 0; i < part.width(); i++) {
        if (has.get(to + i) && takes(stored[from + i])) {
          numbers[to + i] = stored[from + i];
        } else {
          has.clear(to + i);
        }
      }
    }
    planes.add(Planes.of(numbers, band.scale(), band.offset()));
    filled.add(has);
  }

  private boolean takes(float number) {
    if (Float.isNaN(number)) {
      return false;
    }
    double value = number * band.scale() + band.offset();
    if (value < 0 && band.shifted()) {
      // A stored 0 is fill that nobody declared, and tells nothing about the offset.
      if (number != 0) {
        figures.values++;
        figures.negative++;
        figures.farNegative += value < FAR_BELOW_ZERO ? 1 : 0;
      }
      return false;
    }
    figures.values++;
    figures.least = value < figures.least ? value : figures.least;
    figures.greatest = value > figures.greatest ? value : figures.greatest;
    return true;
  }
}
