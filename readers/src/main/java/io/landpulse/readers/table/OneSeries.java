package io.landpulse.readers.table;

import io.landpulse.schemas.Limits;
import java.time.LocalDate;
import java.util.List;

/** Watches a table without pixel ids for signs that it holds several places after all. */
final class OneSeries {
  private static final long FIRST_DAY = LocalDate.of(Limits.FIRST_YEAR, 1, 1).toEpochDay();
  private static final long END_DAY = LocalDate.of(Limits.LAST_YEAR + 1, 1, 1).toEpochDay();

  private final TableFile file;
  private final Columns columns;

  /** For each day, an odd hash of the place seen on it, or 0. */
  private final int[] places = new int[(int) (END_DAY - FIRST_DAY)];

  OneSeries(TableFile file, Columns columns) {
    this.file = file;
    this.columns = columns;
  }

  void see(Rows row, LocalDate date) {
    List<Integer> coordinates = columns.places().columns();
    int place = 2 * coordinates.stream().map(row::cell).toList().hashCode() + 1;
    int day = (int) (date.toEpochDay() - FIRST_DAY);
    if (places[day] != 0 && places[day] != place) {
      throw file.source()
          .refuse(
              row.line(),
              ("%s comes again at another place, but the table has no pixel column; name one in"
                      + " input.columns.pixel (lon+lat joins two), or set input.pixel for one series")
                  .formatted(date));
    }
    if (places[day] != 0 && columns.revision() < 0 && !file.hasWarned("series")) {
      file.warn(
          "series",
          row.line(),
          ("%s comes again, and with no pixel column it counts once; if the table holds several"
                  + " places, set input.columns.pixel")
              .formatted(date));
    }
    places[day] = place;
  }
}
