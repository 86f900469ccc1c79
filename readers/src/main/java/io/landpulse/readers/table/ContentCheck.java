package io.landpulse.readers.table;

import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/**
 * Refuses bytes that can hardly be a table, before they have cost much time or disk: a long stretch
 * with no digit, since every row has a date, and gzip that expands as only filler does.
 */
final class ContentCheck extends InputStream {
  private static final int MOST_EXPANSION = 250;

  /** The bytes are past a limit. The message follows the file's name. */
  static final class Refusal extends IOException {
    private static final long serialVersionUID = 1L;

    Refusal(String problem) {
      super(problem);
    }
  }

  /** Tells how many stored bytes have been read. */
  interface StoredBytes {
    long read() throws IOException;
  }

  private final InputStream in;
  private final @Nullable StoredBytes stored;
  private long total;
  private long sinceDigit;

  /** {@code stored} is given where the bytes come out of gzip. */
  ContentCheck(InputStream in, @Nullable StoredBytes stored) {
    this.in = in;
    this.stored = stored;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    int count = in.read(buffer, offset, length);
    if (count <= 0) {
      return count;
    }
    int last = offset + count - 1;
    while (last >= offset && (buffer[last] < '0' || buffer[last] > '9')) {
      last--;
    }
    sinceDigit = last < offset ? sinceDigit + count : offset + count - 1 - last;
    total += count;
    if (sinceDigit > RowCursor.MAX_GAP) {
      throw new Refusal(RowCursor.GAP_TOO_LONG);
    }
    if (stored != null
        && total > 2L * RowCursor.MAX_GAP
        && total > MOST_EXPANSION * stored.read()) {
      throw new Refusal(
          "its gzip expands over %d times, as only filler does; if it is a real table, unpack it first"
              .formatted(MOST_EXPANSION));
    }
    return count;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
