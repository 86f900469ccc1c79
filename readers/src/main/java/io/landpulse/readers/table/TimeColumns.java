package io.landpulse.readers.table;

import io.landpulse.readers.table.TableSettings.DateOrder;
import java.time.LocalDate;
import java.util.List;
import java.util.function.Function;

/**
 * Where a table keeps its dates.
 *
 * @param columns one column, or those of the year and its parts
 */
record TimeColumns(List<Integer> columns, Function<RowCursor, LocalDate> reader) {
  static TimeColumns find(TableFile file, HeaderColumns header, DateOrder order) {
    List<Integer> renamed = header.takeRenamed("time");
    if (renamed.size() > 3) {
      throw file.refuseHeader("input.columns.time joins at most three columns: year+month+day");
    }
    List<Integer> columns = renamed.isEmpty() ? choose(file, header) : renamed;
    columns.forEach(header::claim);
    return new TimeColumns(
        columns,
        columns.size() == 1
            ? new DateColumn(file, columns.get(0), order)::read
            : row -> fromParts(file, row, columns));
  }

  boolean isMissing(RowCursor row) {
    return CellText.isMissing(row.cell(columns.get(0)));
  }

  private static List<Integer> choose(TableFile file, HeaderColumns header) {
    List<Integer> named = header.withKeys(ColumnNames.TIME);
    // A column of sure dates wins, so a 'time' of day or a decimal year gives way to a 'date'
    // beside it.
    for (int likeness = DateParser.SURELY; likeness > 0; likeness--) {
      List<Integer> dated = dated(file, named, likeness);
      if (!dated.isEmpty()) {
        warnOfOtherDateColumn(file, header, dated);
        return dated.subList(0, 1);
      }
    }
    for (List<String> rest : List.of(List.of("month", "day"), ColumnNames.DAY_OF_YEAR)) {
      List<Integer> year = header.withKeys(List.of("year"));
      List<Integer> parts = header.withKeys(rest);
      if (year.size() == 1 && parts.size() == (rest.contains("month") ? 2 : 1)) {
        return parts.size() == 1
            ? List.of(year.get(0), parts.get(0))
            : List.of(year.get(0), parts.get(0), parts.get(1));
      }
    }
    if (!named.isEmpty()) {
      return named.subList(0, 1);
    }
    for (List<String> keys : List.of(ColumnNames.INDEX, List.of("systemindex"))) {
      List<Integer> dated = dated(file, header.withKeys(keys), DateParser.SURELY);
      if (!dated.isEmpty()) {
        return dated.subList(0, 1);
      }
    }
    throw file.refuseHeader("no time column among " + header.listed() + "; " + advice(file));
  }

  /** The columns whose first cells are mostly dates. */
  private static List<Integer> dated(TableFile file, List<Integer> columns, int likeness) {
    return columns.stream()
        .filter(
            column -> {
              List<String> cells = file.sample(column);
              return 2
                      * cells.stream().filter(cell -> DateParser.likeness(cell) >= likeness).count()
                  > cells.size();
            })
        .toList();
  }

  private static void warnOfOtherDateColumn(
      TableFile file, HeaderColumns header, List<Integer> dated) {
    for (int rival : dated.subList(1, dated.size())) {
      if (!file.sample(rival).stream()
          .map(DateParser::read)
          .toList()
          .equals(file.sample(dated.get(0)).stream().map(DateParser::read).toList())) {
        file.warn(
            "time",
            "the dates come from %s and not from %s; set input.columns.time to choose"
                .formatted(
                    CellText.quote(header.name(dated.get(0))), CellText.quote(header.name(rival))));
      }
    }
  }

  private static String advice(TableFile file) {
    long dates =
        file.header().stream()
            .filter(name -> DateParser.likeness(name) == DateParser.SURELY)
            .count();
    if (dates > 1) {
      return "the table has a column per date, so reshape it to a row per pixel and date";
    }
    if (dates == 1) {
      return "this looks like a row, so add a header above it, such as pixel,time,ndvi";
    }
    if (file.header().containsAll(List.of("type", "features"))) {
      return "this is GeoJSON, so export it as CSV";
    }
    return "call it 'time', or name it in input.columns.time";
  }

  /** Reads a date from the columns of year, month and day, or of year and day of the year. */
  private static LocalDate fromParts(TableFile file, RowCursor row, List<Integer> columns) {
    int[] parts = new int[columns.size()];
    for (int i = 0; i < parts.length; i++) {
      double value = NumberParser.parse(row.cell(columns.get(i)), '.');
      parts[i] = (int) value;
      if (parts[i] != value) {
        throw file.refuseCell(row, columns.get(i), "is not a whole number");
      }
    }
    LocalDate date =
        parts.length == 2
            ? DateParser.ofYearDay(parts[0], parts[1])
            : DateParser.of(parts[0], parts[1], parts[2]);
    if (date == null) {
      throw file.source()
          .refuse(
              row.line(),
              CellText.quote(columns.stream().map(row::cell).toList())
                  + " is not a day of the calendar between 1900 and 2200");
    }
    return date;
  }
}
