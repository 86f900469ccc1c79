package io.landpulse.readers.table;

import io.landpulse.schemas.Limits;
import java.time.LocalDate;
import java.time.Month;
import java.time.Year;
import org.jspecify.annotations.Nullable;

/** Reads the text of one date, in any of the usual spellings. It never throws. */
final class Dates {
  /** The {@link #likeness} of text that can be nothing but a date. */
  static final int SURELY = 2;

  private static final int MAX_LENGTH = 120;

  private Dates() {}

  static Reading read(String text) {
    if (text.isEmpty() || text.length() > MAX_LENGTH) {
      return Reading.NO_DATE;
    }
    if (NumericDates.accepts(text)) {
      return NumericDates.read(text);
    }
    Reading written = new WrittenDate(text).read();
    LocalDate scene = written instanceof Reading.Refused ? inSceneId(text) : null;
    return scene == null ? written : Reading.of(scene);
  }

  /** 0 for no date, 1 for a number that could be one, or {@link #SURELY}. */
  static int likeness(String text) {
    if (read(text) instanceof Reading.Refused) {
      return 0;
    }
    return NumericDates.accepts(text) ? 1 : SURELY;
  }

  /** Null for a day that does not exist or a year out of range. */
  static @Nullable LocalDate of(int year, int month, int day) {
    return isYear(year)
            && month >= 1
            && month <= 12
            && day >= 1
            && day <= Month.of(month).length(Year.isLeap(year))
        ? LocalDate.of(year, month, day)
        : null;
  }

  static @Nullable LocalDate ofYearDay(int year, int day) {
    return isYear(year) && day >= 1 && day <= Year.of(year).length()
        ? LocalDate.ofYearDay(year, day)
        : null;
  }

  /** Eight digits as yyyyMMdd. */
  static @Nullable LocalDate ofDigits(int digits) {
    return of(digits / 10_000, digits / 100 % 100, digits % 100);
  }

  static boolean isYear(int year) {
    return year >= Limits.FIRST_YEAR && year <= Limits.LAST_YEAR;
  }

  /** The first date in an id such as LC08_044034_20140318, 2001_01_17_0 or MOD13Q1.A2001017. */
  static @Nullable LocalDate inSceneId(String id) {
    if (id.indexOf(' ') >= 0 || id.indexOf(':') >= 0) {
      return null;
    }
    for (int at = 0; at < id.length(); at++) {
      int run = digitsAt(id, at);
      char before = at == 0 ? '_' : id.charAt(at - 1);
      LocalDate date = null;
      if (run == 8 && before == '_' && id.indexOf('_') >= 0) {
        date = ofDigits(number(id, at, 8));
      } else if (run == 7 && (before == 'A' || id.startsWith("doy", at - 3))) {
        date = ofYearDay(number(id, at, 4), number(id, at + 4, 3));
      } else if (run == 4 && isPart(id, at + 4, before) && isPart(id, at + 7, before)) {
        date = of(number(id, at, 4), number(id, at + 5, 2), number(id, at + 8, 2));
      }
      if (date != null) {
        return date;
      }
      at += run;
    }
    return null;
  }

  /** Earth Engine joins with underscores; R makes a name of a date as X2001.01.17. */
  private static boolean isPart(String id, int at, char before) {
    return id.startsWith(before == 'X' ? "." : "_", at) && digitsAt(id, at + 1) == 2;
  }

  static int digitsAt(String text, int at) {
    int end = at;
    while (end < text.length() && Cells.isDigit(text.charAt(end))) {
      end++;
    }
    return end - at;
  }

  static int number(String text, int at, int digits) {
    return Integer.parseInt(text, at, at + digits, 10);
  }
}
