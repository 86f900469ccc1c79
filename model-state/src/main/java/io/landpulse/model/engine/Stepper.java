package io.landpulse.model.engine;

import io.landpulse.model.lifecycle.AlertState;
import io.landpulse.model.lifecycle.DetectorTrack;
import io.landpulse.model.series.Calendar;
import io.landpulse.model.series.Frame;
import io.landpulse.model.series.History;
import java.time.LocalDate;
import java.util.List;
import java.util.function.Function;

/**
 * Brings one cell's models up to its log. State is not saved at each step, since the bytes written
 * are what limits speed: a snapshot is taken every few steps, and those after it are stepped again.
 */
final class Stepper {

  // What things cost in a block, as multiples of one step. A snapshot goes to RocksDB, to the
  // changelog, and through the compaction of both.
  private static final double SNAPSHOT_COST = 40;
  private static final double READ_COST = 1 / 2.0;
  private static final double FIT_COST = 1 / 16.0;

  private final Cell cell;
  private final Tracks tracks;
  private final Places places;
  private final Calendar calendar;
  private boolean readHistory;
  private boolean atNewest;

  Stepper(Cell cell, Tracks tracks, Places places) {
    this.cell = cell;
    this.tracks = tracks;
    this.places = places;
    calendar = cell.monitor.calendar;
  }

  /** Takes in a newest step that the models have never seen. */
  void advance() {
    load(cell.snapshot());
    runAfter(
        cell.snapshotDay, d -> AlertState.Sink.NOWHERE, new Ledger(cell, places)::sending, false);
  }

  /** Takes in a change to the steps after the snapshot. */
  void redo() {
    load(cell.snapshot());
    revise(cell.snapshotDay, false);
  }

  /** Takes in any change to the log or the settings. */
  void replay() {
    loadBase();
    revise(cell.baseDay - 1, true);
    cell.setPending(false);
  }

  /**
   * Once a year, moves the base up to the oldest day that can still change, and drops what no fit
   * from there can read. The cell must have no replay pending.
   */
  void trim() {
    int lookBack = cell.monitor.rules.lookBackDays();
    int oldest = cell.log.newestDay() - lookBack;
    if (oldest <= cell.log.oldestDay()) {
      return;
    }
    int cut = (int) LocalDate.ofEpochDay(oldest).withDayOfYear(1).toEpochDay();
    if (cut <= cell.baseDay) {
      return;
    }
    loadBase();
    cell.log
        .frames(cell.baseDay, cut - 1)
        .forEach(frame -> tracks.step(frame, cell.log, d -> AlertState.Sink.NOWHERE));
    cell.setBase(tracks.save(), cut);
    if (cell.snapshotDay < cut) {
      cell.setSnapshot(cell.base(), cut - 1);
    }
    Ledger ledger = new Ledger(cell, places);
    tracks.restate(ledger::noting);
    ledger.forgetBefore(cut - lookBack);
    // A MOSUM window can reach further back than a fit. One that never fills must not pin the log.
    int needed = tracks.tracks.stream().mapToInt(DetectorTrack::oldestDayNeeded).min().orElse(cut);
    int oldestRead = Math.max(cut - 3 * lookBack, Math.min(needed, cut - lookBack - 1));
    cell.log.dropBefore(oldestRead - cell.monitor.reachDays());
  }

  /** Loads the base, and makes it anew for any detector whose settings have changed. */
  void loadBase() {
    List<DetectorTrack> changed = load(cell.base());
    List<Frame> frames =
        changed.isEmpty() ? List.of() : cell.log.frames(cell.log.oldestDay(), cell.baseDay - 1);
    for (Frame frame : frames) {
      changed.forEach(track -> track.step(frame, cell.log, AlertState.Sink.NOWHERE));
    }
    if (!frames.isEmpty()) {
      cell.setBase(tracks.save(), cell.baseDay);
    }
  }

  /** The cell as it now stands. Its batch must have been committed. */
  Census census(int changedFrom) {
    reachNewest();
    return new Census(cell, tracks, places, changedFrom);
  }

  /** Counts the pixels by state. Whatever steps the models does so itself. */
  void count() {
    reachNewest();
    cell.counts = tracks.count(cell.extent);
  }

  private void reachNewest() {
    if (!atNewest) {
      load(cell.snapshot());
      monitored(cell.snapshotDay)
          .forEach(frame -> tracks.step(frame, cell.log, d -> AlertState.Sink.NOWHERE));
      atNewest = true;
    }
  }

  /** The work done since the tracks were loaded. */
  private double cost(int steps) {
    return steps + READ_COST * cell.log.chunksRead() + FIT_COST * tracks.fitsTried();
  }

  /** The frames after a day that a model steps through. History is only logged. */
  private List<Frame> monitored(int afterDay) {
    return cell.log.frames(
        Math.max(afterDay + 1, cell.monitor.rules.monitorFrom()), cell.log.newestDay());
  }

  private List<DetectorTrack> load(byte[] snapshot) {
    atNewest = false;
    return cell.decoding(() -> tracks.load(snapshot));
  }

  private void revise(int afterDay, boolean snapshot) {
    Ledger ledger = new Ledger(cell, places);
    tracks.restate(ledger::noting);
    runAfter(afterDay, ledger::noting, ledger::noting, snapshot);
    ledger.reconcile(afterDay);
  }

  private void runAfter(
      int afterDay,
      Function<NamedDetector, AlertState.Sink> earlier,
      Function<NamedDetector, AlertState.Sink> newest,
      boolean snapshot) {
    History history =
        (from, to) -> {
          List<Frame> read = cell.log.frames(from, to);
          // A cell's first step finds nothing, and is far cheaper to repeat than to save.
          readHistory |= !read.isEmpty();
          return read;
        };
    int newestStep = calendar.stepStart(cell.log.newestDay());
    List<Frame> frames = monitored(afterDay);
    int next = 0;
    for (; next < frames.size() && frames.get(next).day() < newestStep; next++) {
      tracks.step(frames.get(next), history, earlier);
    }
    // A snapshot before the newest step lets a second tile of the same pass be taken in at once.
    // A block's is due once the repeats since the last have cost as much as one.
    boolean single = cell.key.pixels() == 1;
    double repeated = cost(next);
    if (snapshot || (single ? next > 0 : next * repeated / 2 >= SNAPSHOT_COST)) {
      cell.setSnapshot(tracks.save(), newestStep - 1);
    }
    readHistory = false;
    for (; next < frames.size(); next++) {
      tracks.step(frames.get(next), history, newest);
    }
    atNewest = true;
    count();
    // A step with many fits is too costly to repeat. A pixel's snapshot is written in any case.
    if (single ? readHistory : cost(next) - repeated >= SNAPSHOT_COST) {
      cell.setSnapshot(tracks.save(), calendar.stepEnd(newestStep));
    }
  }
}
