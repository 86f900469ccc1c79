package io.landpulse.model.lifecycle;

/** How many of a cell's pixels one detector has in each state. */
public record StateCounts(int collecting, int monitoring, int disturbed, int excluded) {
  /** The number of states. */
  public static final int STATES = 4;

  /** Copies the counts to an array, in the order in which they are stored. */
  public void copyTo(int[] counts, int at) {
    counts[at] = collecting;
    counts[at + 1] = monitoring;
    counts[at + 2] = disturbed;
    counts[at + 3] = excluded;
  }
}
