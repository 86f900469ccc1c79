package io.landpulse.model.detector;

/**
 * Takes a forecast for one band on one day: the expected value and its standard deviation. A
 * disturbed pixel is forecast by its model from before the break.
 */
@FunctionalInterface
public interface ForecastSink {
  void band(int day, String band, double expected, double deviation);
}
