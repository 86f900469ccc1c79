package io.landpulse.model.stepping;

import io.landpulse.model.cell.Cell;
import io.landpulse.model.cell.CellId;
import io.landpulse.model.cell.CellKeys;
import io.landpulse.model.cell.CellStore;
import io.landpulse.model.lifecycle.MonitorRules;
import io.landpulse.model.store.StateStore;
import io.landpulse.schemas.Alert;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Replays the cells that were made under other settings, and then those that had late data. */
public final class ReplaySweep {
  private static final int KEYS_AT_A_TIME = 256;
  private static final byte[] PENDING = {CellKeys.PENDING};

  private final CellStore cells;
  private final TrackPool pool;
  private final RecomputeWalk recompute;
  private final CensusSink censuses;

  public ReplaySweep(
      CellStore cells, TrackPool pool, RecomputeWalk recompute, CensusSink censuses) {
    this.cells = cells;
    this.pool = pool;
    this.recompute = recompute;
    this.censuses = censuses;
  }

  public boolean hasWork() {
    return recompute.isUnfinished() || !pendingAfter(PENDING, 1).isEmpty();
  }

  /**
   * Goes on from a cursor, null at first, and returns the next, or null when the sweep is through.
   */
  public byte @Nullable [] run(
      byte @Nullable [] cursor,
      BooleanSupplier keepGoing,
      Consumer<Alert> alerts,
      BiConsumer<CellId, RuntimeException> faults) {
    byte[] at = cursor == null ? PENDING.clone() : cursor;
    for (var heads = recompute.next(KEYS_AT_A_TIME);
        !heads.isEmpty();
        heads = recompute.next(KEYS_AT_A_TIME)) {
      for (byte[] head : heads) {
        replay(CellKeys.cellOf(head), alerts, faults);
        recompute.moveTo(head);
        if (!keepGoing.getAsBoolean()) {
          return at;
        }
      }
    }
    for (var keys = pendingAfter(at, KEYS_AT_A_TIME);
        !keys.isEmpty();
        keys = pendingAfter(at, KEYS_AT_A_TIME)) {
      for (byte[] key : keys) {
        replay(CellKeys.cellOf(key), alerts, faults);
        at = key;
        if (!keepGoing.getAsBoolean()) {
          return at;
        }
      }
    }
    return null;
  }

  private void replay(
      CellId id, Consumer<Alert> alerts, BiConsumer<CellId, RuntimeException> faults) {
    if (!cells.isMonitored(id)) {
      return;
    }
    Cell cell;
    Stepper stepper;
    try {
      cell = cells.open(id);
      if (!cell.isPending() && cell.hasCurrentSettings()) {
        return;
      }
      stepper = new Stepper(cell, pool.tracks(cell));
      stepper.replay();
      stepper.trim();
      cell.save();
    } catch (RuntimeException e) {
      faults.accept(id, e);
      return;
    }
    recompute.announceSettings();
    cells.commit(cell, alerts);
    if (cell.monitor.isCounted()) {
      censuses.changed(cell, stepper.tracksAtNewest(), MonitorRules.DAWN);
    }
  }

  private List<byte[]> pendingAfter(byte[] after, int most) {
    List<byte[]> keys = new ArrayList<>();
    cells.store.scanPrefix(
        PENDING,
        StateStore.next(after),
        (key, value) -> {
          // A cell whose monitor has left the settings stays pending, in case it comes back.
          if (cells.isMonitored(CellKeys.cellOf(key))) {
            keys.add(key);
          }
          return keys.size() < most;
        });
    return keys;
  }
}
