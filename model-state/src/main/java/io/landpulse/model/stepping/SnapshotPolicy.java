package io.landpulse.model.stepping;

import io.landpulse.model.cell.Cell;
import io.landpulse.model.series.Frame;
import io.landpulse.model.series.History;

/**
 * Decides when a cell's models are saved. The bytes written are what limits speed, so a block is
 * not saved at each step: the steps after its snapshot are run again from the log. A single pixel's
 * snapshot lies in its head, which is written in any case.
 */
final class SnapshotPolicy {
  // These are costs in a block, as multiples of one step. A snapshot goes to RocksDB, to the
  // changelog, and through the compaction of both.
  private static final double SNAPSHOT_COST = 40;
  private static final double READ_COST = 1 / 2.0;
  private static final double FIT_COST = 1 / 16.0;

  private final Cell cell;
  private final CellTracks tracks;
  private double costOfRepeats;
  private boolean readHistory;

  SnapshotPolicy(Cell cell, CellTracks tracks) {
    this.cell = cell;
    this.tracks = tracks;
  }

  /** The cell's log, through a view that notes whether a step had to read it. */
  History history() {
    return new History() {
      @Override
      public Iterable<Frame> frames(int fromDay, int toDay) {
        // A cell's first step finds nothing, and is far cheaper to repeat than to save.
        readHistory |= cell.log.hasFrames(fromDay, toDay);
        return cell.log.frames(fromDay, toDay);
      }

      @Override
      public int pixelsThatFit(int fromDay, int toDay, int bands) {
        return cell.log.pixelsThatFit(fromDay, toDay, bands);
      }
    };
  }

  /**
   * Whether to save just before the newest step, after so many steps were repeated. A snapshot
   * there lets a second tile of the same pass be taken in at once.
   */
  boolean isDueBeforeNewest(int repeatedSteps) {
    costOfRepeats = cost(repeatedSteps);
    readHistory = false;
    if (!cell.id.isBlock()) {
      return repeatedSteps > 0;
    }
    // Each event since the last snapshot has repeated, on average, half of what this one did.
    return repeatedSteps * costOfRepeats / 2 >= SNAPSHOT_COST;
  }

  /** Whether the newest step was too costly to repeat, as one with many fits is. */
  boolean isDueAfterNewest(int allSteps) {
    return cell.id.isBlock() ? cost(allSteps) - costOfRepeats >= SNAPSHOT_COST : readHistory;
  }

  /** The work done since the tracks were loaded. */
  private double cost(int steps) {
    return steps + READ_COST * cell.log.chunksRead() + FIT_COST * tracks.fitsTried();
  }
}
