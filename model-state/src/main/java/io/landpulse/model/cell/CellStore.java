package io.landpulse.model.cell;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.log.ObservationLog;
import io.landpulse.model.monitor.MethodCatalogue;
import io.landpulse.model.monitor.MonitorPlan;
import io.landpulse.model.monitor.MonitorPlans;
import io.landpulse.model.settings.Options;
import io.landpulse.model.store.RecordFormat;
import io.landpulse.model.store.StateStore;
import io.landpulse.model.store.VersionedRecords;
import io.landpulse.schemas.Alert;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.List;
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

  final PixelPlaces.Locator locator;

  /**
   * About how many bytes of a cell's log may be in memory. It changes speed, and never a result.
   */
  final long budget;

  private final VersionedRecords floors;
  private final Map<String, Integer> knownFloors = new HashMap<>();
  private final Map<String, Integer> newestDays = new HashMap<>();
  private final Map<String, MonitorPlan> orphanPlans = new HashMap<>();
  private Consumer<MonitorTotals> listener = totals -> {};

  public CellStore(StateStore store, MonitorPlans monitors, PixelPlaces.Locator locator) {
    this(store, monitors, locator, usualBudget());
  }

  public CellStore(
      StateStore store, MonitorPlans monitors, PixelPlaces.Locator locator, long budget) {
    this.budget = budget;
    floors = new VersionedRecords(store, new RecordFormat(1, 1), "record of a removed monitor");
    this.store = store;
    this.monitors = monitors;
    this.locator = locator;
    aliases = new FingerprintAliases(store, monitors);
  }

  /**
   * Each core works on a cell, with its log, a history and its alerts, within a quarter of the
   * heap.
   */
  public static long usualBudget() {
    Runtime runtime = Runtime.getRuntime();
    return runtime.maxMemory() / (12L * runtime.availableProcessors());
  }

  /** A cell as it is stored, or a new one. Its monitor must be in the settings. */
  public Cell open(CellId id) {
    return new Cell(id, Objects.requireNonNull(monitors.find(id.monitor())), this);
  }

  /**
   * A cell of a monitor that has left the settings. Its alerts can be read, but it cannot be
   * stepped.
   */
  public Cell openOrphan(CellId id) {
    MonitorPlan any =
        orphanPlans.computeIfAbsent(
            id.monitor(),
            name -> new MonitorPlan(name, Options.of(Map.of()), MethodCatalogue.BUILT_IN, ""));
    return new Cell(id, any, this);
  }

  /** The names of the monitors that have cells in the store, in the settings or not. */
  public List<String> storedMonitors() {
    return store.keys(new byte[] {CellKeys.TOTALS}).stream()
        .map(key -> new String(key, 1, key.length - 1, UTF_8))
        .toList();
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

  /** Has the next sweep try a cell again whose replay failed, without touching the cell itself. */
  public void markForRetry(CellId id) {
    store.put(new CellKeys(id).of(CellKeys.PENDING), PendingMark.heldBy(PendingMark.NO_BATCH));
  }

  /** Removes any mark of a cell that needs no replay. */
  public void unmark(CellId id) {
    byte[] key = new CellKeys(id).of(CellKeys.PENDING);
    if (store.get(key) != null) {
      store.delete(key);
    }
  }

  /** Sets the day of a monitor's newest event, which a withdrawal can lower. */
  public void setNewestDay(String monitor, int day) {
    MonitorTotals totals = totals(monitor);
    totals.setNewestDay(day);
    store.put(CellKeys.totals(monitor), totals.toBytes());
    newestDays.put(monitor, day);
    listener.accept(totals);
  }

  /**
   * The revision above which a monitor's new alerts start. It is 0 unless a monitor of that name
   * has been removed, whose retracted alerts would otherwise outrank new ones with the same ids.
   */
  int revisionFloor(String monitor) {
    return knownFloors.computeIfAbsent(
        monitor,
        name ->
            Objects.requireNonNullElse(
                floors.get(CellKeys.ofMonitor(CellKeys.REVISION_FLOOR, name), ByteReader::i32), 0));
  }

  /** Deletes every record of a cell whose alerts have all been retracted. */
  public void delete(Cell cell) {
    String monitor = cell.id.monitor();
    IntSummaryStatistics revisions = new IntSummaryStatistics();
    cell.sent.forEach((slot, entry) -> revisions.accept(entry.revision()));
    if (revisions.getMax() > revisionFloor(monitor)) {
      floors.put(
          CellKeys.ofMonitor(CellKeys.REVISION_FLOOR, monitor), out -> out.i32(revisions.getMax()));
      knownFloors.remove(monitor);
    }
    MonitorTotals totals = totals(monitor);
    totals.takeOut(cell);
    store.put(CellKeys.totals(monitor), totals.toBytes());
    PixelDirectory.remove(cell, store);
    for (byte kind : CellKeys.KINDS_OF_A_CELL) {
      store.keys(cell.keys.of(kind)).forEach(store::delete);
    }
  }

  /** Deletes what is left of a monitor once its cells are gone. */
  public void deleteMonitor(String monitor) {
    store.delete(CellKeys.totals(monitor));
    newestDays.remove(monitor);
    store.keys(CellKeys.ofMonitor(CellKeys.GRID, monitor)).forEach(store::delete);
    store.keys(CellKeys.ofMonitor(CellKeys.DATE_WITHDRAWAL, monitor)).forEach(store::delete);
  }

  /** Writes a cell that has been saved but never stepped, and so adds nothing to the totals. */
  public void commitLog(Cell cell) {
    cell.batch.commit();
  }
}
