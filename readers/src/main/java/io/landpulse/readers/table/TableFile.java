package io.landpulse.readers.table;

import io.landpulse.model.failure.Failure;
import java.io.IOException;
import java.io.Reader;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A header and rows of text, with no meaning given to them yet. Any kind of table starts here, and
 * reads its dates with {@link DateColumn} and its numbers with {@link NumberColumns}.
 */
final class TableFile {
  private static final int SAMPLE_ROWS = 100;
  private static final int SAMPLE_LENGTH = 120;
  private static final int PEEK = 8192;

  private final TableSource source;
  private final TextEncoding decoding;
  private final TableLayout layout;
  private final List<String[]> sample = new ArrayList<>();
  private final Map<String, String> warnings = new LinkedHashMap<>();

  /**
   * Finds the encoding and the header, and samples the first rows. The caller closes the source.
   */
  TableFile(TableSource source, @Nullable Charset encoding, ColumnNames names) {
    this.source = source;
    try {
      decoding = TextEncoding.detect(source, encoding);
      boolean json = isJson(source, decoding);
      try (TableSource.Pass pass = source.open()) {
        Reader text = decoding.reader(pass);
        layout =
            json
                ? JsonLayout.detect(source, pass, text)
                : DelimitedLayout.detect(source, text, names);
      }
      takeSample();
    } catch (IOException e) {
      throw source.unreadable(e);
    }
    if (decoding.assumed()) {
      warn(
          "encoding",
          "has bytes that are not UTF-8 and was read as %s; if names look wrong, set input.encoding"
              .formatted(decoding.charset()));
    }
  }

  private static boolean isJson(TableSource source, TextEncoding decoding) throws IOException {
    CharBuffer buffer = CharBuffer.allocate(PEEK);
    try (TableSource.Pass pass = source.open()) {
      if (decoding.reader(pass).read(buffer) < 0) {
        throw source.refuse("the file is empty");
      }
    }
    String start = buffer.flip().toString().replaceAll("(?m)^[ \\t]*(#|//).*", "").strip();
    if (start.matches("(?is)<(\\?xml|!doctype|html).*")) {
      throw source.refuse("this is a web page or XML, not a table; download or save it as CSV");
    }
    return start.matches("(?s)(\\{|\\[\\s*[\\[{\\]]).*");
  }

  private void takeSample() throws IOException {
    try (RowCursor rows = rows()) {
      while (sample.size() < SAMPLE_ROWS && rows.next()) {
        String[] cells = new String[header().size()];
        for (int i = 0; i < cells.length; i++) {
          cells[i] = rows.cell(i).substring(0, Math.min(rows.cell(i).length(), SAMPLE_LENGTH));
        }
        sample.add(cells);
      }
    }
  }

  TableSource source() {
    return source;
  }

  TableLayout layout() {
    return layout;
  }

  List<String> header() {
    return layout.header();
  }

  /** A column's cells in the first rows, without the missing ones. */
  List<String> sample(int column) {
    return sample.stream().map(row -> row[column]).filter(c -> !CellText.isMissing(c)).toList();
  }

  /**
   * Makes one pass over the rows. Passes may nest, as when a cell's meaning depends on the rest of
   * the file.
   */
  void forEachRow(Consumer<RowCursor> visitor) {
    try (RowCursor rows = rows()) {
      while (rows.next()) {
        visitor.accept(rows);
      }
    } catch (IOException e) {
      throw source.unreadable(e);
    }
  }

  RowCursor rows() throws IOException {
    TableSource.Pass pass = source.open();
    try {
      return layout.rows(source, pass, decoding.reader(pass));
    } catch (IOException | RuntimeException e) {
      pass.close();
      throw e;
    }
  }

  Failure refuseHeader(String problem) {
    return source.refuse(layout.headerLine(), problem);
  }

  /** An error that quotes a cell and its column, followed by {@code problem}. */
  Failure refuseCell(RowCursor row, int column, String problem) {
    return source.refuse(row.line(), describe(row, column) + " " + problem);
  }

  String describe(RowCursor row, int column) {
    String name = header().get(column);
    return CellText.quote(row.cell(column))
        + " in column "
        + (name.isEmpty() ? String.valueOf(column + 1) : CellText.quote(name));
  }

  /** Keeps the first warning on each topic, so their number does not grow with the file. */
  void warn(String topic, String text) {
    warnings.putIfAbsent(topic, source.name() + ": " + text);
  }

  void warn(String topic, long line, String text) {
    warnings.putIfAbsent(topic, source.at(line) + ": " + text);
  }

  boolean hasWarned(String topic) {
    return warnings.containsKey(topic);
  }

  List<String> warnings() {
    return List.copyOf(warnings.values());
  }
}
