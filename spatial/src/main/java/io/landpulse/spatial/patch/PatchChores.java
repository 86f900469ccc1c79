package io.landpulse.spatial.patch;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.store.StateStore;
import io.landpulse.model.store.VersionedRecords;
import io.landpulse.schemas.Patch;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * The work that goes through a whole layer: redrawing, sending again and removing. Each takes a few
 * records at a time.
 */
final class PatchChores {
  private static final int RECORDS_A_STEP = 16;
  private static final byte[] REMOVED_IN_ORDER = {
    PatchKeys.ORDERS,
    PatchKeys.PATCH,
    PatchKeys.DELTA,
    PatchKeys.STALE_PATCH,
    PatchKeys.STALE_TILE,
    PatchKeys.PATCH_TILE,
    PatchKeys.PIECES,
    PatchKeys.MEMBERS
  };

  private final VersionedRecords records;
  private final PatchRecords patches;

  PatchChores(VersionedRecords records) {
    this.records = records;
    patches = new PatchRecords(records);
  }

  /** Stores a layer and, if it was stored with other settings, has all its tiles redrawn. */
  void describe(PatchLayer layer) {
    long number = layer.number();
    byte[] key = PatchKeys.key(PatchKeys.LAYER, number);
    PatchLayer stored = records.get(key, PatchLayer::read);
    if (!layer.equals(stored)) {
      records.put(key, layer::write);
      if (stored != null) {
        keepPlace(PatchKeys.REDRAW, number, PatchKeys.key(PatchKeys.PIECES, number));
      }
    }
  }

  void redrawSome(long layer) {
    walk(
        PatchKeys.REDRAW,
        PatchKeys.PIECES,
        layer,
        key -> records.mark(PatchKeys.delta(layer, PatchKeys.tileOf(key), 0)));
  }

  void beginRepublishing(long layer) {
    keepPlace(PatchKeys.REPUBLISH, layer, PatchKeys.key(PatchKeys.PATCH, layer));
  }

  void republishSome(long layer, Consumer<Patch> out) {
    walk(
        PatchKeys.REPUBLISH,
        PatchKeys.PATCH,
        layer,
        key -> {
          Patch patch = Objects.requireNonNull(patches.last(key));
          if (patch.status().stands()) {
            out.accept(patch);
          }
        });
  }

  /** Visits a chore's next records of a kind, and ends the chore after the last. */
  private void walk(byte chore, byte kind, long layer, Consumer<byte[]> visitor) {
    byte[] choreKey = PatchKeys.key(chore, layer);
    List<byte[]> keys = some(kind, layer, records.require(choreKey, ByteReader::rest));
    keys.forEach(visitor);
    if (keys.isEmpty()) {
      records.delete(choreKey);
    } else {
      keepPlace(chore, layer, StateStore.next(keys.get(keys.size() - 1)));
    }
  }

  /** Deltas from {@code laterTurn} on are those of a later monitor, and wait for the removal. */
  void beginRemoving(long layer, long laterTurn) {
    records.delete(PatchKeys.key(PatchKeys.REPUBLISH, layer));
    keepRemoval(layer, laterTurn, PatchKeys.key(REMOVED_IN_ORDER[0], layer));
  }

  /** True if the layer is now gone. */
  boolean removeSome(long layer, Consumer<Patch> out) {
    byte[] chore = PatchKeys.key(PatchKeys.REMOVE, layer);
    ByteReader removal = new ByteReader(records.require(chore, ByteReader::rest));
    long laterTurn = removal.i64();
    byte[] from = removal.rest();
    List<byte[]> keys = some(from[0], layer, from);
    for (byte[] key : keys) {
      if (key[0] == PatchKeys.PATCH) {
        retract(layer, Objects.requireNonNull(patches.last(key)), out);
      } else if (key[0] != PatchKeys.DELTA || PatchKeys.turnOf(key) < laterTurn) {
        records.delete(key);
      }
    }
    if (!keys.isEmpty()) {
      keepRemoval(layer, laterTurn, StateStore.next(keys.get(keys.size() - 1)));
      return false;
    }
    for (int i = 1; i < REMOVED_IN_ORDER.length; i++) {
      if (REMOVED_IN_ORDER[i - 1] == from[0]) {
        keepRemoval(layer, laterTurn, PatchKeys.key(REMOVED_IN_ORDER[i], layer));
        return false;
      }
    }
    records.delete(chore);
    byte[] deltas = PatchKeys.key(PatchKeys.DELTA, layer);
    if (records.firstKey(deltas, deltas) == null) {
      records.delete(PatchKeys.key(PatchKeys.LAYER, layer));
    }
    return true;
  }

  private void keepRemoval(long layer, long laterTurn, byte[] next) {
    records.put(PatchKeys.key(PatchKeys.REMOVE, layer), out -> out.i64(laterTurn).rest(next));
  }

  private void retract(long layer, Patch patch, Consumer<Patch> out) {
    if (patch.status().stands()) {
      Patch retracted = patch.closed(null);
      out.accept(retracted);
      patches.forget(layer, retracted);
    } else {
      patches.forget(layer, patch);
    }
  }

  private List<byte[]> some(byte kind, long layer, byte[] from) {
    return records.store().keys(PatchKeys.key(kind, layer), from, RECORDS_A_STEP);
  }

  private void keepPlace(byte chore, long layer, byte[] next) {
    records.put(PatchKeys.key(chore, layer), out -> out.rest(next));
  }
}
