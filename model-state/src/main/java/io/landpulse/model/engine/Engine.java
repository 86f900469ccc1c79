package io.landpulse.model.engine;

import io.landpulse.model.cell.CellStore;
import io.landpulse.model.cell.IncomingEvent;
import io.landpulse.model.stepping.CellCommitter;
import io.landpulse.model.stepping.ChoreRunner;
import io.landpulse.model.stepping.EventApplier;
import io.landpulse.model.stepping.ReplaySweep;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.DateWithdrawal;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Observation;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Monitors a stream of observations. All its state is in the store, and a call that throws has
 * written nothing. One thread uses an engine.
 *
 * <p>An observation in order is stepped at once. A late one is only logged, so that many can share
 * one replay: call {@link #settle} when they pause. After that, the alerts that stand depend only
 * on the set of observations and withdrawals.
 */
public final class Engine {

  private final CellStore cells;
  private final ChoreRunner chores;
  private final EventApplier applier;
  private final ReplaySweep sweep;
  private Consumer<Census> censuses = census -> {};

  /** An engine whose alerts for blocks carry no longitude and latitude. */
  public Engine(List<Monitor> monitors, ByteStore store) {
    this(monitors, store, Geolocator.NONE);
  }

  public Engine(List<Monitor> monitors, ByteStore store, Geolocator geolocator) {
    this(monitors, store, geolocator, CellStore.usualBudget());
  }

  Engine(List<Monitor> monitors, ByteStore store, Geolocator geolocator, long memoryBudget) {
    cells =
        new CellStore(
            new CheckedStore(store), Monitor.plans(monitors), geolocator::lonLat, memoryBudget);
    CellCommitter committer =
        new CellCommitter(
            cells, (cell, tracks, from) -> censuses.accept(new Census(cell, tracks, from)));
    applier = new EventApplier(committer);
    chores = new ChoreRunner(committer);
    sweep = new ReplaySweep(committer, chores);
  }

  /** Sets who is told when a cell of a {@link Monitor#counted} monitor has changed. */
  public void onCensus(Consumer<Census> taker) {
    censuses = taker;
  }

  /** The totals over a monitor's cells in this store, for the price of one read. */
  public Inventory inventory(String monitor) {
    return new Inventory(cells.totals(monitor));
  }

  /** Sets who is told when an {@link #inventory} has changed. */
  public void onInventory(Consumer<Inventory> taker) {
    cells.onTotals(totals -> taker.accept(new Inventory(totals)));
  }

  /** Takes in one observation, and gives the alert records that it causes at once. */
  public Receipt accept(Observation observation, Consumer<Alert> alerts)
      throws InvalidEventException {
    return accept(observation, null, alerts);
  }

  /** Takes in one block. Its pixels get the alerts that they would get as observations. */
  public Receipt accept(Block block, Consumer<Alert> alerts) throws InvalidEventException {
    return accept(block, null, alerts);
  }

  /**
   * Takes in an observation of a sender's batch. If it replaces or withdraws a value, its pixel is
   * not replayed while {@link #holdWhile} calls the batch open. So a correction of several dates is
   * published as one change.
   */
  public Receipt accept(Observation observation, @Nullable String batch, Consumer<Alert> alerts)
      throws InvalidEventException {
    IncomingEvent event = IncomingEvent.of(observation, cells.monitors);
    return Receipt.of(event, applier.apply(event, batch, alerts));
  }

  /** The same for a block. */
  public Receipt accept(Block block, @Nullable String batch, Consumer<Alert> alerts)
      throws InvalidEventException {
    IncomingEvent event = IncomingEvent.of(block, cells.monitors);
    return Receipt.of(event, applier.apply(event, batch, alerts));
  }

  /** Sets what tells whether a batch is still open. Until it is set, none is. */
  public void holdWhile(Predicate<String> isOpen) {
    sweep.holdWhile(isOpen);
  }

  /**
   * Notes the withdrawal of a whole date, which {@link #settle} carries out. A repeat does nothing.
   */
  public void withdraw(DateWithdrawal withdrawal) throws InvalidEventException {
    chores.withdraw(withdrawal);
  }

  /** The number of pixels that have so far lost a value to a withdrawal. */
  public long withdrawnPixels(DateWithdrawal withdrawal) {
    return chores.withdrawnPixels(withdrawal);
  }

  /** Has {@link #settle} give the last record of each of a monitor's alerts again, as it was. */
  public void republish(String monitor) {
    chores.republish(monitor);
  }

  /**
   * The names of the monitors that have state in the store, whether or not this engine has them.
   */
  public List<String> storedMonitors() {
    return cells.storedMonitors();
  }

  /**
   * Has {@link #settle} retract all alerts of a monitor and delete its state.
   *
   * @throws IllegalArgumentException if it is one of this engine's monitors
   */
  public void remove(String monitor) {
    chores.remove(monitor);
  }

  /** Whether some cell awaits a replay, for late data or because the settings have changed. */
  public boolean hasPending() {
    return sweep.hasWork();
  }

  /** Whether some cell may still hold the results of other settings. */
  public boolean isRecomputing() {
    return sweep.isRecomputing();
  }

  /** Replays every cell that awaits it. */
  public void settle(Consumer<Alert> alerts) {
    settle(
        null,
        () -> true,
        alerts,
        (cell, fault) -> {
          throw fault;
        });
  }

  /**
   * Replays the cells that await it, for as long as {@code keepGoing} allows, and at least one.
   *
   * @param cursor null to start a sweep, or what the last call returned
   * @param faults is told of a replay that threw. Unless it throws too, the cell stays as it was,
   *     the sweep goes on, and the next sweep tries the cell again
   * @return where to go on, or null when the sweep is through
   */
  public byte @Nullable [] settle(
      byte @Nullable [] cursor,
      BooleanSupplier keepGoing,
      Consumer<Alert> alerts,
      BiConsumer<CellKey, RuntimeException> faults) {
    return sweep.run(
        cursor, keepGoing, alerts, (cell, fault) -> faults.accept(CellKey.of(cell), fault));
  }
}
