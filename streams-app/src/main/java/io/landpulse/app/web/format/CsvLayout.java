package io.landpulse.app.web.format;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.jspecify.annotations.Nullable;

/** Writes rows as CSV that a spreadsheet can open safely. */
public final class CsvLayout<R> {
  private static final CSVFormat FORMAT = CSVFormat.RFC4180;
  private static final Pattern FORMULA = Pattern.compile("\\s*[=+\\-@]|[\\t\\r]");
  private static final Pattern NUMBER = Pattern.compile("-\\d+(\\.\\d+)?");

  /** A column's value; null leaves the cell empty. */
  public interface Cell<R> {
    @Nullable Object of(R row);
  }

  /** A heading, and the values under it. */
  public record Column<R>(String name, Cell<R> cell) {}

  private final List<Column<R>> columns;

  public CsvLayout(List<Column<R>> columns) {
    this.columns = columns;
  }

  public String header() {
    return String.join(",", columns.stream().map(Column::name).toList()) + "\n";
  }

  public String rows(List<R> rows) {
    StringBuilder csv = new StringBuilder();
    for (R row : rows) {
      for (Column<R> column : columns) {
        append(column.cell().of(row), csv);
        csv.append(',');
      }
      csv.setCharAt(csv.length() - 1, '\n');
    }
    return csv.toString();
  }

  private static void append(@Nullable Object value, StringBuilder csv) {
    if (value instanceof String text) {
      // A spreadsheet would run such text as a formula. After an apostrophe it stays text.
      boolean formula = FORMULA.matcher(text).lookingAt() && !NUMBER.matcher(text).matches();
      try {
        FORMAT.print(formula ? "'" + text : text, csv, true);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    } else if (value != null && !(value instanceof Number n && !Double.isFinite(n.doubleValue()))) {
      csv.append(value);
    }
  }
}
