package io.landpulse.readers.scene;

import io.landpulse.schemas.Plane;
import org.jspecify.annotations.Nullable;

/** Packs stored numbers into the smallest plane that loses nothing. */
final class PlanePacker {
  /** The mean of 4 or 16 whole numbers is whole again when multiplied by their count. */
  private static final int[] FACTORS = {1, 4, 16};

  private PlanePacker() {}

  /**
   * Packs stored numbers, in which NaN is missing. The array may be changed and become part of the
   * plane.
   */
  static Plane of(float[] stored, double scale, double offset) {
    for (int factor : FACTORS) {
      Plane plane = whole(stored, factor, scale, offset);
      if (plane != null) {
        return plane;
      }
    }
    for (int i = 0; i < stored.length; i++) {
      stored[i] = (float) (stored[i] * scale + offset);
    }
    return Plane.of(stored);
  }

  private static @Nullable Plane whole(float[] stored, int factor, double scale, double offset) {
    int least = 0;
    int greatest = 0;
    for (float value : stored) {
      int number = (int) (value * factor);
      if (number != value * factor && !Float.isNaN(value)) {
        return null;
      }
      least = Math.min(least, number);
      greatest = Math.max(greatest, number);
    }
    boolean unsigned = least >= 0 && greatest < 0xFFFF;
    if (!unsigned && (least <= Short.MIN_VALUE || greatest > Short.MAX_VALUE)) {
      return null;
    }
    short missing = unsigned ? Plane.MISSING_UNSIGNED : Plane.MISSING_SIGNED;
    short[] numbers = new short[stored.length];
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] = Float.isNaN(stored[i]) ? missing : (short) (int) (stored[i] * factor);
    }
    return unsigned
        ? Plane.unsigned(numbers, scale / factor, offset)
        : Plane.signed(numbers, scale / factor, offset);
  }
}
