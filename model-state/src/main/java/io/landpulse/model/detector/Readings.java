package io.landpulse.model.detector;

import org.jspecify.annotations.Nullable;

/** The pixels that a model is to step, and what it finds for each. Reused from step to step. */
public final class Readings {
  /** The pixels to step: the first {@link #count} entries. Each has all the bands it needs. */
  public final int[] pixels;

  public int count;

  /** By pixel: the {@link Signal} bits. */
  public final short[] signal;

  /** By pixel: observed minus expected, in the band's units. */
  public final float[] residual;

  /** By pixel: the test statistic. */
  public final float[] statistic;

  /** Set only where somebody wants the details of each step. */
  public @Nullable Tracer tracer;

  /** Takes the details of one band at one step; NaN stands where a figure does not apply. */
  @FunctionalInterface
  public interface Tracer {
    void band(
        int pixel, String band, float value, double prediction, double variance, double edited);
  }

  public Readings(int size) {
    pixels = new int[size];
    signal = new short[size];
    residual = new float[size];
    statistic = new float[size];
  }

  public void set(int pixel, int bits, double observedLessExpected, double testStatistic) {
    signal[pixel] = (short) bits;
    residual[pixel] = (float) observedLessExpected;
    statistic[pixel] = (float) testStatistic;
  }
}
