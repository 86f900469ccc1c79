package io.landpulse.model.stepping;

import io.landpulse.model.cell.Cell;
import io.landpulse.model.cell.CellExtent;
import io.landpulse.model.cell.DateWithdrawals;
import io.landpulse.model.cell.IncomingEvent;
import io.landpulse.model.lifecycle.MonitorRules;
import io.landpulse.model.log.LogChange;
import io.landpulse.model.log.ObservationLog;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.DateWithdrawal;
import io.landpulse.schemas.InvalidEventException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Takes one event into its cell: logs it, and then steps the models or marks the cell for a replay.
 */
public final class EventApplier {
  /**
   * What an event did.
   *
   * @param isNews whether it changed a value, or moved a pixel that has alerts
   * @param isLate whether its step had begun before it came
   * @param leftPending whether its cell now awaits a replay
   * @param isHeld whether that replay waits for the end of the event's batch
   * @param conflicts the pixels at which it disagrees with an event of the same date and revision
   */
  public record Result(
      boolean isNews, boolean isLate, boolean leftPending, boolean isHeld, int conflicts) {}

  /** How an event changed its cell's log and extent. */
  private record LogEffect(int day, int step, LogChange log, CellExtent.Effect placed) {
    boolean changedNothing() {
      return !log.stored() && placed == CellExtent.Effect.SAME;
    }

    boolean moved() {
      return placed == CellExtent.Effect.MOVED;
    }
  }

  private final CellCommitter committer;

  public EventApplier(CellCommitter committer) {
    this.committer = committer;
  }

  /** Applies an event, which may be one of a sender's batch. */
  public Result apply(IncomingEvent event, @Nullable String batch, Consumer<Alert> alerts)
      throws InvalidEventException {
    Cell cell = committer.cells.open(event.cell());
    List<Runnable> counts = new ArrayList<>(0);
    LogEffect effect = log(event, cell, counts);
    if (effect.changedNothing()) {
      return new Result(false, false, false, false, 0);
    }
    boolean movesAlerts = effect.moved() && cell.hasAlerted();
    boolean isNews = effect.log().changesValues() || movesAlerts;
    boolean isLate = effect.step() <= cell.newestDayAtOpening();
    if (isLate && (isNews || effect.placed() != CellExtent.Effect.SAME)) {
      cell.lateDay = effect.day();
    }
    boolean isHeld = false;
    // A withdrawal announces a correction even where it finds nothing, as under a cloud.
    boolean corrects = effect.log().revised() > 0 || event.values().isWithdrawal();
    if (batch != null && corrects) {
      // Half of a correction can look like a disturbance, so nothing is sent until it is whole.
      cell.requestReplayAfter(batch);
      isHeld = true;
    } else if (needsReplay(cell, effect, movesAlerts)) {
      cell.requestReplay();
    }
    Stepper stepper = committer.stepper(cell);
    if (!cell.isPending()) {
      step(stepper, cell, event, effect, isLate);
    }
    cell.save();
    committer.commit(cell, stepper, effect.moved() ? MonitorRules.DAWN : effect.day(), alerts);
    counts.forEach(Runnable::run);
    return new Result(isNews, isLate, cell.isPending(), isHeld, effect.log().conflicts());
  }

  /**
   * Logs an event. What is left to write for the withdrawals of its date goes into {@code counts}.
   */
  private LogEffect log(IncomingEvent event, Cell cell, List<Runnable> counts)
      throws InvalidEventException {
    int day = event.values().day();
    requireWithinLog(cell, day);
    CellExtent.Effect placed = event.place(cell);
    LogChange change = LogChange.NONE;
    for (DateWithdrawal withdrawal : committer.withdrawals.of(cell.id.monitor(), day)) {
      LogChange own = applyIfRoom(cell, withdrawal);
      counts.add(() -> committer.withdrawals.count(withdrawal, own.revised()));
      change = change.and(own);
    }
    return new LogEffect(
        day,
        cell.monitor.calendar.stepStart(day),
        change.and(cell.log.add(event.values())),
        placed);
  }

  /** The walk reports a withdrawal that a day has no room for. It must not bar the day's events. */
  private static LogChange applyIfRoom(Cell cell, DateWithdrawal withdrawal) {
    try {
      return DateWithdrawals.applyTo(cell, withdrawal);
    } catch (InvalidEventException dayIsFull) {
      return LogChange.NONE;
    }
  }

  private static void requireWithinLog(Cell cell, int day) throws InvalidEventException {
    int lookBack = cell.monitor.rules.lookBackDays();
    // The newest day is cheaper to ask for, and settles nearly every call.
    boolean isBehind =
        day + lookBack < cell.log.newestDay() && day + lookBack < cell.log.reachedDay();
    if (isBehind || day < cell.baseDay) {
      throw new InvalidEventException(
          InvalidEventException.Reason.TOO_OLD,
          "time %s is further behind the newest observation, %s, than the log reaches (logYears)"
              .formatted(
                  LocalDate.ofEpochDay(day),
                  LocalDate.ofEpochDay(Math.max(cell.baseDay, cell.log.reachedDay()))));
    }
  }

  private static boolean needsReplay(Cell cell, LogEffect effect, boolean movesAlerts) {
    // A replay that is part of the way through its pixels must start again.
    boolean cannotStep = cell.isPending() || effect.step() <= cell.snapshotDay;
    return movesAlerts
        || !cell.hasCurrentSettings()
        || (effect.log().changesValues() && cannotStep);
  }

  private static void step(
      Stepper stepper, Cell cell, IncomingEvent event, LogEffect effect, boolean isLate) {
    if (!effect.log().changesValues()) {
      if (cell.id.isBlock() && effect.placed() != CellExtent.Effect.SAME) {
        // The block brought no new value, but more of its pixels are covered or unmasked.
        stepper.count();
      }
    } else if (isLate) {
      stepper.redoSinceSnapshot();
    } else {
      if (movesModelsOrCounts(cell, event, effect)) {
        stepper.advance();
      }
      stepper.trim();
    }
  }

  /** History and wholly clouded blocks move no model, so none need be loaded for them. */
  private static boolean movesModelsOrCounts(Cell cell, IncomingEvent event, LogEffect effect) {
    boolean isMonitored =
        effect.day() >= cell.monitor.rules.monitorFrom() && !event.values().isBlank();
    return isMonitored
        || cell.newestDayAtOpening() == ObservationLog.EMPTY
        || effect.placed() != CellExtent.Effect.SAME;
  }
}
