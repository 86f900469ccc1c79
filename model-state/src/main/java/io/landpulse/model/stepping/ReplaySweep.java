package io.landpulse.model.stepping;

import io.landpulse.model.cell.Cell;
import io.landpulse.model.cell.CellId;
import io.landpulse.model.cell.CellKeys;
import io.landpulse.model.cell.CellStore;
import io.landpulse.model.cell.PendingMark;
import io.landpulse.model.lifecycle.MonitorRules;
import io.landpulse.model.store.StateStore;
import io.landpulse.schemas.Alert;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Does the work that was put off: chores, then the cells that were made under other settings, and
 * then those that had late data.
 */
public final class ReplaySweep {
  private static final int KEYS_AT_A_TIME = 256;
  private static final byte[] PENDING = {CellKeys.PENDING};

  private final CellCommitter committer;
  private final CellStore cells;
  private final RecomputeWalk recompute;
  private final ChoreRunner chores;
  private Predicate<String> isOpenBatch = batch -> false;

  public ReplaySweep(CellCommitter committer, ChoreRunner chores) {
    this.committer = committer;
    this.chores = chores;
    cells = committer.cells;
    recompute = committer.recompute;
  }

  /** Sets what tells whether a batch is still open, so that the cells which it holds must wait. */
  public void holdWhile(Predicate<String> isOpen) {
    isOpenBatch = isOpen;
  }

  public boolean isRecomputing() {
    return recompute.isUnfinished();
  }

  public boolean hasWork() {
    return chores.hasWork() || recompute.isUnfinished() || !pendingAfter(PENDING, 1).isEmpty();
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
    if (chores.hasWork()) {
      // A chore can mark cells that this sweep has already passed.
      at = PENDING.clone();
      if (!chores.run(keepGoing, alerts, faults)) {
        return at;
      }
    }
    for (var heads = recompute.next(KEYS_AT_A_TIME);
        !heads.isEmpty();
        heads = recompute.next(KEYS_AT_A_TIME)) {
      for (byte[] head : heads) {
        if (!replay(CellKeys.cellOf(head), alerts, faults)) {
          at = PENDING.clone();
        }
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
        boolean isThrough = false;
        while (!isThrough) {
          isThrough = replay(CellKeys.cellOf(key), alerts, faults);
          at = isThrough ? key : at;
          if (!keepGoing.getAsBoolean()) {
            return at;
          }
        }
      }
    }
    return null;
  }

  /** Makes one pass of a cell's replay. False if the cell needs another. */
  private boolean replay(
      CellId id, Consumer<Alert> alerts, BiConsumer<CellId, RuntimeException> faults) {
    if (!cells.isMonitored(id)) {
      return true;
    }
    Cell cell;
    Stepper stepper;
    try {
      cell = cells.open(id);
      if (!cell.isPending() && cell.hasCurrentSettings()) {
        // A failed replay may have left a mark, and the settings have since been changed back.
        cells.unmark(id);
        return true;
      }
      stepper = committer.stepper(cell);
      stepper.replay();
      if (!cell.isPending()) {
        stepper.trim();
      }
      cell.save();
    } catch (RuntimeException e) {
      faults.accept(id, e);
      cells.markForRetry(id);
      return true;
    }
    committer.commit(cell, stepper, MonitorRules.DAWN, alerts);
    return !cell.isPending();
  }

  private boolean isHeld(byte[] mark) {
    String batch = PendingMark.batchOf(mark, cells.store);
    return !batch.equals(PendingMark.NO_BATCH) && isOpenBatch.test(batch);
  }

  private List<byte[]> pendingAfter(byte[] after, int most) {
    List<byte[]> keys = new ArrayList<>();
    cells.store.scanPrefix(
        PENDING,
        StateStore.next(after),
        (key, value) -> {
          // A cell whose monitor has left the settings stays pending, in case it comes back.
          if (cells.isMonitored(CellKeys.cellOf(key)) && !isHeld(value)) {
            keys.add(key);
          }
          return keys.size() < most;
        });
    return keys;
  }
}
