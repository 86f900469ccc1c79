package io.landpulse.readers.table;

import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** The rows of delimited text, such as CSV or TSV. */
final class DelimitedRows implements RowCursor {
  private final TableSource source;
  private final TableSource.Pass pass;
  private final DelimitedLayout dialect;
  private final int width;
  private final List<String> names;
  private final RowLimitedReader text;
  private final CSVParser parser;
  private final Iterator<CSVRecord> records;
  private String[] cells = new String[0];
  private long line;

  /** Starts on {@code text}, which must begin below the header. */
  DelimitedRows(TableSource source, TableSource.Pass pass, Reader text, DelimitedLayout dialect)
      throws IOException {
    this.source = source;
    this.pass = pass;
    this.dialect = dialect;
    this.width = dialect.header().size();
    this.names = dialect.header().stream().dropWhile(String::isEmpty).toList();
    this.text = new RowLimitedReader(text);
    this.parser = DelimitedLayout.format(dialect.delimiter()).parse(this.text);
    this.records = parser.iterator();
  }

  @Override
  public boolean next() throws IOException {
    text.endGap();
    long firstLine = Math.max(line, dialect.headerLine()) + 1;
    while (readRecord()) {
      if (line - firstLine > MAX_GAP_LINES || text.gap() > MAX_GAP) {
        throw source.refuse(firstLine, GAP_TOO_LONG);
      }
      if (!isBlank(0) && !isComment() && !isHeaderAgain()) {
        if (!isBlank(width)) {
          throw source.refuse(
              line,
              "%s cells, but the header has %s; put quotes around a cell that contains %s"
                  .formatted(
                      cells.length,
                      width,
                      dialect.delimiter() == ','
                          ? "a comma, a decimal comma too"
                          : "the delimiter"));
        }
        return true;
      }
    }
    return false;
  }

  private boolean readRecord() throws IOException {
    line = dialect.headerLine() + parser.getCurrentLineNumber() + 1;
    text.startRow();
    try {
      if (!records.hasNext()) {
        return false;
      }
    } catch (UncheckedIOException e) {
      IOException cause = e.getCause();
      if (cause instanceof RowLimitedReader.TooLong) {
        throw source.refuse(line, String.valueOf(cause.getMessage()));
      }
      if (cause instanceof CSVException) {
        throw source.refuse(line, "a quote opens in this row and is never closed");
      }
      throw cause == null ? new IOException(e) : cause;
    }
    cells = records.next().values();
    if (dialect.headerLine() + parser.getCurrentLineNumber() > line) {
      refuseSwallowedRows();
    }
    for (int i = 0; i < cells.length; i++) {
      cells[i] = CellText.clean(cells[i]);
    }
    if (dialect.delimiter() == ' ' && cells.length != width) {
      cells = Arrays.stream(cells).filter(cell -> !cell.isEmpty()).toArray(String[]::new);
    }
    return true;
  }

  /**
   * Refuses a quoted cell with a line that looks like a row. A note may span lines, but two stray
   * quotes must not hide the rows between them.
   */
  private void refuseSwallowedRows() {
    for (String cell : cells) {
      if (cell.lines()
          .skip(1)
          .anyMatch(rest -> dialect.fits(DelimitedLayout.split(rest, dialect.delimiter())))) {
        throw source.refuse(line, "a quote opens in this row and runs on into the next rows");
      }
    }
  }

  private boolean isBlank(int from) {
    for (int i = from; i < cells.length; i++) {
      if (!cells[i].isEmpty()) {
        return false;
      }
    }
    return true;
  }

  /**
   * Whether the line is a comment. A pixel may be called #1, so a line with a row's shape is a row.
   */
  private boolean isComment() {
    return cells[0].startsWith("#")
        && (cells.length < width
            || Arrays.stream(cells).allMatch(c -> DateParser.likeness(c) == 0));
  }

  /** Whether the line repeats the header, as it does where files were joined end to end. */
  private boolean isHeaderAgain() {
    int shift = cells.length - names.size();
    if (shift < 0 || cells.length > width) {
      return false;
    }
    for (int i = 0; i < names.size(); i++) {
      if (!cells[i + shift].equalsIgnoreCase(names.get(i))) {
        return false;
      }
    }
    return true;
  }

  @Override
  public long line() {
    return line;
  }

  @Override
  public int size() {
    return cells.length;
  }

  @Override
  public String cell(int column) {
    return column < cells.length ? cells[column] : "";
  }

  @Override
  public long position() throws IOException {
    return pass.stored().position();
  }

  @Override
  public void close() throws IOException {
    pass.close();
  }
}
