package io.landpulse.readers.table;

import io.landpulse.model.failure.Failure;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads any table with known columns, such as labels, however it was saved. */
public final class NamedRows {
  private final TableFile file;
  private final TableSettings settings;
  private final Map<String, Integer> columns = new HashMap<>();
  private final Map<String, DateColumn> dates = new HashMap<>();
  private final Map<String, NumberColumns> numbers = new HashMap<>();

  private NamedRows(TableFile file, TableSettings settings) {
    this.file = file;
    this.settings = settings;
  }

  /** Visits each row. Of the settings, only the encoding and the spelling of cells apply. */
  public static void read(
      Path path,
      TableSettings settings,
      List<String> required,
      List<String> optional,
      Consumer<Row> visitor) {
    try (TableSource source = TableSource.of(path, System.in)) {
      TableFile file =
          new TableFile(source, settings.encoding(), ColumnNames.of(required, optional));
      NamedRows table = new NamedRows(file, settings);
      HeaderColumns header = new HeaderColumns(file, Map.of());
      for (String name : required) {
        int column = name.equals("pixel") ? header.takeAny(ColumnNames.PIXEL) : header.take(name);
        if (column < 0) {
          throw file.refuseHeader(
              "needs the columns " + String.join(", ", required) + ", but has " + header.listed());
        }
        table.columns.put(name, column);
      }
      optional.forEach(name -> table.columns.put(name, header.take(name)));
      file.forEachRow(rows -> visitor.accept(table.new Row(rows)));
    }
  }

  /** One row, which holds only during its visit. An empty cell, or absent column, gives null. */
  public final class Row {
    private final RowCursor rows;

    private Row(RowCursor rows) {
      this.rows = rows;
    }

    public @Nullable String text(String name) {
      int column = column(name);
      return column < 0 || CellText.isMissing(rows.cell(column)) ? null : rows.cell(column);
    }

    public String requireText(String name) {
      String text = text(name);
      if (text == null) {
        throw refuse("the row has no " + name);
      }
      return text;
    }

    public @Nullable LocalDate date(String name) {
      return text(name) == null
          ? null
          : dates
              .computeIfAbsent(name, n -> new DateColumn(file, column(n), settings.dateOrder()))
              .read(rows);
    }

    public @Nullable Double number(String name) {
      return text(name) == null
          ? null
          : numbers
              .computeIfAbsent(
                  name, n -> new NumberColumns(file, settings.decimal(), List.of(column(n))))
              .require(rows, column(name));
    }

    /** An error that gives this row's file and line. */
    public Failure refuse(String problem) {
      return file.source().refuse(rows.line(), problem);
    }

    private int column(String name) {
      return columns.getOrDefault(name, -1);
    }
  }
}
