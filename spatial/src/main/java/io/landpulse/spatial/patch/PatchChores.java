package io.landpulse.spatial.patch;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.store.StateStore;
import io.landpulse.model.store.VersionedRecords;
import io.landpulse.schemas.Patch;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;

/** Sends all patches again, or removes a layer, a few records at a time. */
final class PatchChores {
  private static final int RECORDS_A_STEP = 16;
  private static final byte[] LAYER_STATE = {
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

  void beginRepublishing(long layer) {
    keepPlace(PatchKeys.REPUBLISH, layer, PatchKeys.key(PatchKeys.PATCH, layer));
  }

  void republishSome(long layer, Consumer<Patch> out) {
    byte[] chore = PatchKeys.key(PatchKeys.REPUBLISH, layer);
    List<byte[]> keys = some(PatchKeys.PATCH, layer, records.require(chore, ByteReader::rest));
    for (byte[] key : keys) {
      Patch patch = Objects.requireNonNull(patches.last(key));
      if (patch.status().stands()) {
        out.accept(patch);
      }
    }
    if (keys.isEmpty()) {
      records.delete(chore);
    } else {
      keepPlace(PatchKeys.REPUBLISH, layer, StateStore.next(keys.get(keys.size() - 1)));
    }
  }

  void beginRemoving(long layer) {
    // Changes that arrive from now on are those of a later monitor, and wait for the removal.
    records.keys(PatchKeys.key(PatchKeys.DELTA, layer)).forEach(records::delete);
    records.delete(PatchKeys.key(PatchKeys.REPUBLISH, layer));
    keepPlace(PatchKeys.REMOVE, layer, PatchKeys.key(PatchKeys.PATCH, layer));
  }

  void removeSome(long layer, Consumer<Patch> out) {
    byte[] chore = PatchKeys.key(PatchKeys.REMOVE, layer);
    byte[] from = records.require(chore, ByteReader::rest);
    List<byte[]> keys = some(from[0], layer, from);
    for (byte[] key : keys) {
      if (key[0] == PatchKeys.PATCH) {
        retract(layer, Objects.requireNonNull(patches.last(key)), out);
      } else {
        records.delete(key);
      }
    }
    if (!keys.isEmpty()) {
      keepPlace(PatchKeys.REMOVE, layer, keys.get(keys.size() - 1));
      return;
    }
    for (byte kind : LAYER_STATE) {
      byte[] prefix = PatchKeys.key(kind, layer);
      if (records.firstKey(prefix, prefix) != null) {
        keepPlace(PatchKeys.REMOVE, layer, prefix);
        return;
      }
    }
    records.delete(chore);
    byte[] changes = PatchKeys.key(PatchKeys.DELTA, layer);
    if (records.firstKey(changes, changes) == null) {
      records.delete(PatchKeys.key(PatchKeys.LAYER, layer));
    }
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
