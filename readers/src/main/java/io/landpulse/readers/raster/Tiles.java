package io.landpulse.readers.raster;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;

/** A TIFF's tiles or strips, decoded on demand. A tall one is kept as several slabs of rows. */
final class Tiles implements Closeable {
  private static final int SLAB_BYTES = 8 << 20;
  // Fetching a gap of this size costs less than another request.
  private static final int GAP = 64 << 10;
  private static final int MOST_UNFINISHED = 8;

  private final Layout layout;
  private final Bytes bytes;
  private final TileCache cache;
  private final double[] offsets;
  private final double[] lengths;
  private final double fill;
  private final int slabRows;
  private final int bandsAtOnce;
  private final Deque<TileRows> unfinished = new ArrayDeque<>();

  /** A tile that was never written holds {@code fill}. */
  Tiles(Layout layout, Tags tags, Bytes bytes, double fill, TileCache cache) throws IOException {
    this.layout = layout;
    this.bytes = bytes;
    this.fill = fill;
    this.cache = cache;
    boolean tiled = tags.has(TIFF.TAG_TILE_OFFSETS);
    offsets = tags.numbers(tiled ? TIFF.TAG_TILE_OFFSETS : TIFF.TAG_STRIP_OFFSETS);
    lengths = tags.numbers(tiled ? TIFF.TAG_TILE_BYTE_COUNTS : TIFF.TAG_STRIP_BYTE_COUNTS);
    if (Math.min(offsets.length, lengths.length) < layout.tiles()) {
      throw RasterException.damaged(bytes.name(), "it lists fewer tiles than its size needs");
    }
    for (int tile = 0; tile < layout.tiles(); tile++) {
      if (!(Math.min(offsets[tile], lengths[tile]) >= 0) || end(tile) > bytes.size()) {
        throw RasterException.cutShort(bytes);
      }
    }
    long size = Samples.size(layout.type());
    long slab = Math.min(SLAB_BYTES, cache.capacity() / 16);
    long rows = slab / (Math.min(layout.tileWidth(), layout.width()) * size + 24);
    slabRows = (int) Math.max(1, Math.min(rows, Math.min(layout.tileHeight(), layout.height())));
    // Bands that are decoded together are all kept, as far as slabs across the image then fit.
    long fit = cache.capacity() / 2 / (slabRows * (layout.width() * size + 24));
    bandsAtOnce = (int) Math.max(1, Math.min(layout.interleaved(), fit));
  }

  int slabRows() {
    return slabRows;
  }

  private long end(int tile) {
    return (long) (offsets[tile] + lengths[tile]);
  }

  void read(int band, int column, int row, int width, int height, float[] into) throws IOException {
    int tileWidth = layout.tileWidth();
    int tileHeight = layout.tileHeight();
    Span span =
        new Span(
            band,
            column / tileWidth,
            (column + width - 1) / tileWidth,
            (row + height - 1) / tileHeight);
    for (int y = row; y < row + height; ) {
      int tileRow = y / tileHeight;
      int firstRow = y % tileHeight / slabRows * slabRows;
      int top = tileRow * tileHeight + firstRow;
      int bottom = Math.min(row + height, top + Math.min(slabRows, tileHeight - firstRow));
      for (int tileColumn = span.first(); tileColumn <= span.last(); tileColumn++) {
        int tile = layout.tile(band, tileColumn, tileRow);
        byte[][] slab = cache.get(new TileCache.Key(this, tile, band, firstRow));
        if (slab == null) {
          slab = decode(span, tileColumn, tileRow, firstRow);
        }
        int left = tileColumn * tileWidth;
        int x = Math.max(column, left);
        int count = Math.min(column + width, left + tileWidth) - x;
        for (int r = y; r < bottom; r++) {
          Samples.toFloats(
              layout.type(), slab[r - top], x - left, into, (r - row) * width + x - column, count);
        }
      }
      y = bottom;
    }
  }

  /** The columns of tiles that a window touches, and its last row of them. */
  private record Span(int band, int first, int last, int lastRow) {}

  private byte[][] decode(Span span, int tileColumn, int tileRow, int firstRow) throws IOException {
    int band = span.band();
    int tile = layout.tile(band, tileColumn, tileRow);
    int columns = Math.min(layout.tileWidth(), layout.width() - tileColumn * layout.tileWidth());
    int allRows = Math.min(layout.tileHeight(), layout.height() - tileRow * layout.tileHeight());
    int rows = Math.min(slabRows, allRows - firstRow);
    if (lengths[tile] == 0) {
      byte[][] slab = filled(columns, rows);
      cache.put(new TileCache.Key(this, tile, band, firstRow), slab);
      return slab;
    }
    int firstBand = band / bandsAtOnce * bandsAtOnce;
    byte[][][] slabs = new byte[Math.min(bandsAtOnce, layout.bands() - firstBand)][rows][];
    long until = endOfRun(span, tileColumn, tileRow);
    TileRows source = resume(tile, firstRow);
    boolean more = false;
    try {
      for (int r = 0; r < rows; r++) {
        source.advanceTo(firstRow + r, until);
        for (int b = 0; b < slabs.length; b++) {
          slabs[b][r] = source.band((firstBand + b) % layout.interleaved(), columns);
        }
      }
      more = firstRow + rows < allRows;
    } finally {
      if (more) {
        unfinished.addLast(source);
      } else {
        source.close();
      }
    }
    if (unfinished.size() > MOST_UNFINISHED) {
      unfinished.removeFirst().close();
    }
    for (int b = 0; b < slabs.length; b++) {
      cache.put(new TileCache.Key(this, tile, firstBand + b, firstRow), slabs[b]);
    }
    return slabs[band - firstBand];
  }

  /** Goes on where an earlier slab ended, or a file of one strip would take quadratic time. */
  private TileRows resume(int tile, int row) throws IOException {
    for (Iterator<TileRows> all = unfinished.descendingIterator(); all.hasNext(); ) {
      TileRows source = all.next();
      if (source.reaches(tile, row)) {
        all.remove();
        return source;
      }
    }
    return new TileRows(layout, bytes, tile, (long) offsets[tile], (long) lengths[tile]);
  }

  /** Where the window's tiles stop following each other in the file. */
  private long endOfRun(Span span, int tileColumn, int tileRow) {
    long end = end(layout.tile(span.band(), tileColumn, tileRow));
    for (int r = tileRow, from = tileColumn + 1; r <= span.lastRow(); r++, from = span.first()) {
      for (int c = from; c <= span.last(); c++) {
        int tile = layout.tile(span.band(), c, r);
        if (lengths[tile] == 0) {
          continue;
        }
        if (offsets[tile] < (double) end
            || offsets[tile] > (double) (end + GAP)
            || end - end(layout.tile(span.band(), tileColumn, tileRow)) > SLAB_BYTES
            || cache.get(new TileCache.Key(this, tile, span.band(), 0)) != null) {
          return end;
        }
        end = end(tile);
      }
    }
    return end;
  }

  private byte[][] filled(int columns, int rows) {
    int size = Samples.size(layout.type());
    byte[] row = new byte[columns * size];
    for (int i = 0; i < columns; i++) {
      Samples.set(row, i, size, Samples.bits(layout.type(), fill));
    }
    byte[][] slab = new byte[rows][];
    Arrays.fill(slab, row);
    return slab;
  }

  @Override
  public void close() throws IOException {
    cache.forget(this);
    while (!unfinished.isEmpty()) {
      unfinished.removeFirst().close();
    }
    bytes.close();
  }
}
