package io.landpulse.model.stepping;

import io.landpulse.model.cell.AlertLedger;
import io.landpulse.model.cell.Cell;
import io.landpulse.model.lifecycle.AlertState;
import io.landpulse.model.monitor.DetectorPlan;
import io.landpulse.model.series.Calendar;
import io.landpulse.model.series.Frame;
import io.landpulse.model.series.History;
import java.util.List;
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
    revise(cell.snapshotDay, false);
  }

  /** Takes in any change to the log or the settings. */
  void replay() {
    new ReplayBase(cell, tracks).load();
    revise(cell.baseDay - 1, true);
    cell.setPending(false);
  }

  /** Lets go of what has become too old to change. The cell must have no replay pending. */
  void trim() {
    if (new ReplayBase(cell, tracks).moveIfDue()) {
      atNewest = false;
    }
  }

  /** Counts the pixels by state. Whatever steps the models does so itself. */
  void count() {
    cell.counts = tracksAtNewest().count(cell.extent);
  }

  /** The tracks, once they have taken in the whole log. */
  CellTracks tracksAtNewest() {
    if (!atNewest) {
      tracks.load(cell, cell.snapshot());
      monitoredAfter(cell.snapshotDay)
          .forEach(frame -> tracks.step(frame, cell.log, CellTracks.SILENT));
      atNewest = true;
    }
    return tracks;
  }

  /** Runs the steps after a day again, and sends what differs from the alerts that were sent. */
  private void revise(int afterDay, boolean mustSave) {
    AlertLedger ledger = new AlertLedger(cell);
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
    int newestStep = calendar.stepStart(cell.log.newestDay());
    List<Frame> frames = monitoredAfter(afterDay);
    int stepped = 0;
    while (stepped < frames.size() && frames.get(stepped).day() < newestStep) {
      tracks.step(frames.get(stepped++), history, earlierAlerts);
    }
    if (policy.isDueBeforeNewest(stepped) || mustSave) {
      cell.setSnapshot(tracks.save(), newestStep - 1);
    }
    while (stepped < frames.size()) {
      tracks.step(frames.get(stepped++), history, newestAlerts);
    }
    atNewest = true;
    count();
    if (policy.isDueAfterNewest(stepped)) {
      cell.setSnapshot(tracks.save(), calendar.stepEnd(newestStep));
    }
  }

  /** The frames after a day that a model steps through. History is only logged. */
  private List<Frame> monitoredAfter(int day) {
    return cell.log.frames(
        Math.max(day + 1, cell.monitor.rules.monitorFrom()), cell.log.newestDay());
  }
}
