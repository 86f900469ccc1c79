package io.landpulse.model.engine;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.log.ObservationLog;
import io.landpulse.schemas.Alert;
import java.nio.BufferUnderflowException;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Commits each cell together with its monitor's {@link Inventory}, so that the two always agree.
 * The usual event changes no total, and then costs no read or write.
 */
final class Bookkeeper {
  private final ByteStore store;
  private final Map<String, Integer> newestDays = new HashMap<>();
  private Consumer<Inventory> listener = inventory -> {};

  Bookkeeper(ByteStore store) {
    this.store = store;
  }

  void onChange(Consumer<Inventory> taker) {
    listener = taker;
  }

  /** Writes the batch of a cell that has been saved. */
  void commit(Cell cell, Consumer<Alert> alerts) {
    String monitor = cell.key.monitor();
    Integer newest = newestDays.get(monitor);
    if (cell.countsAsOpened()
        && cell.log.newestDay() <= (newest == null ? ObservationLog.EMPTY : newest)) {
      cell.batch.commit(alerts);
      return;
    }
    Inventory inventory = read(monitor);
    inventory.update(cell);
    cell.batch.put(Keys.inventory(monitor), inventory.toBytes());
    cell.batch.commit(alerts);
    newestDays.put(monitor, inventory.newestDay);
    listener.accept(inventory);
  }

  Inventory read(String monitor) {
    Inventory inventory = new Inventory(monitor);
    byte[] stored = store.get(Keys.inventory(monitor));
    if (stored != null) {
      try {
        inventory.read(new ByteReader(stored));
      } catch (BufferUnderflowException | IllegalArgumentException e) {
        throw new StateFormatException(
            "The stored totals of monitor " + monitor + " are damaged", e);
      }
    }
    return inventory;
  }
}
