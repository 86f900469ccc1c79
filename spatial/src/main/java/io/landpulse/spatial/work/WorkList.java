package io.landpulse.spatial.work;

import io.landpulse.model.engine.ByteStore;
import io.landpulse.model.engine.StateFormatException;
import io.landpulse.model.store.StateStore;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Work that is noted as keys in a store, and done stage by stage. A step may note work for its own
 * stage or a later one. A key whose step fails stays in the store, and is passed over until its
 * monitor next changes or the task starts again.
 */
public final class WorkList {
  /** What a feature's keys stand for. */
  public interface Meaning {
    /** Whether a key needs a step. Most do for as long as they exist. */
    boolean isDue(byte[] key);

    /** The start of a key that all keys of the same piece of work share. */
    default byte[] pieceOf(byte[] key) {
      return key;
    }

    /** Names a key's piece, even if the store is damaged. */
    Guard.Piece describe(byte[] key);

    /** Drops whatever is remembered outside the store, since a step has failed. */
    default void forget() {}
  }

  private final ByteStore store;
  private final Guard guard;
  private final List<byte[]> stages;
  private final Meaning meaning;
  private final Map<ByteBuffer, Guard.Piece> setAside = new HashMap<>();
  private byte @Nullable [] urgent;

  /** A stage is the prefix of its keys. Values are not read here, so that damage fails a step. */
  public WorkList(ByteStore store, Guard guard, List<byte[]> stages, Meaning meaning) {
    this.store = store;
    this.guard = guard;
    this.stages = stages;
    this.meaning = meaning;
  }

  public boolean hasPending() {
    return stages.stream().anyMatch(stage -> next(stage, stage) != null);
  }

  /** Has the next step, in this call of {@link #work} or the next, be on a key; null for any. */
  public void goOnWith(byte @Nullable [] key) {
    urgent = key;
  }

  /** Has a monitor's pieces that were set aside tried again. */
  public void retry(String monitor) {
    setAside.values().removeIf(piece -> piece.monitor().equals(monitor));
  }

  /** The pieces that are set aside now. */
  public List<Guard.Piece> setAside() {
    return List.copyOf(setAside.values());
  }

  /** Works for as long as {@code keepGoing} allows, and does at least one step. True if done. */
  public boolean work(BooleanSupplier keepGoing, Consumer<byte[]> step) {
    if (urgent != null && !follow(urgent, keepGoing, step)) {
      return false;
    }
    for (byte[] stage : stages) {
      // Going on from the last key spares RocksDB a walk over those just deleted.
      for (byte[] key = next(stage, stage); key != null; key = next(stage, key)) {
        if (!follow(key, keepGoing, step)) {
          return false;
        }
      }
    }
    return true;
  }

  /** Does a step and those that must follow it at once. False if the time is up. */
  private boolean follow(byte[] first, BooleanSupplier keepGoing, Consumer<byte[]> step) {
    for (byte[] next = first; next != null; next = urgent) {
      byte[] key = next;
      urgent = null;
      if (!guard.attempt(() -> step.accept(key), () -> meaning.describe(key))) {
        setAside.put(ByteBuffer.wrap(meaning.pieceOf(key)), meaning.describe(key));
        urgent = null;
        meaning.forget();
      }
      if (!keepGoing.getAsBoolean()) {
        return false;
      }
    }
    return true;
  }

  private byte @Nullable [] next(byte[] stage, byte[] from) {
    byte[] key = firstNotSetAside(stage, from);
    while (key != null && !isDue(key)) {
      key = firstNotSetAside(stage, StateStore.next(key));
    }
    return key;
  }

  private boolean isDue(byte[] key) {
    try {
      return meaning.isDue(key);
    } catch (StateFormatException damage) {
      // The step meets the same damage, and reports it.
      return true;
    }
  }

  private byte @Nullable [] firstNotSetAside(byte[] stage, byte[] from) {
    byte[] beyond = stage.clone();
    beyond[beyond.length - 1]++;
    List<byte[]> found = new ArrayList<>(1);
    store.scan(
        from,
        beyond,
        (key, value) -> {
          if (!Arrays.equals(key, beyond)
              && !setAside.containsKey(ByteBuffer.wrap(meaning.pieceOf(key)))) {
            found.add(key);
          }
          return found.isEmpty();
        });
    return found.isEmpty() ? null : found.get(0);
  }
}
