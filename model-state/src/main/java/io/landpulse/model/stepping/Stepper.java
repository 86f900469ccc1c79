package io.landpulse.model.stepping;

import io.landpulse.model.cell.AlertLedger;
import io.landpulse.model.cell.Cell;
import io.landpulse.model.lifecycle.AlertState;
import io.landpulse.model.lifecycle.MonitorRules;
import io.landpulse.model.monitor.DetectorPlan;
import io.landpulse.model.series.Calendar;
import io.landpulse.model.series.Frame;
import io.landpulse.model.series.History;
import java.util.function.Function;

/** Brings one cell's models up to its log, from its snapshot or from its base. */
final class Stepper {
  private final Cell cell;
  private final CellTracks tracks;
  private boolean atNewest;

  Stepper(Cell cell, CellTracks tracks) {
    this.cell = cell;
    this.tracks = tracks;
  }

  /** Takes in a newest step that the models have never seen, and sends its alerts. */
  void advance() {
    tracks.load(cell, cell.snapshot());
    runAfter(cell.snapshotDay, CellTracks.SILENT, new AlertLedger(cell)::sending, false);
  }

  /** Takes in a change to the steps after the snapshot. */
  void redoSinceSnapshot() {
    tracks.load(cell, cell.snapshot());
    revise(cell.snapshotDay, new AlertLedger(cell), false);
  }

  /**
   * Takes in any change to the log or the settings. With very many alerts, the cell stays pending
   * for a further pass.
   */
  void replay() {
    AlertLedger ledger =
        AlertLedger.forPass(cell, cell.hasCurrentSettings() ? cell.replayFromPixel : 0);
    new ReplayBase(cell, tracks).load();
    revise(cell.baseDay - 1, ledger, true);
    cell.replayedUpTo(ledger.endPixel());
  }

  /** Lets go of what has become too old to change. The cell must have no replay pending. */
  void trim() {
    if (new ReplayBase(cell, tracks).moveIfDue()) {
      atNewest = false;
    }
  }

  /** Counts the pixels by state. Whatever steps the models does so itself. */
  void count() {
    // A cell whose every value has been withdrawn counts as if it had never had one.
    int[] counts = tracksAtNewest().count(cell.extent);
    cell.counts = cell.log.isEmpty() ? new int[counts.length] : counts;
  }

  /** The tracks, once they have taken in the whole log. */
  CellTracks tracksAtNewest() {
    if (!atNewest) {
      tracks.load(cell, cell.snapshot());
      monitored(cell.snapshotDay + 1, cell.log.newestDay())
          .forEach(frame -> tracks.step(frame, cell.log, CellTracks.SILENT));
      atNewest = true;
    }
    return tracks;
  }

  /** Runs the steps after a day again, and sends what differs from the alerts that were sent. */
  private void revise(int afterDay, AlertLedger ledger, boolean mustSave) {
    tracks.restate(ledger::noting);
    runAfter(afterDay, ledger::noting, ledger::noting, mustSave);
    ledger.reconcile(afterDay);
  }

  private void runAfter(
      int afterDay,
      Function<DetectorPlan, AlertState.Sink> earlierAlerts,
      Function<DetectorPlan, AlertState.Sink> newestAlerts,
      boolean mustSave) {
    SnapshotPolicy policy = new SnapshotPolicy(cell, tracks);
    History history = policy.history();
    Calendar calendar = cell.monitor.calendar;
    // A withdrawal can take the newest day back behind the day from which this runs.
    int newestStep =
        Math.max(
            afterDay + 1, calendar.stepStart(Math.max(MonitorRules.DAWN, cell.log.newestDay())));
    int stepped = 0;
    for (Frame frame : monitored(afterDay + 1, newestStep - 1)) {
      tracks.step(frame, history, earlierAlerts);
      stepped++;
    }
    if (policy.isDueBeforeNewest(stepped) || mustSave) {
      cell.setSnapshot(tracks.save(), newestStep - 1);
    }
    for (Frame frame : monitored(newestStep, cell.log.newestDay())) {
      tracks.step(frame, history, newestAlerts);
      stepped++;
    }
    atNewest = true;
    count();
    if (policy.isDueAfterNewest(stepped)) {
      cell.setSnapshot(tracks.save(), calendar.stepEnd(newestStep));
    }
  }

  /** The frames between two days that a model steps through. History is only logged. */
  private Iterable<Frame> monitored(int fromDay, int toDay) {
    return cell.log.frames(Math.max(fromDay, cell.monitor.rules.monitorFrom()), toDay);
  }
}
