package io.landpulse.readers.raster;

import io.landpulse.readers.fetch.FetchException;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.ByteOrder;

/** Decodes one tile row by row, so that its size does not matter: some hold hundreds of MB. */
final class TileDecoder implements Closeable {
  private final TiffLayout layout;
  private final int tile;
  private final CompressedStream stored;
  private final InputStream in;
  private final byte[] row;
  private final int size;
  private int next;

  TileDecoder(TiffLayout layout, ByteSource bytes, int tile, long offset, long length)
      throws IOException {
    this.layout = layout;
    this.tile = tile;
    stored = new CompressedStream(bytes, offset, offset + length);
    row = new byte[layout.rowBytes()];
    size = SampleBytes.size(layout.type());
    in = layout.codec().decode(stored);
  }

  /** Whether a row of a tile is still to come. */
  boolean reaches(int tile, int row) {
    return this.tile == tile && next <= row;
  }

  /** Decodes a row. The caller will go on to read the file up to the position {@code until}. */
  void advanceTo(int number, long until) throws IOException {
    stored.until = until;
    try {
      in.skipNBytes((long) (number - next) * row.length);
      if (in.readNBytes(row, 0, row.length) < row.length) {
        throw new EOFException();
      }
    } catch (RasterException | FetchException | InterruptedIOException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      throw RasterException.damaged(
          stored.bytes.name(), "tile or strip " + tile + " cannot be decoded as " + layout.codec());
    }
    next = number + 1;
    if (layout.predictor() == TiffLayout.FLOATING_POINT_PREDICTOR) {
      for (int i = layout.interleaved(); i < row.length; i++) {
        row[i] += row[i - layout.interleaved()];
      }
    }
  }

  /** The first columns of one of the row's bands, as {@link SampleBytes} keeps them. */
  byte[] band(int band, int columns) {
    byte[] out = new byte[columns * size];
    int step = layout.interleaved();
    if (layout.bits() % 8 != 0) {
      unpack(band, columns, out);
    } else if (layout.predictor() == TiffLayout.FLOATING_POINT_PREDICTOR) {
      // The row holds every sample's highest byte, then every second highest, and so on.
      gather(band, step, row.length / size, true, out);
    } else if (layout.order() == ByteOrder.BIG_ENDIAN) {
      gather(band * size, step * size, 1, true, out);
    } else if (step > 1) {
      gather(band * size, step * size, 1, false, out);
    } else {
      System.arraycopy(row, 0, out, 0, out.length);
    }
    if (layout.predictor() == TiffLayout.HORIZONTAL_PREDICTOR) {
      long sum = 0;
      for (int i = 0; i < columns; i++) {
        sum += SampleBytes.get(out, i, size);
        SampleBytes.set(out, i, size, sum);
      }
    }
    return out;
  }

  private void gather(int start, int toSample, int toByte, boolean highestFirst, byte[] out) {
    for (int b = 0; b < size; b++) {
      int from = start + toByte * (highestFirst ? size - 1 - b : b);
      for (int to = b; to < out.length; to += size, from += toSample) {
        out[to] = row[from];
      }
    }
  }

  /** Samples of under 16 bits follow each other without gaps, highest bit first. */
  private void unpack(int band, int columns, byte[] out) {
    int bits = layout.bits();
    for (int i = 0; i < columns; i++) {
      int bit = (i * layout.interleaved() + band) * bits;
      int three = 0;
      for (int at = bit / 8; at < bit / 8 + 3; at++) {
        three = three << 8 | (at < row.length ? row[at] & 0xFF : 0);
      }
      SampleBytes.set(out, i, size, three >> (24 - bits - bit % 8) & ((1 << bits) - 1));
    }
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  private static final class CompressedStream extends InputStream {
    private final ByteSource bytes;
    private final long end;
    private long position;
    private long until;

    CompressedStream(ByteSource bytes, long position, long end) {
      this.bytes = bytes;
      this.position = position;
      this.end = end;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      if (position >= end) {
        return -1;
      }
      int count = (int) Math.min(length, end - position);
      bytes.read(position, into, offset, count, until);
      position += count;
      return count;
    }

    @Override
    public long skip(long count) {
      long skipped = Math.min(count, end - position);
      position += skipped;
      return skipped;
    }
  }
}
