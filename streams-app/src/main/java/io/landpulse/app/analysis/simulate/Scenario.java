package io.landpulse.app.analysis.simulate;

import io.landpulse.model.series.Calendar;
import java.time.LocalDate;
import java.util.Objects;
import java.util.SplittableRandom;

/**
 * One combination of the experiment of Verbesselt, Zeileis and Herold: simulated 16-day NDVI from
 * 2000, with a step in mid 2006.
 *
 * @param cloud the share of observations whose noise is replaced by -0.1
 */
public record Scenario(double amplitude, double noise, double magnitude, double cloud) {
  static final int SLOTS = 23;
  static final int HISTORY = 6 * SLOTS + 12;

  private static final double LEVEL = 0.35;
  private static final double CLOUD = -0.1;
  private static final int PEAK_SLOT = 10;
  private static final double GREEN_UP_SLOTS = 3;
  private static final double SENESCENCE_SLOTS = 5;
  private static final double RECOVERY_A_YEAR = 0.1;

  static LocalDate date(int slot) {
    return LocalDate.ofEpochDay(Calendar.SIXTEEN_DAY.day(2000 * SLOTS + slot));
  }

  /** A name for files and pixels, such as {@code a0.3_s0.05_m-0.4}. */
  String name() {
    return "a%s_s%s_m%s".formatted(amplitude, noise, magnitude);
  }

  /** The series of one run. It depends on the seed, the scenario and the run, and nothing else. */
  float[] series(long seed, int run, int slots) {
    long stream = ((long) Objects.hash(amplitude, noise, magnitude) << 32) + run;
    SplittableRandom random =
        new SplittableRandom(new SplittableRandom(seed).nextLong() ^ stream).split();
    float[] values = new float[slots];
    for (int slot = 0; slot < slots; slot++) {
      double error = noise * random.nextGaussian();
      values[slot] = (float) (expected(slot) + (random.nextDouble() < cloud ? CLOUD : error));
    }
    return values;
  }

  /** An asymmetric Gaussian season, and a step that recovers in a straight line. */
  double expected(int slot) {
    int fromPeak = slot % SLOTS - PEAK_SLOT;
    double width = fromPeak < 0 ? GREEN_UP_SLOTS : SENESCENCE_SLOTS;
    double season = amplitude * Math.exp(-0.5 * fromPeak * fromPeak / (width * width));
    double left = Math.abs(magnitude) - RECOVERY_A_YEAR * (slot - HISTORY) / SLOTS;
    return LEVEL + season + (slot < HISTORY ? 0 : Math.copySign(Math.max(0, left), magnitude));
  }
}
