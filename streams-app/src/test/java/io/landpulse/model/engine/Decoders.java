package io.landpulse.model.engine;

import io.landpulse.model.cell.AlertLedger;
import io.landpulse.model.cell.Cell;
import io.landpulse.model.cell.CellStore;
import io.landpulse.model.log.LoggedEvent;
import io.landpulse.model.log.ObservationLog;
import io.landpulse.model.stepping.CellTracks;
import io.landpulse.model.stepping.RecomputeWalk;
import io.landpulse.model.stepping.TrackPool;
import io.landpulse.schemas.InvalidEventException;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;

/** Lets the fuzzer, whose other targets need this module, reach the engine's decoders alone. */
public final class Decoders {
  private static final TrackPool WORKSPACE = new TrackPool();

  private Decoders() {}

  /** Decodes every record of a cell, of the settings and of the totals, but steps no model. */
  public static void readAll(Monitor monitor, CellKey key, ByteStore stored)
      throws InvalidEventException {
    CellStore cells =
        new CellStore(new CheckedStore(stored), Monitor.plans(List.of(monitor)), at -> null);
    new RecomputeWalk(cells).next(2);
    cells.totals(monitor.name());
    Cell cell = cells.open(key.toId());
    CellTracks tracks = WORKSPACE.tracks(cell);
    AlertLedger ledger = new AlertLedger(cell);
    for (byte[] snapshot : List.of(cell.base(), cell.snapshot())) {
      tracks.load(cell, snapshot);
      tracks.restate(ledger::noting);
    }
    ObservationLog log = cell.log;
    log.frames(log.oldestDay(), log.newestDay()).forEach(frame -> frame.band("ndvi"));
    ledger.reconcile(cell.baseDay - 1);
    log.add(LoggedEvent.of((int) LocalDate.of(2019, 1, 1).toEpochDay(), 0, "", Map.of()));
    cell.save();
  }
}
