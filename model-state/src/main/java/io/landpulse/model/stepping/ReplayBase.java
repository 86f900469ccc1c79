package io.landpulse.model.stepping;

import io.landpulse.model.cell.AlertLedger;
import io.landpulse.model.cell.Cell;
import io.landpulse.model.lifecycle.AlertState;
import io.landpulse.model.lifecycle.DetectorTrack;
import io.landpulse.model.lifecycle.MonitorRules;
import io.landpulse.model.log.ObservationLog;
import io.landpulse.model.series.Frame;
import java.time.LocalDate;
import java.util.List;

/**
 * A cell's base: the snapshot from which its replays start. It lets old observations be dropped
 * without changing the alerts that still stand. A cell younger than {@code logYears} has none.
 */
public final class ReplayBase {
  // A MOSUM window can reach further back than a fit. One that never fills must not pin the log.
  private static final int MOST_LOOK_BACKS_KEPT = 3;

  private final Cell cell;
  private final CellTracks tracks;
  private final int lookBack;

  public ReplayBase(Cell cell, CellTracks tracks) {
    this.cell = cell;
    this.tracks = tracks;
    lookBack = cell.monitor.rules.lookBackDays();
  }

  /** Loads the base, and makes it anew for any detector whose settings have changed. */
  public void load() {
    List<DetectorTrack> changed = tracks.load(cell, cell.base());
    if (changed.isEmpty()) {
      return;
    }
    for (Frame frame : cell.log.frames(cell.log.oldestDay(), cell.baseDay - 1)) {
      changed.forEach(track -> track.step(frame, cell.log, AlertState.Sink.NOWHERE));
    }
    if (cell.baseDay != MonitorRules.DAWN) {
      cell.setBase(tracks.save(), cell.baseDay);
    }
  }

  /**
   * Once a year, moves the base up to the oldest day that can still change, and drops what no fit
   * from there can read. The cell must have no replay pending. True if the base moved.
   */
  boolean moveIfDue() {
    // The newest day is cheaper to ask for, and settles nearly every call.
    if (!isDueAt(cell.log.newestDay()) || !isDueAt(cell.log.reachedDay())) {
      return false;
    }
    int newYear = baseDayAt(cell.log.reachedDay());
    moveTo(newYear);
    forgetOldAlerts();
    dropOldObservations();
    return true;
  }

  private boolean isDueAt(int day) {
    return day != ObservationLog.EMPTY
        && day - lookBack > cell.log.oldestDay()
        && baseDayAt(day) > cell.baseDay;
  }

  /**
   * The start of the year that holds the oldest day which can change, once the series is at a day.
   */
  private int baseDayAt(int day) {
    return (int) LocalDate.ofEpochDay(day - lookBack).withDayOfYear(1).toEpochDay();
  }

  private void moveTo(int day) {
    load();
    for (Frame frame : cell.log.frames(cell.baseDay, day - 1)) {
      tracks.step(frame, cell.log, CellTracks.SILENT);
    }
    cell.setBase(tracks.save(), day);
    if (cell.snapshotDay < day) {
      cell.setSnapshot(cell.base(), day - 1);
    }
  }

  private void forgetOldAlerts() {
    AlertLedger ledger = new AlertLedger(cell);
    tracks.restate(ledger::noting);
    ledger.forgetBefore(cell.baseDay - lookBack);
  }

  private void dropOldObservations() {
    int readByFits = cell.baseDay - lookBack - 1;
    int readBySteps =
        tracks.tracks.stream().mapToInt(DetectorTrack::oldestDayNeeded).min().orElse(cell.baseDay);
    int oldestRead =
        Math.max(cell.baseDay - MOST_LOOK_BACKS_KEPT * lookBack, Math.min(readBySteps, readByFits));
    cell.log.dropBefore(oldestRead - cell.monitor.reachDays());
  }
}
