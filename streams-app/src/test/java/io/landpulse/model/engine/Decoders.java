package io.landpulse.model.engine;

import io.landpulse.model.log.LoggedEvent;
import io.landpulse.model.log.ObservationLog;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;

/** Lets the fuzzer, whose other targets need this module, reach the engine's decoders alone. */
public final class Decoders {
  private static final Workspace WORKSPACE = new Workspace();

  private Decoders() {}

  /** Decodes every record of a cell, of the settings and of the totals, but steps no model. */
  public static void readAll(Monitor monitor, CellKey key, ByteStore stored) {
    ByteStore store = new CheckedStore(stored);
    new Recompute(List.of(monitor), store).next(2);
    new Bookkeeper(store).read(monitor.name());
    Cell cell = new Cell(key, monitor, store);
    Tracks tracks = WORKSPACE.tracks(cell);
    Ledger ledger = new Ledger(cell, new Places(cell, Geolocator.NONE));
    for (byte[] snapshot : List.of(cell.base(), cell.snapshot())) {
      cell.decoding(() -> tracks.load(snapshot));
      tracks.restate(ledger::noting);
    }
    ObservationLog log = cell.log;
    log.frames(log.oldestDay(), log.newestDay()).forEach(frame -> frame.band("ndvi"));
    ledger.reconcile(cell.baseDay - 1);
    log.add(LoggedEvent.of((int) LocalDate.of(2019, 1, 1).toEpochDay(), 0, Map.of()));
    cell.save();
  }
}
