package io.landpulse.model.detector;

import io.landpulse.model.series.Frame;
import io.landpulse.model.series.History;
import io.landpulse.model.series.PixelSeries;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A method's arithmetic for the pixels of one cell. No pixel's result may depend on another pixel,
 * nor on anything kept outside the columns. A model has scratch space, so one thread uses it.
 */
public interface Model {
  /**
   * Fits a pixel to a history that meets the detector's {@link HistoryNeeds}, and records it in
   * {@link Fits}. A refusal leaves the pixel's earlier model as it was.
   */
  @Nullable FitRefusal fit(int pixel, PixelSeries history);

  /** Takes in one date, and gives each listed pixel its verdict in constant time. */
  void step(Frame frame, History history, StepResults results);

  /** The oldest day of the log that {@link #step} may still read, for any pixel. */
  default int oldestDayNeeded() {
    return Integer.MAX_VALUE;
  }

  /** The boundary that the pixel's last statistic was held against. */
  double threshold(int pixel);

  /** Whether the statistic starts again at each crossing, and so cannot show a change growing. */
  default boolean restartsAtCrossing() {
    return false;
  }

  /** Ranks the pixel's last statistic. By default it is a multiple of the threshold. */
  default double score(int pixel, double statistic) {
    return Math.abs(statistic) / threshold(pixel);
  }

  /** The day that the pixel's last score is about, given that of its last observation. */
  default int scoreDay(int pixel, int day) {
    return day;
  }

  /** The onset of the pixel's alert, given the start of its run of evidence. */
  default int onsetDay(int pixel, int estimate) {
    return estimate;
  }

  /** The mean departure since the onset of the pixel's alert, given that of its run of evidence. */
  default double change(int pixel, double meanResidual) {
    return meanResidual;
  }

  /** The standard deviation of the pixel's noise. */
  double sigma(int pixel);

  /**
   * The method's own magnitude for a report, or NaN for that of the pixel's alert.
   *
   * @param monitored reads the observations since monitoring began
   */
  default double magnitude(int pixel, Supplier<PixelSeries> monitored) {
    return Double.NaN;
  }

  /** The magnitude of an alert at the last step, or NaN for the mean residual since the onset. */
  default double alertMagnitude(int pixel, Supplier<PixelSeries> monitored) {
    return magnitude(pixel, monitored);
  }

  /** The numbers in a baseline. A method whose alerts end with their run has none. */
  default int baselineLength() {
    return 0;
  }

  /** Fills in what the pixel looked like before a break at the frame that was just stepped. */
  default void keepBaseline(int pixel, Frame frame, float[] baseline) {}

  /** How far an observation lies above a baseline, in standard deviations. */
  default double departure(int pixel, Frame frame, float[] baseline) {
    return 0;
  }

  /** Restarts the test of a broken model after a recovery. */
  default void rearm(int pixel, Frame frame, float[] baseline) {}

  /**
   * Says what is expected on some coming days. A method with no model of the values says nothing.
   *
   * @param fitted reads the history that the pixel's model was fitted on
   */
  default void forecast(
      int pixel, Supplier<PixelSeries> fitted, History history, int[] days, ForecastSink out) {}
}
