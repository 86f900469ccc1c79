package io.landpulse.readers.table;

import java.io.IOException;
import java.io.Reader;

/** Stops a parser that reads on and on without finishing a row, before it fills the memory. */
final class RowLimitedReader extends Reader {
  /** The parser buffers this far ahead of the row it is on, at most. */
  private static final int READ_AHEAD = 16_384;

  private final Reader in;
  private long read;
  private long gap;

  /** Thrown when a row is longer than the limit. */
  static final class TooLong extends IOException {
    private static final long serialVersionUID = 1L;

    TooLong() {
      super(
          "the row is over "
              + RowCursor.MAX_LENGTH
              + " characters long, or a quote is never closed");
    }
  }

  RowLimitedReader(Reader in) {
    this.in = in;
  }

  void startRow() {
    read = 0;
  }

  /** Notes that a row has been found, and not a line to be passed over. */
  void endGap() {
    gap = 0;
  }

  /** The characters that were read since the last row. */
  long gap() {
    return gap;
  }

  @Override
  public int read(char[] buffer, int offset, int length) throws IOException {
    int count = in.read(buffer, offset, length);
    read += Math.max(count, 0);
    gap += Math.max(count, 0);
    if (read > RowCursor.MAX_LENGTH + READ_AHEAD) {
      throw new TooLong();
    }
    return count;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
