package io.landpulse.model.engine;

import io.landpulse.model.settings.Options;
import java.time.LocalDate;
import java.util.List;

/**
 * A detection method of your own. It gives the arithmetic for one pixel. The engine gathers each
 * pixel's history, stores its state, replays late data, and turns the statistic into alerts.
 *
 * <p>Give a plug-in to {@link Monitor#of(String, java.util.Map, List)}, or list its class in {@code
 * META-INF/services/io.landpulse.model.engine.DetectorPlugin} of a jar on the class path.
 */
public interface DetectorPlugin {
  /** The name that a detector's {@code method} gives. */
  String method();

  /** Raise this whenever results or the meaning of the state change: alerts are then recomputed. */
  default int revision() {
    return 1;
  }

  /**
   * Reads the method's own settings. The engine adds {@code minObservations} and {@code
   * minHistoryDays}, by default 10 and 365.
   */
  PixelTest configure(Options settings);

  /**
   * The arithmetic. Several threads use one instance, so all that it learns must go into {@code
   * state}, and the same calls must always give the same results.
   */
  interface PixelTest {
    /** The bands or indices that an observation must have. Values come in this order. */
    List<String> bands();

    /** How many numbers each pixel keeps. */
    int stateSize();

    /** Fills a pixel's state, which starts as zeros, from its history, oldest first. */
    void fit(List<Sample> history, double[] state);

    /** Takes in the pixel's next observation. */
    Evidence observe(Sample sample, double[] state);
  }

  /** One observation of one pixel. */
  record Sample(LocalDate time, List<Double> values) {}

  /**
   * What an observation shows. An alert is provisional once the statistic is over half of the
   * threshold, confirmed once it is over the threshold, and ends when it is no longer so.
   *
   * @param expected what the first band should have been
   * @param statistic the evidence of a change, from zero up; NaN where the method cannot say
   * @param threshold above zero
   */
  record Evidence(double expected, double statistic, double threshold) {}
}
