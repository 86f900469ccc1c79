package io.landpulse.model.engine;

import io.landpulse.model.cell.MonitorTotals;
import io.landpulse.model.lifecycle.StateCounts;
import io.landpulse.model.log.ObservationLog;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/**
 * The totals over one monitor's cells in one store. Once an engine has given it out, it never
 * changes. A cell that awaits a replay counts as it stood before.
 */
public final class Inventory {
  private final MonitorTotals totals;

  Inventory(MonitorTotals totals) {
    this.totals = totals;
  }

  public String monitor() {
    return totals.monitor();
  }

  /** The date of the newest event, with or without a valid value. Null before the first. */
  public @Nullable LocalDate newest() {
    return totals.newestDay() == ObservationLog.EMPTY
        ? null
        : LocalDate.ofEpochDay(totals.newestDay());
  }

  /** The pixels of tables, and the blocks, that have had an event which awaits their replay. */
  public long pendingCells() {
    return totals.pendingCells();
  }

  @SuppressWarnings("EnumOrdinal") // The order is part of the stored format.
  public long pixels(String detector, PixelState state) {
    return totals.pixels(detector, state.ordinal());
  }

  /** Those of the excluded pixels whose noise would hide even a total loss. */
  public long tooNoisyPixels(String detector) {
    return totals.pixels(detector, StateCounts.TOO_NOISY);
  }
}
