package io.landpulse.readers.table;

import java.time.LocalDate;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the text of a date can mean. */
sealed interface Reading {
  Reading NO_DATE = new Refused("is not a date; write it as in 2020-01-31");

  /**
   * One date.
   *
   * @param assumption what was taken for granted and should be said, if anything
   */
  record Certain(LocalDate date, @Nullable String assumption) implements Reading {}

  /** A date for each convention under which the text is valid; at least one. */
  record Depends(Map<Convention, LocalDate> dates) implements Reading {
    boolean onOrder() {
      return dates.keySet().iterator().next().isOrder();
    }
  }

  /** No date; the problem goes on from the quoted cell. */
  record Refused(String problem) implements Reading {}

  static Reading of(@Nullable LocalDate date) {
    return date == null ? NO_DATE : new Certain(date, null);
  }
}
