package io.landpulse.readers.raster;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Decoded pixels, least recently used first out. All open rasters share one, so their number does
 * not matter. Each row is an array of its own, since the collector wastes space on large ones.
 */
final class TileCache {
  static final TileCache SHARED =
      new TileCache(Math.min(Runtime.getRuntime().maxMemory() / 4, 256 << 20));

  private static final int ROW_OVERHEAD = 24;
  private static final int ENTRY_OVERHEAD = 96;

  private final long capacity;
  private final Map<Key, byte[][]> entries = new LinkedHashMap<>(64, 0.75f, true);
  private long used;

  /** Rows of one band of a tile, from {@code firstRow} on. */
  record Key(Object owner, int tile, int band, int firstRow) {}

  TileCache(long capacity) {
    this.capacity = capacity;
  }

  long capacity() {
    return capacity;
  }

  synchronized long used() {
    return used;
  }

  synchronized byte @Nullable [][] get(Key key) {
    return entries.get(key);
  }

  synchronized void put(Key key, byte[][] rows) {
    byte[][] old = entries.put(key, rows);
    used += weight(rows) - (old == null ? 0 : weight(old));
    for (Iterator<byte[][]> oldest = entries.values().iterator(); used > capacity; ) {
      used -= weight(oldest.next());
      oldest.remove();
    }
  }

  synchronized void forget(Object owner) {
    for (Iterator<Map.Entry<Key, byte[][]>> all = entries.entrySet().iterator(); all.hasNext(); ) {
      Map.Entry<Key, byte[][]> entry = all.next();
      if (entry.getKey().owner().equals(owner)) {
        used -= weight(entry.getValue());
        all.remove();
      }
    }
  }

  private static long weight(byte[][] rows) {
    return ENTRY_OVERHEAD + (long) rows.length * (rows[0].length + ROW_OVERHEAD);
  }
}
