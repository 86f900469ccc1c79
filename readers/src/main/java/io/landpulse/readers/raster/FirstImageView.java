package io.landpulse.readers.raster;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Set;
import javax.imageio.stream.ImageInputStreamImpl;

/**
 * A view of a TIFF in which the first image is the only one, and its tags have a sane size. The
 * TIFF library would otherwise read every directory, which costs requests, and allocate whatever a
 * tag claims.
 */
final class FirstImageView extends ImageInputStreamImpl {
  private static final int MOST_TAGS = 1000;
  private static final long MOST_VALUES = 4 << 20;
  private static final short UNUSED_TAG = (short) 65535;
  private static final Set<Integer> POINTERS =
      Set.of(TIFF.TAG_SUB_IFD, TIFF.TAG_EXIF_IFD, TIFF.TAG_GPS_IFD);

  private final ByteSource bytes;
  private final long tableStart;
  private final byte[] table;

  private FirstImageView(ByteSource bytes, long tableStart, byte[] table) {
    this.bytes = bytes;
    this.tableStart = tableStart;
    this.table = table;
  }

  static boolean isTiff(String head) {
    return head.matches("(?s)(II[*+]\0|MM\0[*+]).*");
  }

  /** Makes the view, and also hides the given tags from it. */
  static FirstImageView of(ByteSource bytes, Set<Integer> hidden) throws IOException {
    ByteBuffer head = ByteBuffer.wrap(bytes.read(0, 16));
    ByteOrder order = head.get(0) == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
    boolean big = head.order(order).getShort(2) == TIFF.BIGTIFF_MAGIC;
    long start = big ? head.getLong(8) : Integer.toUnsignedLong(head.getInt(4));
    ByteBuffer counted = ByteBuffer.wrap(bytes.read(start, 8)).order(order);
    long count = big ? counted.getLong(0) : Short.toUnsignedInt(counted.getShort(0));
    if (start < 8 || count < 1 || count > MOST_TAGS) {
      throw RasterException.damaged(bytes.name(), "it has no TIFF directory");
    }
    start += big ? 8 : 2;
    int entry = big ? 20 : 12;
    int length = (int) count * entry;
    // The zeros after the entries say that no directory follows.
    ByteBuffer table = ByteBuffer.allocate(length + (big ? 8 : 4)).order(order);
    table.put(bytes.read(start, length));
    long values = 0;
    for (int at = 0; at < length; at += entry) {
      int tag = Short.toUnsignedInt(table.getShort(at));
      if (POINTERS.contains(tag) || hidden.contains(tag)) {
        table.put(at, new byte[entry]).putShort(at, UNUSED_TAG).putShort(at + 2, TIFF.TYPE_BYTE);
      }
      long claimed = big ? table.getLong(at + 4) : table.getInt(at + 4);
      values += claimed < 0 ? MOST_VALUES + 1 : Math.min(claimed, MOST_VALUES + 1);
    }
    if (values > MOST_VALUES) {
      throw new RasterException(
          bytes.name(),
          "its TIFF tags claim over 4 million values; the file is damaged, or has too many tiles");
    }
    return new FirstImageView(bytes, start, table.array());
  }

  /** Where {@link #table()} replaces the file's own bytes. */
  long tableStart() {
    return tableStart;
  }

  ByteBuffer table() {
    return ByteBuffer.wrap(table);
  }

  @Override
  public long length() {
    return bytes.size();
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (streamPos >= bytes.size()) {
      return -1;
    }
    int count = (int) Math.min(length, bytes.size() - streamPos);
    bytes.read(streamPos, into, offset, count, 0);
    long from = Math.max(streamPos, tableStart);
    long to = Math.min(streamPos + count, tableStart + table.length);
    if (from < to) {
      System.arraycopy(
          table,
          (int) (from - tableStart),
          into,
          offset + (int) (from - streamPos),
          (int) (to - from));
    }
    streamPos += count;
    return count;
  }
}
