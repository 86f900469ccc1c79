package io.landpulse.model.stepping;

import io.landpulse.model.cell.Cell;
import io.landpulse.model.cell.CellStore;
import io.landpulse.model.cell.DateWithdrawals;
import io.landpulse.schemas.Alert;
import java.util.function.Consumer;

/** Opens cells for stepping, and commits them with all that must follow from a change. */
public final class CellCommitter {
  final CellStore cells;
  final RecomputeWalk recompute;
  final DateWithdrawals withdrawals;
  final ChoreList chores;

  private final TrackPool pool = new TrackPool();
  private final CensusSink censuses;

  public CellCommitter(CellStore cells, CensusSink censuses) {
    this.cells = cells;
    this.censuses = censuses;
    recompute = new RecomputeWalk(cells);
    withdrawals = new DateWithdrawals(cells.store);
    chores = new ChoreList(cells.store);
  }

  Stepper stepper(Cell cell) {
    return new Stepper(cell, pool.tracks(cell));
  }

  /**
   * Writes a cell that has been saved, and gives its alerts and its census.
   *
   * @param changedFrom nothing that was observed before this day has changed
   */
  void commit(Cell cell, Stepper stepper, int changedFrom, Consumer<Alert> alerts) {
    recompute.announceSettings();
    cells.commit(cell, alerts);
    if (cell.log.newestDay() < cell.newestDayAtOpening()) {
      lowerNewestDay(cell);
    }
    if (cell.monitor.isCounted() && !cell.isPending()) {
      censuses.changed(cell, stepper.tracksAtNewest(), changedFrom);
    }
  }

  /** Only a walk can tell whether another cell still has the day that this one has lost. */
  private void lowerNewestDay(Cell cell) {
    String monitor = cell.id.monitor();
    int lost = cell.newestDayAtOpening();
    if (lost >= cells.totals(monitor).newestDay()) {
      cells.setNewestDay(monitor, cell.log.newestDay());
      Chore search = chores.find(Chore.Kind.FIND_NEWEST, monitor, "");
      chores.put(
          new Chore(
              Chore.Kind.FIND_NEWEST,
              monitor,
              "",
              search == null ? lost : Math.max(lost, search.day()),
              Chore.START));
    }
  }
}
