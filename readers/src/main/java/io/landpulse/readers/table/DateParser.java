package io.landpulse.readers.table;

import io.landpulse.schemas.Limits;
import java.time.LocalDate;
import java.time.Month;
import java.time.Year;
import org.jspecify.annotations.Nullable;

/** Reads the text of one date, in any of the usual spellings. It never throws. */
final class DateParser {
  /** The {@link #likeness} of text that can be nothing but a date. */
  static final int SURELY = 2;

  private static final int MAX_LENGTH = 120;

  private DateParser() {}

  static ParsedDate read(String text) {
    if (text.isEmpty() || text.length() > MAX_LENGTH) {
      return ParsedDate.NO_DATE;
    }
    if (NumericDates.accepts(text)) {
      return NumericDates.read(text);
    }
    ParsedDate written = new WrittenDateScanner(text).read();
    LocalDate scene = written instanceof ParsedDate.Refused ? inSceneId(text) : null;
    return scene == null ? written : ParsedDate.of(scene);
  }

  /**
   * How much text looks like a date: 0 if it is none, 1 if it is a number that could be one, and
   * else {@link #SURELY}.
   */
  static int likeness(String text) {
    if (read(text) instanceof ParsedDate.Refused) {
      return 0;
    }
    return NumericDates.accepts(text) ? 1 : SURELY;
  }

  /** Makes a date, or returns null for a day that does not exist or a year out of range. */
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

  /** Reads eight digits as yyyyMMdd. */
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

  /**
   * Whether a separator and two digits follow. Earth Engine joins the parts of a date with
   * underscores, and R with points, as in X2001.01.17.
   */
  private static boolean isPart(String id, int at, char before) {
    return id.startsWith(before == 'X' ? "." : "_", at) && digitsAt(id, at + 1) == 2;
  }

  static int digitsAt(String text, int at) {
    int end = at;
    while (end < text.length() && CellText.isDigit(text.charAt(end))) {
      end++;
    }
    return end - at;
  }

  static int number(String text, int at, int digits) {
    return Integer.parseInt(text, at, at + digits, 10);
  }
}
