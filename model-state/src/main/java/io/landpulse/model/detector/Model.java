package io.landpulse.model.detector;

import io.landpulse.model.series.Frame;
import io.landpulse.model.series.History;
import io.landpulse.model.series.Samples;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A method's arithmetic for the pixels of one cell. No pixel's result may depend on another pixel,
 * nor on anything kept outside the columns. A model has scratch space, so one thread uses it.
 */
public interface Model {
  /**
   * Fits a pixel to a history that meets the detector's {@link Needs}, and records it in {@link
   * Fits}. A refusal leaves the pixel's earlier model as it was.
   */
  @Nullable Refusal fit(int pixel, Samples history);

  /** Takes in one date for the pixels of {@code readings}, in constant time for each. */
  void step(Frame frame, History history, Readings readings);

  /** The oldest day of the log that {@link #step} may still read, for any pixel. */
  default int oldestDayNeeded() {
    return Integer.MAX_VALUE;
  }

  /** The boundary that the pixel's last statistic was held against. */
  double threshold(int pixel);

  /** Ranks the pixel's last statistic. By default it is a multiple of the threshold. */
  default double score(int pixel, double statistic) {
    return Math.abs(statistic) / threshold(pixel);
  }

  /** The standard deviation of the pixel's noise. */
  double sigma(int pixel);

  /**
   * The method's own magnitude, or NaN for the mean residual since the onset.
   *
   * @param monitored reads the observations since monitoring began
   */
  default double magnitude(int pixel, Supplier<Samples> monitored) {
    return Double.NaN;
  }

  /** What the pixel looked like before a break at this frame, to tell recovery by. */
  float[] baseline(int pixel, Frame frame);

  /** How far an observation lies above a baseline, in standard deviations. */
  double departure(int pixel, Frame frame, float[] baseline);

  /** Restarts the test after a recovery, on the model from before the break. */
  void rearm(int pixel, Frame frame, float[] baseline);
}
