package io.landpulse.model.stepping;

import io.landpulse.model.cell.AlertLedger;
import io.landpulse.model.cell.Cell;
import io.landpulse.model.cell.CellId;
import io.landpulse.model.cell.CellKeys;
import io.landpulse.model.cell.CellStore;
import io.landpulse.model.cell.DateWithdrawals;
import io.landpulse.model.lifecycle.MonitorRules;
import io.landpulse.model.log.LogChange;
import io.landpulse.model.log.LoggedEvent;
import io.landpulse.model.store.StateStore;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.DateWithdrawal;
import io.landpulse.schemas.InvalidEventException;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Starts the {@link Chore chores} that an operator asks for, and does all chores a cell at a time.
 */
public final class ChoreRunner {
  private static final int HEADS_AT_A_TIME = 256;

  /** How a visit to a cell ended. */
  private enum Visit {
    NEXT_CELL,
    SAME_CELL_AGAIN,
    CHORE_IS_DONE
  }

  private final CellCommitter committer;
  private final CellStore cells;
  private final ChoreList chores;

  public ChoreRunner(CellCommitter committer) {
    this.committer = committer;
    cells = committer.cells;
    chores = committer.chores;
  }

  public void withdraw(DateWithdrawal withdrawal) throws InvalidEventException {
    cells.monitors.ofEvent(withdrawal.monitor());
    withdrawal.check();
    if (committer.withdrawals.add(withdrawal)) {
      start(Chore.Kind.WITHDRAW_DATE, withdrawal.monitor(), withdrawal.id());
    }
  }

  public long withdrawnPixels(DateWithdrawal withdrawal) {
    return committer.withdrawals.pixels(withdrawal.monitor(), withdrawal.id());
  }

  public void republish(String monitor) {
    start(Chore.Kind.REPUBLISH, monitor, "");
  }

  public void remove(String monitor) {
    if (cells.monitors.find(monitor) != null) {
      throw new IllegalArgumentException("monitor " + monitor + " is still in the settings");
    }
    if (cells.storedMonitors().contains(monitor)) {
      start(Chore.Kind.REMOVE_MONITOR, monitor, "");
    }
  }

  private void start(Chore.Kind kind, String monitor, String id) {
    chores.put(new Chore(kind, monitor, id, 0, Chore.START));
  }

  boolean hasWork() {
    return next() != null;
  }

  /** Works for as long as {@code keepGoing} allows. True if no chore is left. */
  boolean run(
      BooleanSupplier keepGoing,
      Consumer<Alert> alerts,
      BiConsumer<CellId, RuntimeException> faults) {
    for (Chore chore = next(); chore != null; chore = next()) {
      if (!work(chore, keepGoing, alerts, faults)) {
        return false;
      }
    }
    return true;
  }

  /**
   * The chores of a monitor that has left the settings wait for its return, but for its removal.
   */
  private @Nullable Chore next() {
    return chores.all().stream()
        .filter(chore -> chore.kind() == Chore.Kind.REMOVE_MONITOR || isInSettings(chore))
        .findFirst()
        .orElse(null);
  }

  private boolean isInSettings(Chore chore) {
    return cells.monitors.find(chore.monitor()) != null;
  }

  /** Visits the next few cells. False if time ran out. */
  private boolean work(
      Chore chore,
      BooleanSupplier keepGoing,
      Consumer<Alert> alerts,
      BiConsumer<CellId, RuntimeException> faults) {
    byte[] ofMonitor = CellKeys.ofMonitor(CellKeys.HEAD, chore.monitor());
    List<byte[]> heads =
        cells.store.keys(
            ofMonitor,
            chore.place().length == 0 ? ofMonitor : StateStore.next(chore.place()),
            HEADS_AT_A_TIME);
    if (heads.isEmpty()) {
      finish(chore);
    }
    for (byte[] head : heads) {
      Visit visit = visit(chore, CellKeys.cellOf(head), alerts, faults);
      if (visit == Visit.CHORE_IS_DONE) {
        chores.remove(chore);
      }
      if (visit != Visit.NEXT_CELL) {
        return keepGoing.getAsBoolean();
      }
      chores.put(chore.at(head));
      if (!keepGoing.getAsBoolean()) {
        return false;
      }
    }
    return true;
  }

