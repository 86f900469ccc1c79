package io.landpulse.readers.table;

import java.time.LocalDate;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the text of a date can mean. */
sealed interface ParsedDate {
  ParsedDate NO_DATE = new Refused("is not a date; write it as in 2020-01-31");

  /**
   * One date.
   *
   * @param assumption what was taken for granted and should be said, if anything
   */
  record Certain(LocalDate date, @Nullable String assumption) implements ParsedDate {}

  /** A date for each convention under which the text is valid; at least one. */
  record Ambiguous(Map<DateConvention, LocalDate> dates) implements ParsedDate {
    boolean onOrder() {
      return dates.keySet().iterator().next().isOrder();
    }
  }

  /** Text that is no date. The problem is worded to follow the quoted cell. */
  record Refused(String problem) implements ParsedDate {}

  static ParsedDate of(@Nullable LocalDate date) {
    return date == null ? NO_DATE : new Certain(date, null);
  }
}
