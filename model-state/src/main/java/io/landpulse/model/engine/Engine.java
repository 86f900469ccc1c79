package io.landpulse.model.engine;

import io.landpulse.model.cell.CellStore;
import io.landpulse.model.cell.IncomingEvent;
import io.landpulse.model.stepping.CensusSink;
import io.landpulse.model.stepping.EventApplier;
import io.landpulse.model.stepping.RecomputeWalk;
import io.landpulse.model.stepping.ReplaySweep;
import io.landpulse.model.stepping.TrackPool;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Observation;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Monitors a stream of observations. All its state is in the store, and a call that throws has
 * written nothing. One thread uses an engine.
 *
 * <p>An observation in order is stepped at once. A late one is only logged, so that many can share
 * one replay: call {@link #settle} when they pause. After that, the alerts that stand depend only
 * on the set of observations.
 */
public final class Engine {

  private final CellStore cells;
  private final RecomputeWalk recompute;
  private final EventApplier applier;
  private final ReplaySweep sweep;
  private Consumer<Census> censuses = census -> {};

  /** An engine whose alerts for blocks carry no longitude and latitude. */
  public Engine(List<Monitor> monitors, ByteStore store) {
    this(monitors, store, Geolocator.NONE);
  }

  public Engine(List<Monitor> monitors, ByteStore store, Geolocator geolocator) {
    cells = new CellStore(new CheckedStore(store), Monitor.plans(monitors), geolocator::lonLat);
    recompute = new RecomputeWalk(cells);
    TrackPool pool = new TrackPool();
    CensusSink sink = (cell, tracks, from) -> censuses.accept(new Census(cell, tracks, from));
    applier = new EventApplier(cells, pool, recompute, sink);
    sweep = new ReplaySweep(cells, pool, recompute, sink);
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
    return accept(IncomingEvent.of(observation, cells.monitors), alerts);
  }

  /** Takes in one block. Its pixels get the alerts that they would get as observations. */
  public Receipt accept(Block block, Consumer<Alert> alerts) throws InvalidEventException {
    return accept(IncomingEvent.of(block, cells.monitors), alerts);
  }

  private Receipt accept(IncomingEvent event, Consumer<Alert> alerts) throws InvalidEventException {
    EventApplier.Result result = applier.apply(event, alerts);
    Receipt.Outcome order = result.isLate() ? Receipt.Outcome.LATE : Receipt.Outcome.APPLIED;
    return Receipt.of(
        event, result.isNews() ? order : Receipt.Outcome.DUPLICATE, result.leftPending());
  }

  /** Whether some cell awaits a replay, for late data or because the settings have changed. */
  public boolean hasPending() {
    return sweep.hasWork();
  }

  /** Whether some cell may still hold the results of other settings. */
  public boolean isRecomputing() {
    return recompute.isUnfinished();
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
   * @param faults is told of a replay that threw. Unless it throws too, the cell stays as it was
   *     and the sweep goes on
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
