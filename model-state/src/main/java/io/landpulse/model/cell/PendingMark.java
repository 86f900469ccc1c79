package io.landpulse.model.cell;

import io.landpulse.model.store.RecordFormat;
import io.landpulse.model.store.StateFaults;

/**
 * The record by which a sweep finds a cell that awaits a replay.
 *
 * <pre>
 * u8 version 2, text (the batch that holds the replay back, or empty); version 1 has no text
 * </pre>
 */
public final class PendingMark {
  /** The batch of a cell whose replay nothing holds back. */
  public static final String NO_BATCH = "";

  private static final RecordFormat FORMAT = new RecordFormat(1, 2);

  private PendingMark() {}

  public static byte[] heldBy(String batch) {
    return FORMAT.encode(out -> out.text(batch));
  }

  public static String batchOf(byte[] mark, StateFaults faults) {
    return FORMAT.decode(
        mark,
        in -> in.version() >= 2 ? in.text() : NO_BATCH,
        () -> "mark of a pending replay",
        faults);
  }
}
