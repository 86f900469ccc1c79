package io.landpulse.app.analysis.export;

import io.landpulse.model.engine.ByteStore;
import java.nio.ByteBuffer;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Unbounded rasters of ints, all zero at first. They live in a store, with a few tiles cached on
 * the heap.
 */
final class TiledRasters {
  static final int SIDE = 64;

  private static final byte KIND = 't';
  private static final int CACHED = 64;

  private record TileKey(int raster, int column, int row) {
    byte[] bytes() {
      return ByteBuffer.allocate(13).put(KIND).putInt(raster).putInt(row).putInt(column).array();
    }
  }

  private static final class Tile {
    final int[] values = new int[SIDE * SIDE];
    boolean changed;
  }

  private final ByteStore store;

  // A changed tile is written to the store as it leaves. Caffeine would only log a failure of that
  // write,
  // and the map would silently lack the tile, so this is a plain map in the order of use.
  private final Map<TileKey, Tile> cache = new LinkedHashMap<>(2 * CACHED, 0.75f, true);

  TiledRasters(ByteStore store) {
    this.store = store;
  }

  int get(int raster, int column, int row) {
    return tile(raster, column, row).values[index(column, row)];
  }

  void set(int raster, int column, int row, int value) {
    Tile tile = tile(raster, column, row);
    tile.values[index(column, row)] = value;
    tile.changed = true;
  }

  /** A window's values, row by row. */
  int[] read(int raster, int left, int top, int width, int height) {
    int[] values = new int[width * height];
    for (int y = 0; y < height; y += run(top + y)) {
      for (int x = 0; x < width; x += run(left + x)) {
        int[] from = tile(raster, left + x, top + y).values;
        int length = Math.min(run(left + x), width - x);
        for (int line = y; line < Math.min(y + run(top + y), height); line++) {
          System.arraycopy(from, index(left + x, top + line), values, line * width + x, length);
        }
      }
    }
    return values;
  }

  private Tile tile(int raster, int column, int row) {
    TileKey key = new TileKey(raster, Math.floorDiv(column, SIDE), Math.floorDiv(row, SIDE));
    Tile tile = cache.get(key);
    if (tile == null) {
      makeRoom();
      tile = new Tile();
      byte[] bytes = store.get(key.bytes());
      if (bytes != null) {
        ByteBuffer.wrap(bytes).asIntBuffer().get(tile.values);
      }
      cache.put(key, tile);
    }
    return tile;
  }

  private void makeRoom() {
    if (cache.size() == CACHED) {
      Iterator<Map.Entry<TileKey, Tile>> entries = cache.entrySet().iterator();
      Map.Entry<TileKey, Tile> oldest = entries.next();
      if (oldest.getValue().changed) {
        ByteBuffer bytes = ByteBuffer.allocate(Integer.BYTES * SIDE * SIDE);
        bytes.asIntBuffer().put(oldest.getValue().values);
        store.put(oldest.getKey().bytes(), bytes.array());
      }
      entries.remove();
    }
  }

  /** The pixels from here to the end of the tile. */
  private static int run(int place) {
    return SIDE - Math.floorMod(place, SIDE);
  }

  private static int index(int column, int row) {
    return Math.floorMod(row, SIDE) * SIDE + Math.floorMod(column, SIDE);
  }
}
