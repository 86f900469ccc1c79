package io.landpulse.app.stream.store;

import io.landpulse.app.stream.threads.ShutdownHook;
import io.landpulse.model.engine.ByteStore;
import io.landpulse.model.engine.MemoryStore;
import java.util.Arrays;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A store for one command. It starts on the heap, and moves to a temporary RocksDB once it grows
 * large. Several threads may read it while none writes. Closing it removes its files.
 */
public final class ScratchStore implements ByteStore, AutoCloseable {
  // An entry on the heap also costs a node of the tree, and the headers of two arrays.
  private static final int ENTRY_OVERHEAD = 80;

  private final long mostOnHeap;
  private ByteStore store = new MemoryStore();
  private final ShutdownHook hook = new ShutdownHook("store-stop", this::discard);
  private volatile @Nullable RocksDatabase spilled;
  private long onHeap;

  /** Takes up to a quarter of the heap. */
  public ScratchStore() {
    this(Runtime.getRuntime().maxMemory() / 4);
  }

  ScratchStore(long mostOnHeap) {
    this.mostOnHeap = mostOnHeap;
  }

  @Override
  public byte @Nullable [] get(byte[] key) {
    return store.get(key);
  }

  @Override
  public void put(byte[] key, byte[] value) {
    if (spilled == null) {
      onHeap += size(key, value) - size(key, store.get(key));
      if (onHeap > mostOnHeap) {
        spill();
      }
    }
    store.put(key, value);
  }

  @Override
  public void delete(byte[] key) {
    if (spilled == null) {
      onHeap -= size(key, store.get(key));
    }
    store.delete(key);
  }

  @Override
  public void scan(byte[] from, byte[] toInclusive, BiPredicate<byte[], byte[]> visitor) {
    store.scan(from, toInclusive, visitor);
  }

  boolean hasSpilled() {
    return spilled != null;
  }

  private void spill() {
    RocksDatabase rocks = RocksDatabase.temporary();
    spilled = rocks;
    hook.add();
    // This key sorts after all of ours, which start with a letter.
    byte[] last = new byte[1024];
    Arrays.fill(last, (byte) 0xFF);
    store.scan(
        new byte[0],
        last,
        (key, value) -> {
          rocks.put(key, value);
          return true;
        });
    store = rocks;
  }

  private static long size(byte[] key, byte @Nullable [] value) {
    return value == null ? 0 : (long) ENTRY_OVERHEAD + key.length + value.length;
  }

  @Override
  public void close() {
    discard();
    hook.remove();
  }

  private void discard() {
    RocksDatabase rocks = spilled;
    if (rocks != null) {
      rocks.close();
    }
  }
}
