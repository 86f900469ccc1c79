package io.landpulse.model.log;

/**
 * What an event did to the log.
 *
 * @param stored whether the log must be written
 * @param changesValues whether the models would now see anything else
 * @param revised the pixels at which it replaced or withdrew a value, and did not only add one
 * @param conflicts the pixels at which it disagrees with an event of the same date and revision
 */
public record LogChange(boolean stored, boolean changesValues, int revised, int conflicts) {
  public static final LogChange NONE = new LogChange(false, false, 0, 0);

  /** What this and a further change did together. */
  public LogChange and(LogChange next) {
    return new LogChange(
        stored || next.stored,
        changesValues || next.changesValues,
        revised + next.revised,
        conflicts + next.conflicts);
  }
}
