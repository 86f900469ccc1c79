package io.landpulse.model.testing;

import io.landpulse.model.engine.ByteStore;
import io.landpulse.model.engine.MemoryStore;
import java.util.function.BiPredicate;

/** A store that counts what passes through it, as a measure of cost that needs no clock. */
public final class CountingStore implements ByteStore {
  private final MemoryStore memory = new MemoryStore();
  public long bytesMoved;
  public int scans;

  @Override
  public byte[] get(byte[] key) {
    byte[] value = memory.get(key);
    bytesMoved += value == null ? 0 : value.length;
    return value;
  }

  @Override
  public void put(byte[] key, byte[] value) {
    bytesMoved += value.length;
    memory.put(key, value);
  }

  @Override
  public void delete(byte[] key) {
    memory.delete(key);
  }

  @Override
  public void scan(byte[] from, byte[] to, BiPredicate<byte[], byte[]> visitor) {
    scans++;
    memory.scan(from, to, visitor);
  }

  /** The bytes of all keys and values. */
  public long size() {
    long[] size = {0};
    memory.scan(
        new byte[] {0},
        new byte[] {-1},
        (key, value) -> {
          size[0] += key.length + value.length;
          return true;
        });
    return size[0];
  }
}
