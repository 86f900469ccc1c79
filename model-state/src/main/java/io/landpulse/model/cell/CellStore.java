package io.landpulse.model.cell;

import io.landpulse.model.log.ObservationLog;
import io.landpulse.model.monitor.MonitorPlans;
import io.landpulse.model.store.StateStore;
import io.landpulse.schemas.Alert;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * Opens the cells of a store, and commits each together with its {@link MonitorTotals}, so that the
 * two always agree. The usual event changes no total, and then costs no read or write for them.
 */
public final class CellStore {
  public final StateStore store;
  public final MonitorPlans monitors;
  public final FingerprintAliases aliases;

  private final PixelPlaces.Locator locator;
  private final Map<String, Integer> newestDays = new HashMap<>();
  private Consumer<MonitorTotals> listener = totals -> {};

  public CellStore(StateStore store, MonitorPlans monitors, PixelPlaces.Locator locator) {
    this.store = store;
    this.monitors = monitors;
    this.locator = locator;
    aliases = new FingerprintAliases(store, monitors);
  }

  /** A cell as it is stored, or a new one. Its monitor must be in the settings. */
  public Cell open(CellId id) {
    return new Cell(
        id, Objects.requireNonNull(monitors.find(id.monitor())), store, aliases, locator);
  }

  /** Whether the settings have the monitor of a cell. */
  public boolean isMonitored(CellId id) {
    return monitors.find(id.monitor()) != null;
  }

  public MonitorTotals totals(String monitor) {
    return MonitorTotals.load(monitor, store, aliases);
  }

  public void onTotals(Consumer<MonitorTotals> taker) {
    listener = taker;
  }

  /** Writes a cell that has been saved, and then gives its new alert records. */
  public void commit(Cell cell, Consumer<Alert> alerts) {
    String monitor = cell.id.monitor();
    int knownNewest = newestDays.getOrDefault(monitor, ObservationLog.EMPTY);
    if (cell.countsAsOpened() && cell.log.newestDay() <= knownNewest) {
      cell.batch.commit();
      cell.outbox.forEach(alerts);
      return;
    }
    MonitorTotals totals = totals(monitor);
    totals.update(cell);
    cell.batch.put(CellKeys.totals(monitor), totals.toBytes());
    cell.batch.commit();
    cell.outbox.forEach(alerts);
    newestDays.put(monitor, totals.newestDay());
    listener.accept(totals);
  }

  /** Writes a cell that has been saved but never stepped, and so adds nothing to the totals. */
  public void commitLog(Cell cell) {
    cell.batch.commit();
  }
}
