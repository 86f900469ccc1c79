package io.landpulse.readers.raster;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Keeps decoded pixels, and drops those that were used least recently. All open rasters share one
 * cache, so memory does not grow with their number. Each row is an array of its own, since the
 * garbage collector wastes space on large arrays.
 *
 * <p>This is not a Caffeine cache, because Caffeine prefers entries that were used often to new
 * ones. A scene is read from top to bottom, so the new tiles are the ones needed next, and Caffeine
 * made a large file be decoded up to three times.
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
