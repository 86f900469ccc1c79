package io.landpulse.model.detector;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The pixels that a model is to step on one date, each with the verdict that the model fills in. It
 * holds only until the next step, so all detectors of a thread share one.
 */
public final class StepResults {
  /** Takes the details of one band at one step; NaN stands where a figure does not apply. */
  @FunctionalInterface
  public interface Tracer {
    void band(
        int pixel, String band, float value, double prediction, double variance, double edited);
  }

  /** Set only where somebody wants the details of each step. */
  public @Nullable Tracer tracer;

  private final int[] pixels;
  private final Verdict[] verdicts;
  private int count;

  public StepResults(int cellPixels) {
    pixels = new int[cellPixels];
    verdicts = new Verdict[cellPixels];
    Arrays.setAll(verdicts, pixel -> new Verdict());
  }

  /** The pixels of a cell, stepped or not. */
  public int cellPixels() {
    return pixels.length;
  }

  public void clear() {
    count = 0;
  }

  /** Lists a pixel that has a model and all the bands which that needs. */
  public void add(int pixel) {
    pixels[count++] = pixel;
    verdicts[pixel].reset();
  }

  /** The number of pixels to step. */
  public int count() {
    return count;
  }

  /** The pixel at a place in the list. Pixels are listed in rising order. */
  public int pixel(int place) {
    return pixels[place];
  }

  /** The verdict on a pixel that is in the list. */
  public Verdict verdict(int pixel) {
    return verdicts[pixel];
  }
}
