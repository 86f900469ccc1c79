package io.landpulse.model.stepping;

import io.landpulse.model.cell.Cell;
import io.landpulse.model.cell.CellExtent;
import io.landpulse.model.cell.CellStore;
import io.landpulse.model.cell.IncomingEvent;
import io.landpulse.model.lifecycle.MonitorRules;
import io.landpulse.model.log.ObservationLog;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.InvalidEventException.Reason;
import java.time.LocalDate;
import java.util.function.Consumer;

/**
 * Takes one event into its cell: logs it, and then steps the models or marks the cell for a replay.
 */
public final class EventApplier {
  // Overlapping tiles and reprocessings come to a handful. The limit bounds the cost of a merge.
  private static final int MAX_EVENTS_A_DAY = 32;

  /**
   * What an event did.
   *
   * @param isNews whether it added a value, or moved a pixel that has alerts
   * @param isLate whether its step had begun before it came
   * @param leftPending whether its cell now awaits a replay
   */
  public record Result(boolean isNews, boolean isLate, boolean leftPending) {}

  /** How an event changed its cell's log and extent. */
  private record LogEffect(
      int day, int newestBefore, boolean addedValues, CellExtent.Effect placed) {
    boolean changedNothing() {
      return !addedValues && placed == CellExtent.Effect.SAME;
    }

    boolean moved() {
      return placed == CellExtent.Effect.MOVED;
    }
  }

  private final CellStore cells;
  private final TrackPool pool;
  private final RecomputeWalk recompute;
  private final CensusSink censuses;

  public EventApplier(
      CellStore cells, TrackPool pool, RecomputeWalk recompute, CensusSink censuses) {
    this.cells = cells;
    this.pool = pool;
    this.recompute = recompute;
    this.censuses = censuses;
  }

  public Result apply(IncomingEvent event, Consumer<Alert> alerts) throws InvalidEventException {
    Cell cell = cells.open(event.cell());
    LogEffect effect = log(event, cell);
    if (effect.changedNothing()) {
      return new Result(false, false, false);
    }
    boolean movesAlerts = effect.moved() && cell.hasAlerted();
    boolean isLate = stepOf(effect, cell) <= effect.newestBefore();
    if (isLate) {
      cell.lateDay = effect.day();
    }
    if (movesAlerts || !cell.hasCurrentSettings() || liesUnderSnapshot(effect, cell)) {
      cell.setPending(true);
    }
    Stepper stepper = new Stepper(cell, pool.tracks(cell));
    if (!cell.isPending()) {
      step(stepper, event, effect, isLate);
    }
    cell.save();
    recompute.announceSettings();
    cells.commit(cell, alerts);
    if (cell.monitor.isCounted() && !cell.isPending()) {
      censuses.changed(
          cell, stepper.tracksAtNewest(), effect.moved() ? MonitorRules.DAWN : effect.day());
    }
    return new Result(effect.addedValues() || movesAlerts, isLate, cell.isPending());
  }

  private static LogEffect log(IncomingEvent event, Cell cell) throws InvalidEventException {
    int day = event.values().day();
    int newest = cell.log.newestDay();
    if (newest != ObservationLog.EMPTY
        && (day < newest - cell.monitor.rules.lookBackDays() || day < cell.baseDay)) {
      throw new InvalidEventException(
          Reason.TOO_OLD,
          "time %s is further behind the newest observation, %s, than the log reaches (logYears)"
              .formatted(LocalDate.ofEpochDay(day), LocalDate.ofEpochDay(newest)));
    }
    CellExtent.Effect placed = event.place(cell);
    boolean added = cell.log.add(event.values());
    if (added && cell.log.eventsOn(day) > MAX_EVENTS_A_DAY) {
      throw new InvalidEventException(
          Reason.TOO_LARGE,
          "more than %d events each give some value for %s"
              .formatted(MAX_EVENTS_A_DAY, LocalDate.ofEpochDay(day)));
    }
    return new LogEffect(day, newest, added, placed);
  }

  /** Whether the event changed a step that the snapshot has already taken in. */
  private static boolean liesUnderSnapshot(LogEffect effect, Cell cell) {
    return effect.addedValues() && stepOf(effect, cell) <= cell.snapshotDay;
  }

  private static int stepOf(LogEffect effect, Cell cell) {
    return cell.monitor.calendar.stepStart(effect.day());
  }

  private static void step(Stepper stepper, IncomingEvent event, LogEffect effect, boolean isLate) {
    if (!effect.addedValues()) {
      if (event.cell().isBlock()) {
        // The block brought no new value, but more of its pixels are covered or unmasked.
        stepper.count();
      }
    } else if (isLate) {
      stepper.redoSinceSnapshot();
    } else {
      if (movesModelsOrCounts(event, effect)) {
        stepper.advance();
      }
      stepper.trim();
    }
  }

  /** History and wholly clouded blocks move no model, so none need be loaded for them. */
  private static boolean movesModelsOrCounts(IncomingEvent event, LogEffect effect) {
    boolean isMonitored =
        effect.day() >= event.monitor().rules.monitorFrom() && !event.values().isBlank();
    return isMonitored
        || effect.newestBefore() == ObservationLog.EMPTY
        || effect.placed() != CellExtent.Effect.SAME;
  }
}
