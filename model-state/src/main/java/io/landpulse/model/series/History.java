package io.landpulse.model.series;

/** A cell's past observations. Reading them is the costly path, so a step seldom does. */
@FunctionalInterface
public interface History {
  /**
   * The frames from one day to another, both included, oldest first. They are read as they are
   * visited, so a caller that keeps none of them needs little memory.
   */
  Iterable<Frame> frames(int fromDay, int toDay);

  /** How many pixels' values of so many bands, between two days, may be held in memory at once. */
  default int pixelsThatFit(int fromDay, int toDay, int bands) {
    return Integer.MAX_VALUE;
  }
}
