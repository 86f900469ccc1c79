package io.landpulse.readers.table;

import java.io.IOException;
import java.io.Reader;
import java.util.List;

/** Where a file's header and rows are. */
interface TableLayout {
  /** The columns' names as written; an unnamed column has an empty one. */
  List<String> header();

  long headerLine();

  /** Whether the format suggests a decimal point, where no number in the file shows the mark. */
  boolean impliesDecimalPoint();

  /** Whether any row is an observation event. */
  default boolean hasEvents() {
    return false;
  }

  /** The rows of {@code text}, which starts at the top of the file. Closing them ends the pass. */
  RowCursor rows(TableSource source, TableSource.Pass pass, Reader text) throws IOException;
}
