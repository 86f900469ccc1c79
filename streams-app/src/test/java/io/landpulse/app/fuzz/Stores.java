package io.landpulse.app.fuzz;

import io.landpulse.model.engine.MemoryStore;
import java.util.ArrayList;
import java.util.List;

/** Copies of a store, so that each input starts from the same state. */
final class Stores {
  private Stores() {}

  static List<byte[]> keys(MemoryStore store) {
    List<byte[]> keys = new ArrayList<>();
    store.scan(new byte[] {0}, new byte[] {-1}, (key, value) -> keys.add(key));
    return keys;
  }

  static MemoryStore copy(MemoryStore store) {
    MemoryStore copy = new MemoryStore();
    keys(store).forEach(key -> copy.put(key, store.get(key)));
    return copy;
  }
}
