package io.landpulse.readers.table;

import java.io.IOException;

/** One pass over the rows under a header, whatever the format. Blank rows are left out. */
interface RowCursor extends AutoCloseable {
  /** The most columns that a table may have. */
  int MAX_COLUMNS = 1024;

  /** The most characters in a row of delimited text, or in a JSON string. */
  int MAX_LENGTH = 1_000_000;

  /** Characters from one row to the next. A spreadsheet can end in a million lines of commas. */
  int MAX_GAP = 32_000_000;

  int MAX_GAP_LINES = 2_000_000;

  String GAP_TOO_LONG =
      "over 32 million characters or 2 million lines pass with no row; remove the blank lines or comments";

  /** Moves to the next row; false at the end. */
  boolean next() throws IOException;

  /** The line on which this row starts, from 1. */
  long line();

  /** The cells that this row really has; a short row has fewer than the header. */
  int size();

  /** A cell without its padding; empty if the row has none there. */
  String cell(int column);

  /** Whether the format marks the cell as a number, so that its point is a decimal point. */
  default boolean isNumber(int column) {
    return false;
  }

  /** Whether the row is an observation event, whose values are physical already. */
  default boolean isEvent() {
    return false;
  }

  /** The stored bytes that have been read so far. */
  long position() throws IOException;

  @Override
  void close() throws IOException;
}
