package io.landpulse.model.lifecycle;

/**
 * How many of a cell's pixels one detector has in each state.
 *
 * @param tooNoisy those of the excluded whose noise would hide even a total loss
 */
public record StateCounts(
    int collecting, int monitoring, int disturbed, int excluded, int tooNoisy) {
  /** The numbers that are stored for each detector. */
  public static final int STORED = 5;

  /** The place of {@link #tooNoisy} among those. */
  public static final int TOO_NOISY = 4;

  /** The numbers that a record of some version has for each detector. */
  public static int storedIn(int version) {
    return version >= 2 ? STORED : TOO_NOISY;
  }

  /** Copies the counts to an array, in the order in which they are stored. */
  public void copyTo(int[] counts, int at) {
    counts[at] = collecting;
    counts[at + 1] = monitoring;
    counts[at + 2] = disturbed;
    counts[at + 3] = excluded;
    counts[at + TOO_NOISY] = tooNoisy;
  }
}
