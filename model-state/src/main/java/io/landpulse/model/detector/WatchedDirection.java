package io.landpulse.model.detector;

import io.landpulse.model.settings.Options;

/** The direction of change that raises an alert. */
public enum WatchedDirection {
  BOTH,
  DECREASE,
  INCREASE;

  public static WatchedDirection read(Options options, WatchedDirection fallback) {
    return options.choice("direction", fallback, "The direction of change that raises an alert.");
  }

  /** How far a signed value goes in a watched direction; negative where it goes the other way. */
  public double extent(double value) {
    if (this == BOTH) {
      return Math.abs(value);
    }
    return this == INCREASE ? value : -value;
  }
}
