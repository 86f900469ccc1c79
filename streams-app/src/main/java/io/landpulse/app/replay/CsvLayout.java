package io.landpulse.app.replay;

import io.landpulse.model.engine.PixelReport;
import io.landpulse.model.engine.TraceRow;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.jspecify.annotations.Nullable;

/** The columns of the report and the trace. */
final class CsvLayout<R> {
  static final CsvLayout<PixelReport> REPORT =
      new CsvLayout<>(
          List.of(
              new Column<>("monitor", PixelReport::monitor),
              new Column<>("detector", PixelReport::detector),
              new Column<>("pixel", PixelReport::pixel),
              new Column<>("x", PixelReport::x),
              new Column<>("y", PixelReport::y),
              new Column<>("state", report -> report.state().label()),
              new Column<>("reason", PixelReport::reason),
              new Column<>("historyStart", PixelReport::historyStart),
              new Column<>("historyEnd", PixelReport::historyEnd),
              new Column<>("historyCount", PixelReport::historyCount),
              new Column<>("sigma", PixelReport::sigma),
              new Column<>("breakTime", PixelReport::breakTime),
              new Column<>("magnitude", PixelReport::magnitude),
              new Column<>("score", PixelReport::score),
              new Column<>("scoreTime", PixelReport::scoreTime)));

  static final CsvLayout<TraceRow> TRACE =
      new CsvLayout<>(
          List.of(
              new Column<>("monitor", TraceRow::monitor),
              new Column<>("detector", TraceRow::detector),
              new Column<>("pixel", TraceRow::pixel),
              new Column<>("time", TraceRow::time),
              new Column<>("band", TraceRow::band),
              new Column<>("value", TraceRow::value),
              new Column<>("prediction", TraceRow::prediction),
              new Column<>("variance", TraceRow::variance),
              new Column<>("edited", TraceRow::edited),
              new Column<>("statistic", TraceRow::statistic),
              new Column<>("threshold", TraceRow::threshold)));

  private static final CSVFormat FORMAT = CSVFormat.RFC4180;
  private static final Pattern FORMULA = Pattern.compile("\\s*[=+\\-@]|[\\t\\r]");
  private static final Pattern NUMBER = Pattern.compile("-\\d+(\\.\\d+)?");

  private interface Cell<R> {
    @Nullable Object of(R row);
  }

  private record Column<R>(String name, Cell<R> cell) {}

  private final List<Column<R>> columns;

  private CsvLayout(List<Column<R>> columns) {
    this.columns = columns;
  }

  String header() {
    return String.join(",", columns.stream().map(Column::name).toList()) + "\n";
  }

  String rows(List<R> rows) {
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
