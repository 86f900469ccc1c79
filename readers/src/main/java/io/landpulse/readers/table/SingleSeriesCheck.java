package io.landpulse.readers.table;

import io.landpulse.schemas.Limits;
import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Watches a table without pixel ids for signs that it holds several places after all. */
final class SingleSeriesCheck {
  private static final long FIRST_DAY = LocalDate.of(Limits.FIRST_YEAR, 1, 1).toEpochDay();
  private static final long END_DAY = LocalDate.of(Limits.LAST_YEAR + 1, 1, 1).toEpochDay();

  private final TableFile file;
  private final ObservationColumns columns;

  /** For each day, a hash of the place that was last seen on it; null if there was none. */
  private final @Nullable Integer[] places = new Integer[(int) (END_DAY - FIRST_DAY)];

  SingleSeriesCheck(TableFile file, ObservationColumns columns) {
    this.file = file;
    this.columns = columns;
  }

  void see(RowCursor row, LocalDate date) {
    List<Integer> coordinates = columns.places().columns();
    int place = coordinates.stream().map(row::cell).toList().hashCode();
    int day = (int) (date.toEpochDay() - FIRST_DAY);
    Integer earlier = places[day];
    if (earlier != null && earlier != place) {
      throw file.source()
          .refuse(
              row.line(),
              ("%s comes again at another place, but the table has no pixel column; name one in"
                      + " input.columns.pixel (lon+lat joins two), or set input.pixel for one series")
                  .formatted(date));
    }
    if (earlier != null && columns.revision() < 0 && !file.hasWarned("series")) {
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
