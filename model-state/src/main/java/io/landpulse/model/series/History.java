package io.landpulse.model.series;

import java.util.List;

/** A cell's past observations. Reading them is the costly path, so a step seldom does. */
@FunctionalInterface
public interface History {
  /** The frames from one day to another, both included, oldest first. */
  List<Frame> frames(int fromDay, int toDay);
}
