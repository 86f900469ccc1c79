package io.landpulse.readers.table;

import java.io.IOException;
import java.io.Reader;
import java.util.List;

/** The columns of JSON rows: every key in the file, since any row may leave one out. */
record JsonLayout(List<String> header, long headerLine, boolean hasEvents) implements TableLayout {
  static JsonLayout detect(TableSource source, TableSource.Pass pass, Reader text)
      throws IOException {
    try (JsonRows rows = new JsonRows(source, pass, text, List.of())) {
      long first = 0;
      boolean events = false;
      while (rows.next()) {
        first = first == 0 ? rows.line() : first;
        events |= rows.isEvent();
      }
      if (first == 0) {
        throw source.refuse("the JSON holds no rows");
      }
      return new JsonLayout(rows.keys(), first, events);
    }
  }

  @Override
  public boolean impliesDecimalPoint() {
    return true;
  }

  @Override
  public RowCursor rows(TableSource source, TableSource.Pass pass, Reader text) throws IOException {
    return new JsonRows(source, pass, text, header);
  }
}
