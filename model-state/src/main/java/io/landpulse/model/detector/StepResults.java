package io.landpulse.model.detector;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The pixels that a model is to step, and what it finds for each. It holds until the next step, so
 * a thread's tracks can share one, which then stays in the processor's cache.
 */
public final class StepResults {
  /** The pixels to step: the first {@link #count} entries. Each has all the bands it needs. */
  public final int[] pixels;

  public int count;

  /** By pixel: the {@link Signal} bits, which are NO_VERDICT for a pixel that is not stepped. */
  public final short[] signal;

  /** By pixel: observed minus expected, in the band's units. */
  public final float[] residual;

  /** By pixel: the test statistic. */
  public final float[] statistic;

  /** Room to work in. What a method leaves there means nothing once it has returned. */
  public final Scratch scratch;

  /** Set only where somebody wants the details of each step. */
  public @Nullable Tracer tracer;

  /** Takes the details of one band at one step; NaN stands where a figure does not apply. */
  @FunctionalInterface
  public interface Tracer {
    void band(
        int pixel, String band, float value, double prediction, double variance, double edited);
  }

  public StepResults(int size) {
    pixels = new int[size];
    signal = new short[size];
    residual = new float[size];
    statistic = new float[size];
    scratch = new Scratch(size);
  }

  /** Clears the signals of the pixels to step. */
  public void begin() {
    boolean all = count == pixels.length;
    Arrays.fill(signal, (short) (all ? 0 : Signal.NO_VERDICT));
    for (int i = 0; !all && i < count; i++) {
      signal[pixels[i]] = 0;
    }
  }

  /** Copies the values of the pixels that are stepped. */
  public void copy(float[] from, float[] to) {
    if (count == pixels.length) {
      System.arraycopy(from, 0, to, 0, count);
      return;
    }
    for (int i = 0; i < count; i++) {
      to[pixels[i]] = from[pixels[i]];
    }
  }

  public void set(int pixel, int bits, double observedLessExpected, double testStatistic) {
    signal[pixel] = (short) bits;
    residual[pixel] = (float) observedLessExpected;
    statistic[pixel] = (float) testStatistic;
  }
}
