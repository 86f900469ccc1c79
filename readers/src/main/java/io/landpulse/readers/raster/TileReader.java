package io.landpulse.readers.raster;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;

/**
 * Reads windows from a TIFF's tiles or strips, which it decodes on demand. A tall tile is cached in
 * parts of several rows, called slabs.
 */
final class TileReader implements Closeable {
  private static final int SLAB_BYTES = 8 << 20;
  // Fetching a gap of this size costs less than another request.
  private static final int LARGEST_GAP_FETCHED = 64 << 10;
  private static final int MOST_UNFINISHED = 8;

  private final TiffLayout layout;
  private final ByteSource bytes;
  private final TileCache cache;
  private final double[] offsets;
  private final double[] lengths;
  private final double fill;
  private final int slabRows;
  private final int bandsAtOnce;
  private final Deque<TileDecoder> unfinished = new ArrayDeque<>();

  /** A tile that was never written holds {@code fill}. */
  TileReader(TiffLayout layout, TiffTags tags, ByteSource bytes, double fill, TileCache cache)
      throws IOException {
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
    long size = SampleBytes.size(layout.type());
    long slab = Math.min(SLAB_BYTES, cache.capacity() / 16);
    long rows = slab / (Math.min(layout.tileWidth(), layout.width()) * size + 24);
    slabRows = (int) Math.max(1, Math.min(rows, Math.min(layout.tileHeight(), layout.height())));
    // Bands that share a tile are decoded together. As many of them are cached as leave room for a
    // row of slabs across the image.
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
    TileSpan span =
        new TileSpan(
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
          SampleBytes.toFloats(
              layout.type(), slab[r - top], x - left, into, (r - row) * width + x - column, count);
        }
      }
      y = bottom;
    }
  }

  /** The columns of tiles that a window touches, and its last row of them. */
  private record TileSpan(int band, int first, int last, int lastRow) {}

  private byte[][] decode(TileSpan span, int tileColumn, int tileRow, int firstRow)
      throws IOException {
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
    TileDecoder source = resume(tile, firstRow);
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

  /**
   * Finds a decoder that stopped above the row, or starts a new one. Starting afresh for each slab
   * would take quadratic time on a file of one strip.
   */
  private TileDecoder resume(int tile, int row) throws IOException {
    for (Iterator<TileDecoder> all = unfinished.descendingIterator(); all.hasNext(); ) {
      TileDecoder source = all.next();
      if (source.reaches(tile, row)) {
        all.remove();
        return source;
      }
    }
    return new TileDecoder(layout, bytes, tile, (long) offsets[tile], (long) lengths[tile]);
  }

  /**
   * The position at which the window's tiles stop following each other in the file. One request can
   * fetch all up to there.
   */
  private long endOfRun(TileSpan span, int tileColumn, int tileRow) {
    long end = end(layout.tile(span.band(), tileColumn, tileRow));
    for (int r = tileRow, from = tileColumn + 1; r <= span.lastRow(); r++, from = span.first()) {
      for (int c = from; c <= span.last(); c++) {
        int tile = layout.tile(span.band(), c, r);
        if (lengths[tile] == 0) {
          continue;
        }
        if (offsets[tile] < (double) end
            || offsets[tile] > (double) (end + LARGEST_GAP_FETCHED)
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
    int size = SampleBytes.size(layout.type());
    byte[] row = new byte[columns * size];
    for (int i = 0; i < columns; i++) {
      SampleBytes.set(row, i, size, SampleBytes.bits(layout.type(), fill));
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
