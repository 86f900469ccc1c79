package io.landpulse.model.engine;

import io.landpulse.model.lifecycle.MonitorRules;
import io.landpulse.schemas.Alert;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Replays the cells that were made under other settings, and then those that had late data. */
final class Sweep {
  private static final int BATCH = 256;
  private static final byte[] START = {Keys.PENDING};

  private final Intake intake;
  private final ByteStore store;
  private final Recompute recompute;
  private final Bookkeeper books;
  private final Function<Cell, Stepper> steppers;
  private final Consumer<Census> censuses;

  Sweep(
      Intake intake,
      ByteStore store,
      Recompute recompute,
      Bookkeeper books,
      Function<Cell, Stepper> steppers,
      Consumer<Census> censuses) {
    this.censuses = censuses;
    this.intake = intake;
    this.store = store;
    this.recompute = recompute;
    this.books = books;
    this.steppers = steppers;
  }

  boolean hasWork() {
    return recompute.isUnfinished() || !pendingAfter(START, 1).isEmpty();
  }

  byte @Nullable [] run(
      byte @Nullable [] cursor,
      BooleanSupplier keepGoing,
      Consumer<Alert> alerts,
      BiConsumer<CellKey, RuntimeException> faults) {
    byte[] at = cursor == null ? START.clone() : cursor;
    for (var heads = recompute.next(BATCH); !heads.isEmpty(); heads = recompute.next(BATCH)) {
      for (byte[] head : heads) {
        replay(Keys.cellOf(head), alerts, faults);
        recompute.moveTo(head);
        if (!keepGoing.getAsBoolean()) {
          return at;
        }
      }
    }
    for (var keys = pendingAfter(at, BATCH); !keys.isEmpty(); keys = pendingAfter(at, BATCH)) {
      for (byte[] key : keys) {
        replay(Keys.cellOf(key), alerts, faults);
        at = key;
        if (!keepGoing.getAsBoolean()) {
          return at;
        }
      }
    }
    return null;
  }

  private void replay(
      CellKey key, Consumer<Alert> alerts, BiConsumer<CellKey, RuntimeException> faults) {
    Monitor monitor = intake.find(key.monitor());
    if (monitor == null) {
      return;
    }
    Cell cell;
    Stepper stepper;
    try {
      cell = new Cell(key, monitor, store);
      if (!cell.isPending() && cell.fingerprint == monitor.fingerprint) {
        return;
      }
      stepper = steppers.apply(cell);
      stepper.replay();
      stepper.trim();
      cell.save();
    } catch (RuntimeException e) {
      faults.accept(key, e);
      return;
    }
    books.commit(cell, alerts);
    if (monitor.isCounted()) {
      censuses.accept(stepper.census(MonitorRules.DAWN));
    }
  }

  private List<byte[]> pendingAfter(byte[] after, int most) {
    List<byte[]> keys = new ArrayList<>();
    store.scan(
        after,
        Keys.after(START),
        (key, value) -> {
          // A cell whose monitor has left the settings stays pending, in case it comes back.
          if (!Arrays.equals(key, after) && intake.find(Keys.cellOf(key).monitor()) != null) {
            keys.add(key);
          }
          return keys.size() < most;
        });
    return keys;
  }
}
