package io.landpulse.model.engine;

import io.landpulse.model.log.Log;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.InvalidEventException.Reason;
import io.landpulse.schemas.Observation;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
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
  private static final int SWEEP_BATCH = 256;
  // Overlapping tiles and reprocessings come to a handful. The limit bounds the cost of a merge.
  private static final int MAX_LAYERS_A_DAY = 32;

  private final Intake intake;
  private final ByteStore store;
  private final Geolocator geolocator;
  private final Workspace workspace = new Workspace();

  /** An engine whose alerts for blocks carry no longitude and latitude. */
  public Engine(List<Monitor> monitors, ByteStore store) {
    this(monitors, store, Geolocator.NONE);
  }

  public Engine(List<Monitor> monitors, ByteStore store, Geolocator geolocator) {
    this.geolocator = geolocator;
    this.intake = new Intake(monitors);
    this.store = store;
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
    if (newest != Log.EMPTY
        && (day < newest - monitor.rules.lookBackDays() || day < cell.baseDay)) {
      throw new InvalidEventException(
          Reason.TOO_OLD,
          "time %s is further behind the newest observation, %s, than the log reaches (logYears)"
              .formatted(LocalDate.ofEpochDay(day), LocalDate.ofEpochDay(newest)));
    }
    Extent.Effect placed = event.placing().apply(cell.extent);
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
    if (added && !cell.isPending()) {
      Stepper stepper = stepper(cell);
      if (late) {
        stepper.redo();
      } else {
        stepper.advance();
        stepper.trim();
      }
    }
    cell.save();
    cell.batch.commit(alerts);
    Receipt.Outcome outcome = late ? Receipt.Outcome.LATE : Receipt.Outcome.APPLIED;
    return event.receipt(added || moved ? outcome : Receipt.Outcome.DUPLICATE, cell.isPending());
  }

  /** Whether some cell awaits a replay. */
  public boolean hasPending() {
    return !pendingAfter(new byte[] {Keys.PENDING}, 1).isEmpty();
  }

  /** Replays every cell that awaits it. */
  public void settle(Consumer<Alert> alerts) {
    settle(null, () -> true, alerts);
  }

  /**
   * Replays the cells that await it, for as long as {@code keepGoing} allows, and at least one.
   *
   * @param cursor null to start a sweep, or what the last call returned
   * @return where to go on, or null when the sweep is through
   */
  public byte @Nullable [] settle(
      byte @Nullable [] cursor, BooleanSupplier keepGoing, Consumer<Alert> alerts) {
    byte[] at = cursor == null ? new byte[] {Keys.PENDING} : cursor;
    for (var keys = pendingAfter(at, SWEEP_BATCH);
        !keys.isEmpty();
        keys = pendingAfter(at, SWEEP_BATCH)) {
      for (byte[] key : keys) {
        replay(key, alerts);
        at = key;
        if (!keepGoing.getAsBoolean()) {
          return at;
        }
      }
    }
    return null;
  }

  private void replay(byte[] pendingKey, Consumer<Alert> alerts) {
    CellKey key = Keys.cellOf(pendingKey);
    Cell cell = new Cell(key, Objects.requireNonNull(intake.find(key.monitor())), store);
    Stepper stepper = stepper(cell);
    stepper.replay();
    stepper.trim();
    cell.save();
    cell.batch.commit(alerts);
  }

  private List<byte[]> pendingAfter(byte[] after, int most) {
    List<byte[]> keys = new ArrayList<>();
    store.scan(
        after,
        Keys.after(new byte[] {Keys.PENDING}),
        (key, value) -> {
          // A cell whose monitor has left the settings stays pending, in case it comes back.
          if (!Arrays.equals(key, after) && intake.find(Keys.cellOf(key).monitor()) != null) {
            keys.add(key);
          }
          return keys.size() < most;
        });
    return keys;
  }

  private Stepper stepper(Cell cell) {
    return new Stepper(cell, workspace.tracks(cell), new Places(cell, geolocator));
  }
}
