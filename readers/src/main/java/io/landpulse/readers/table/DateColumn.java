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
 * Reads a column of dates. The first date that hangs on a convention starts a pass over the whole
 * column, which keeps the conventions that fit every date in it.
 */
final class DateColumn {
  private static final int CACHED = 20_000;

  private final TableFile file;
  private final int column;
  private final DateOrder order;
  private final Cache<String, LocalDate> cache =
      Caffeine.newBuilder().maximumSize(CACHED).executor(Runnable::run).build();
  private final Set<Convention> possible = EnumSet.allOf(Convention.class);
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
  LocalDate read(Rows row) {
    LocalDate date = cache.getIfPresent(row.cell(column));
    if (date == null) {
      date = resolve(row);
      if (!Dates.isYear(date.getYear())) {
        throw file.refuseCell(row, column, "is not between 1900 and 2200");
      }
      cache.put(row.cell(column), date);
    }
    return date;
  }

  private LocalDate resolve(Rows row) {
    Reading reading = Dates.read(row.cell(column));
    if (reading instanceof Reading.Certain certain) {
      if (certain.assumption() != null) {
        say(row, certain.date(), certain.assumption());
      }
      return certain.date();
    }
    if (reading instanceof Reading.Depends depends) {
      return choose(row, depends);
    }
    throw file.refuseCell(row, column, ((Reading.Refused) reading).problem());
  }

  private LocalDate choose(Rows row, Reading.Depends reading) {
    if (!surveyed && !(reading.onOrder() && order != DateOrder.AUTO)) {
      survey();
      surveyed = true;
    }
    Map<LocalDate, Convention> dates = new LinkedHashMap<>();
    reading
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
                  reading.onOrder()
                      ? "set input.dateOrder to dmy, mdy or ymd"
                      : "write dates as in 2020-01-31"));
    }
    Map.Entry<LocalDate, Convention> only = dates.entrySet().iterator().next();
    if (!reading.onOrder()) {
      say(row, only.getKey(), "a decimal year of " + only.getValue().label());
    }
    return only.getKey();
  }

  private void survey() {
    // For each family of conventions, the cell that last ruled one out.
    Map<Boolean, String> witness = new HashMap<>();
    file.forEachRow(
        row -> {
          if (!(Dates.read(row.cell(column)) instanceof Reading.Depends reading)
              || (reading.onOrder() && order != DateOrder.AUTO)) {
            return;
          }
          boolean family = reading.onOrder();
          if (reading.dates().keySet().stream().noneMatch(possible::contains)) {
            throw file.refuseCell(
                row,
                column,
                "%s than %s; write all dates as in 2020-01-31"
                    .formatted(
                        family
                            ? "has day and month in another order"
                            : "divides the year otherwise",
                        witness.get(family)));
          }
          if (possible.removeIf(c -> c.isOrder() == family && !reading.dates().containsKey(c))) {
            witness.put(family, Cells.quote(row.cell(column)) + " on line " + row.line());
          }
        });
  }

  private void say(Rows row, LocalDate date, String how) {
    if (!file.hasWarned("dates")) {
      file.warn(
          "dates",
          row.line(),
          "%s was read as %s, %s, and its like in the same way"
              .formatted(file.describe(row, column), date, how));
    }
  }
}