  private void finish(Chore chore) {
    chores.remove(chore);
    if (chore.kind() == Chore.Kind.REMOVE_MONITOR && !isInSettings(chore)) {
      cells.deleteMonitor(chore.monitor());
      chores.all().stream()
          .filter(other -> other.monitor().equals(chore.monitor()))
          .forEach(chores::remove);
    }
  }

  private Visit visit(
      Chore chore, CellId id, Consumer<Alert> alerts, BiConsumer<CellId, RuntimeException> faults) {
    return switch (chore.kind()) {
      case WITHDRAW_DATE -> withdrawFrom(cells.open(id), chore, alerts, faults);
      case FIND_NEWEST -> raiseNewestDay(cells.open(id), chore);
      case REPUBLISH -> {
        new AlertLedger(cells.open(id)).repeatAll(alerts);
        yield Visit.NEXT_CELL;
      }
      // A monitor that is back in the settings keeps the cells that it still has.
      case REMOVE_MONITOR ->
          isInSettings(chore) ? Visit.CHORE_IS_DONE : delete(cells.openOrphan(id), alerts);
    };
  }

  /** Logs the withdrawal. The same sweep then replays the cell. */
  private Visit withdrawFrom(
      Cell cell, Chore chore, Consumer<Alert> alerts, BiConsumer<CellId, RuntimeException> faults) {
    DateWithdrawal withdrawal = committer.withdrawals.find(chore.monitor(), chore.id());
    if (withdrawal == null) {
      return Visit.CHORE_IS_DONE;
    }
    int day = DateWithdrawals.dayOf(withdrawal);
    if (day < cell.baseDay || cell.log.highestRevision(day, LoggedEvent.NO_SOURCE) < 0) {
      return Visit.NEXT_CELL;
    }
    LogChange change;
    try {
      change = DateWithdrawals.applyTo(cell, withdrawal);
    } catch (InvalidEventException | RuntimeException e) {
      // The cell stays as it was. A fault here would otherwise stop the task at every start.
      faults.accept(
          cell.id,
          e instanceof RuntimeException bug ? bug : new IllegalStateException(e.getMessage(), e));
      return Visit.NEXT_CELL;
    }
    if (change.changesValues()) {
      cell.lateDay = day;
      cell.requestReplay();
    }
    if (change.stored()) {
      cell.save();
      committer.commit(cell, committer.stepper(cell), day, alerts);
      committer.withdrawals.count(withdrawal, change.revised());
    }
    return Visit.NEXT_CELL;
  }

  private Visit raiseNewestDay(Cell cell, Chore chore) {
    int newest = cell.log.newestDay();
    if (newest > cells.totals(chore.monitor()).newestDay()) {
      cells.setNewestDay(chore.monitor(), newest);
    }
    return newest >= chore.day() ? Visit.CHORE_IS_DONE : Visit.NEXT_CELL;
  }

  /** Retracts a cell's alerts, in several visits if they are very many, and then deletes it. */
  private Visit delete(Cell cell, Consumer<Alert> alerts) {
    AlertLedger ledger = AlertLedger.forPass(cell, 0);
    cell.lateDay = MonitorRules.DAWN;
    ledger.reconcile(MonitorRules.DAWN);
    // A pass can end before the first pixel that still has an alert.
    while (!ledger.hasChanges() && ledger.endPixel() < cell.id.pixels()) {
      ledger = AlertLedger.forPass(cell, ledger.endPixel());
      ledger.reconcile(MonitorRules.DAWN);
    }
    if (!ledger.hasChanges()) {
      cells.delete(cell);
      return Visit.NEXT_CELL;
    }
    // Should the monitor come back before the cell is gone, this replay restores its alerts.
    cell.requestReplay();
    cell.save();
    cells.commit(cell, alerts);
    return Visit.SAME_CELL_AGAIN;
  }
}
