package io.landpulse.model.engine;

import io.landpulse.model.lifecycle.MonitorRules;
import io.landpulse.model.log.ObservationLog;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.InvalidEventException.Reason;
import io.landpulse.schemas.Observation;
import java.time.LocalDate;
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

  // Overlapping tiles and reprocessings come to a handful. The limit bounds the cost of a merge.
  private static final int MAX_LAYERS_A_DAY = 32;

  private final Intake intake;
  private final ByteStore store;
  private final Geolocator geolocator;
  private final Recompute recompute;
  private final Bookkeeper books;
  private final Sweep sweep;
  private Consumer<Census> censuses = census -> {};
  private final Workspace workspace = new Workspace();

  /** An engine whose alerts for blocks carry no longitude and latitude. */
  public Engine(List<Monitor> monitors, ByteStore store) {
    this(monitors, store, Geolocator.NONE);
  }

  public Engine(List<Monitor> monitors, ByteStore store, Geolocator geolocator) {
    this.geolocator = geolocator;
    this.intake = new Intake(monitors);
    this.store = new CheckedStore(store);
    recompute = new Recompute(monitors, this.store);
    books = new Bookkeeper(this.store);
    sweep =
        new Sweep(
            intake, this.store, recompute, books, this::stepper, census -> censuses.accept(census));
  }

  /** Sets who is told when a cell of a {@link Monitor#counted} monitor has changed. */
  public void onCensus(Consumer<Census> taker) {
    censuses = taker;
  }

  /** The totals over a monitor's cells in this store, for the price of one read. */
  public Inventory inventory(String monitor) {
    return books.read(monitor);
  }

  /** Sets who is told when an {@link #inventory} has changed. */
  public void onInventory(Consumer<Inventory> taker) {
    books.onChange(taker);
  }

  /** Takes in one observation, and gives the alert records that it causes at once. */
  public Receipt accept(Observation observation, Consumer<Alert> alerts)
      throws InvalidEventException {
    return accept(intake.of(observation), alerts);
  }

  /** Takes in one block. Its pixels get the alerts that they would get as observations. */
  public Receipt accept(Block block, Consumer<Alert> alerts) throws InvalidEventException {
    return accept(intake.of(block), alerts);
  }

  private Receipt accept(Intake.Event event, Consumer<Alert> alerts) throws InvalidEventException {
    Monitor monitor = event.monitor();
    Cell cell = new Cell(event.key(), monitor, store);
    int day = event.layer().day();
    int newest = cell.log.newestDay();
    if (newest != ObservationLog.EMPTY
        && (day < newest - monitor.rules.lookBackDays() || day < cell.baseDay)) {
      throw new InvalidEventException(
          Reason.TOO_OLD,
          "time %s is further behind the newest observation, %s, than the log reaches (logYears)"
              .formatted(LocalDate.ofEpochDay(day), LocalDate.ofEpochDay(newest)));
    }
    Extent.Effect placed = event.place(cell);
    boolean added = cell.log.add(event.layer());
    if (added && cell.log.layersOn(day) > MAX_LAYERS_A_DAY) {
      throw new InvalidEventException(
          Reason.TOO_LARGE,
          "more than %d events each give some value for %s"
              .formatted(MAX_LAYERS_A_DAY, LocalDate.ofEpochDay(day)));
    }
    boolean moved = placed == Extent.Effect.MOVED && cell.alerted;
    if (!added && placed == Extent.Effect.SAME) {
      return event.receipt(Receipt.Outcome.DUPLICATE);
    }
    int step = monitor.calendar.stepStart(day);
    boolean late = step <= newest;
    cell.lateDay = late ? day : cell.lateDay;
    if (moved || cell.fingerprint != monitor.fingerprint || (added && step <= cell.snapshotDay)) {
      cell.setPending(true);
    }
    Stepper stepper = stepper(cell);
    if (added && !cell.isPending()) {
      if (late) {
        stepper.redo();
      } else {
        // History and wholly clouded blocks move no model, so none is loaded for them.
        boolean idle = day < monitor.rules.monitorFrom() || event.layer().isBlank();
        if (!idle || newest == ObservationLog.EMPTY || placed != Extent.Effect.SAME) {
          stepper.advance();
        }
        stepper.trim();
      }
    } else if (cell.key.isBlock() && !cell.isPending()) {
      // No new value, but more pixels are covered or unmasked.
      stepper.count();
    }
    cell.save();
    recompute.announce();
    books.commit(cell, alerts);
    if (monitor.isCounted() && !cell.isPending()) {
      censuses.accept(stepper.census(placed == Extent.Effect.MOVED ? MonitorRules.DAWN : day));
    }
    Receipt.Outcome outcome = late ? Receipt.Outcome.LATE : Receipt.Outcome.APPLIED;
    return event.receipt(added || moved ? outcome : Receipt.Outcome.DUPLICATE, cell.isPending());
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
    return sweep.run(cursor, keepGoing, alerts, faults);
  }

  private Stepper stepper(Cell cell) {
    return new Stepper(cell, workspace.tracks(cell), new Places(cell, geolocator));
  }
}
