package io.landpulse.readers.product;

import java.util.List;

/**
 * The band in which a product marks cloud and other useless pixels, and how to read it.
 *
 * @param names what providers call the band; the first is its name in a list or a stack of scenes
 * @param keep the classes that are usable; empty if the band holds flags
 * @param rejectBits the flags that make a pixel unusable; 0 if the band holds classes
 */
public record QualityBand(List<String> names, List<Integer> keep, int rejectBits) {
  static QualityBand ofClasses(List<String> names, Integer... keep) {
    return new QualityBand(names, List.of(keep), 0);
  }

  /** A band of flags. Bit 0 is the lowest, as in the providers' own tables. */
  static QualityBand ofFlags(List<String> names, int... rejectedBitNumbers) {
    int rejectBits = 0;
    for (int number : rejectedBitNumbers) {
      rejectBits |= 1 << number;
    }
    return new QualityBand(names, List.of(), rejectBits);
  }

  public String name() {
    return names.get(0);
  }

  /** The same band, with the classes that a user chose to keep. */
  public QualityBand keeping(List<Integer> classes) {
    return new QualityBand(names, classes, rejectBits);
  }
}
