package io.landpulse.readers.table;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.landpulse.readers.table.TableSettings.DateOrder;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Reads a column of dates. The first ambiguous date, such as 01/02/2024, starts a pass over the
 * whole column. That pass finds the conventions that fit every date in it.
 */
final class DateColumn {
  private static final int CACHED = 20_000;

  private final TableFile file;
  private final int column;
  private final DateOrder order;
  private final Cache<String, LocalDate> cache =
      Caffeine.newBuilder().maximumSize(CACHED).executor(Runnable::run).build();
  private final Set<DateConvention> possible = EnumSet.allOf(DateConvention.class);
  private boolean surveyed;

  DateColumn(TableFile file, int column, DateOrder order) {
    this.file = file;
    this.column = column;
    this.order = order;
    if (order != DateOrder.AUTO) {
      possible.removeIf(c -> c.isOrder() && !c.name().equals(order.name()));
    }
  }

  /** The row's date in UTC. */
  LocalDate read(RowCursor row) {
    LocalDate date = cache.getIfPresent(row.cell(column));
    if (date == null) {
      date = resolve(row);
      if (!DateParser.isYear(date.getYear())) {
        throw file.refuseCell(row, column, "is not between 1900 and 2200");
      }
      cache.put(row.cell(column), date);
    }
    return date;
  }

  private LocalDate resolve(RowCursor row) {
    ParsedDate parsed = DateParser.read(row.cell(column));
    if (parsed instanceof ParsedDate.Certain certain) {
      if (certain.assumption() != null) {
        warnOfAssumption(row, certain.date(), certain.assumption());
      }
      return certain.date();
    }
    if (parsed instanceof ParsedDate.Ambiguous depends) {
      return choose(row, depends);
    }
    throw file.refuseCell(row, column, ((ParsedDate.Refused) parsed).problem());
  }

  private LocalDate choose(RowCursor row, ParsedDate.Ambiguous parsed) {
    if (!surveyed && !(parsed.onOrder() && order != DateOrder.AUTO)) {
      survey();
      surveyed = true;
    }
    Map<LocalDate, DateConvention> dates = new LinkedHashMap<>();
    parsed
        .dates()
        .forEach(
            (convention, date) -> {
              if (possible.contains(convention)) {
                dates.putIfAbsent(date, convention);
              }
            });
    if (dates.isEmpty()) {
      throw file.refuseCell(row, column, "is not a date in the order that input.dateOrder sets");
    }
    if (dates.size() > 1) {
      List<String> options = new ArrayList<>();
      dates.forEach((date, convention) -> options.add(date + " (" + convention.label() + ")"));
      throw file.refuseCell(
          row,
          column,
          "is ambiguous: it could be %s, and no other date in the file tells; %s"
              .formatted(
                  String.join(" or ", options),
                  parsed.onOrder()
                      ? "set input.dateOrder to dmy, mdy or ymd"
                      : "write dates as in 2020-01-31"));
    }
    Map.Entry<LocalDate, DateConvention> only = dates.entrySet().iterator().next();
    if (!parsed.onOrder()) {
      warnOfAssumption(row, only.getKey(), "a decimal year of " + only.getValue().label());
    }
    return only.getKey();
  }

  private void survey() {
    // For a message, this holds the cell that last ruled out an order of day and month (under
    // true), and the one that last ruled out a division of the year (under false).
    Map<Boolean, String> witness = new HashMap<>();
    file.forEachRow(
        row -> {
          if (!(DateParser.read(row.cell(column)) instanceof ParsedDate.Ambiguous parsed)
              || (parsed.onOrder() && order != DateOrder.AUTO)) {
            return;
          }
          boolean isOrder = parsed.onOrder();
          if (parsed.dates().keySet().stream().noneMatch(possible::contains)) {
            throw file.refuseCell(
                row,
                column,
                "%s than %s; write all dates as in 2020-01-31"
                    .formatted(
                        isOrder
                            ? "has day and month in another order"
                            : "divides the year otherwise",
                        witness.get(isOrder)));
          }
          if (possible.removeIf(c -> c.isOrder() == isOrder && !parsed.dates().containsKey(c))) {
            witness.put(isOrder, CellText.quote(row.cell(column)) + " on line " + row.line());
          }
        });
  }

  private void warnOfAssumption(RowCursor row, LocalDate date, String how) {
    if (!file.hasWarned("dates")) {
      file.warn(
          "dates",
          row.line(),
          "%s was read as %s, %s, and its like in the same way"
              .formatted(file.describe(row, column), date, how));
    }
  }
}
