package io.landpulse.readers.table;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.Month;
import java.time.format.TextStyle;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Scans a date written in parts, with an optional time and zone. The JDK's formatters would have to
 * be tried one by one, at an exception each, and cannot say that two readings fit.
 */
final class WrittenDateScanner {
  private static final int DAY_MINUTES = 1440;

  /** Two-digit years from here on are in the 1900s; Landsat starts in 1972. */
  private static final int PIVOT = 70;

  private final String text;
  private final int[] parts = new int[3];
  private final int[] widths = new int[3];
  private int count;
  private int namedMonth = -1;
  private int at;

  /** Days from the date as written to the date in UTC. */
  private int shift;

  /**
   * The names of months, and words to skip. They are loaded on first use, since locale data is slow
   * to start and most dates have no words.
   */
  private static final class Words {
    static final Map<String, Integer> MONTHS = new HashMap<>(Map.of("sept", 9, "mrz", 3));
    static final Set<String> FILLERS = new HashSet<>(List.of("st", "nd", "rd", "th", "of", "de"));

    static {
      for (TextStyle style : List.of(TextStyle.FULL, TextStyle.SHORT)) {
        for (String language : List.of("en", "de", "es", "fr", "it", "nl", "pt")) {
          for (Month month : Month.values()) {
            MONTHS.putIfAbsent(
                ColumnNames.key(month.getDisplayName(style, Locale.forLanguageTag(language))),
                month.getValue());
          }
        }
        for (DayOfWeek day : DayOfWeek.values()) {
          FILLERS.add(ColumnNames.key(day.getDisplayName(style, Locale.ENGLISH)));
        }
      }
    }

    private Words() {}
  }

  WrittenDateScanner(String text) {
    this.text = text;
  }

  ParsedDate read() {
    if (!scanParts()) {
      return ParsedDate.NO_DATE;
    }
    boolean timed = scanTime();
    if (at < text.length()) {
      return timed
          ? new ParsedDate.Refused(
              "has a time zone that is not clear; write Z or an offset like +02:00")
          : ParsedDate.NO_DATE;
    }
    if (count == 1) {
      return certain(widths[0] == 8 && timed ? DateParser.ofDigits(parts[0]) : null);
    }
    return count == 2 ? twoParts() : threeParts();
  }

  /** Reads a year with a month, or with a day of the year. */
  private ParsedDate twoParts() {
    if (widths[0] == 4 && widths[1] == 3) {
      return certain(DateParser.ofYearDay(parts[0], parts[1]));
    }
    int year = widths[0] == 4 ? 0 : 1;
    return certain(widths[1 - year] <= 2 ? DateParser.of(parts[year], parts[1 - year], 1) : null);
  }

  private ParsedDate threeParts() {
    if (widths[0] == 4) {
      return existing(namedMonth == 2 ? date(0, 2, 1) : date(0, 1, 2));
    }
    if (namedMonth >= 0) {
      return existing(namedMonth == 2 ? null : date(2, namedMonth, 1 - namedMonth));
    }
    Map<DateConvention, LocalDate> dates = new EnumMap<>(DateConvention.class);
    offer(dates, DateConvention.DMY, date(2, 1, 0));
    offer(dates, DateConvention.MDY, date(2, 0, 1));
    offer(dates, DateConvention.YMD, date(0, 1, 2));
    return dates.isEmpty() ? existing(null) : new ParsedDate.Ambiguous(dates);
  }

  private void offer(
      Map<DateConvention, LocalDate> dates, DateConvention order, @Nullable LocalDate date) {
    if (date != null) {
      dates.put(order, date.plusDays(shift));
    }
  }

  private @Nullable LocalDate date(int year, int month, int day) {
    if (widths[month] > 2 || widths[day] > 2 || (widths[year] != 2 && widths[year] != 4)) {
      return null;
    }
    int century = widths[year] == 4 ? 0 : parts[year] < PIVOT ? 2000 : 1900;
    return DateParser.of(century + parts[year], parts[month], parts[day]);
  }

  private ParsedDate existing(@Nullable LocalDate date) {
    return date == null
        ? new ParsedDate.Refused("is not a day of the calendar between 1900 and 2200")
        : certain(date);
  }

  private ParsedDate certain(@Nullable LocalDate date) {
    return ParsedDate.of(date == null ? null : date.plusDays(shift));
  }

  private boolean scanParts() {
    while (count < 3 && at < text.length()) {
      int digits = DateParser.digitsAt(text, at);
      if (digits > 8) {
        return false;
      } else if (digits > 0) {
        widths[count] = digits;
        parts[count++] = take(digits);
        if (digits == 8) {
          return count == 1;
        }
      } else if (count > 0 && isSeparator(text.charAt(at))) {
        at++;
      } else if (!scanWord()) {
        return false;
      }
    }
    return count > 0;
  }

  private static boolean isSeparator(char c) {
    return "-/.,–年月".indexOf(c) >= 0 || Character.isSpaceChar(c);
  }

  private boolean scanWord() {
    int start = at;
    while (at < text.length() && Character.isLetter(text.charAt(at))) {
      at++;
    }
    if (at - start < 2) {
      return false;
    }
    String word = text.substring(start, at).toLowerCase(Locale.ROOT);
    Integer month = Words.MONTHS.get(word);
    if (month != null && namedMonth < 0) {
      namedMonth = count;
      parts[count++] = month;
      return true;
    }
    skip(",");
    skipSpaces();
    return Words.FILLERS.contains(word);
  }

  /** Reads a time and zone if there are any, and leaves what is neither. */
  private boolean scanTime() {
    if (at < text.length() && "日.Z".indexOf(text.charAt(at)) >= 0) {
      at++;
    }
    int start = at;
    if (at < text.length() && "Tt,".indexOf(text.charAt(at)) >= 0) {
      at++;
    }
    skipSpaces();
    int minutes = clock();
    if (minutes < 0) {
      at = start;
      return false;
    }
    skipSpaces();
    boolean afternoon = skip("PM");
    if (afternoon || skip("AM")) {
      minutes = minutes % (DAY_MINUTES / 2) + (afternoon ? DAY_MINUTES / 2 : 0);
      skipSpaces();
    }
    shift = Math.floorDiv(minutes - zone(), DAY_MINUTES);
    return true;
  }

  /** Minutes since midnight of H:mm, H:mm:ss.S or HHmmss; -1 for anything else. */
  private int clock() {
    int digits = DateParser.digitsAt(text, at);
    int hour;
    int minute;
    int second = 0;
    if (digits == 4 || digits == 6) {
      hour = take(2);
      minute = take(2);
      second = digits == 6 ? take(2) : 0;
    } else if (digits == 1 || digits == 2) {
      hour = take(digits);
      if (!skip(":") || DateParser.digitsAt(text, at) != 2) {
        return -1;
      }
      minute = take(2);
      if (DateParser.digitsAt(text, at + 1) == 2 && skip(":")) {
        second = take(2);
      }
    } else {
      return -1;
    }
    if (skip(".") || skip(",")) {
      at += DateParser.digitsAt(text, at);
    }
    return hour * 60 + minute <= DAY_MINUTES && minute < 60 && second <= 60
        ? hour * 60 + minute
        : -1;
  }

  /** Minutes ahead of UTC. A time with no zone is taken as UTC. */
  private int zone() {
    if (skip("UTC") || skip("GMT") || skip("Z")) {
      skipSpaces();
    }
    int start = at;
    int sign = skip("+") ? 1 : skip("-") ? -1 : 0;
    int digits = DateParser.digitsAt(text, at);
    if (sign == 0 || (digits != 1 && digits != 2 && digits != 4)) {
      at = start;
      return 0;
    }
    int minutes = take(Math.min(digits, 2)) * 60;
    if (digits == 4 || (DateParser.digitsAt(text, at + 1) == 2 && skip(":"))) {
      minutes += take(2);
    }
    skipSpaces();
    // Java and JavaScript add the zone's name, which the offset makes needless.
    if ((text.endsWith("]") && skip("[")) || (text.endsWith(")") && skip("("))) {
      at = text.length();
    }
    at = minutes > 18 * 60 ? start : at;
    return sign * minutes;
  }

  private int take(int digits) {
    at += digits;
    return DateParser.number(text, at - digits, digits);
  }

  private boolean skip(String word) {
    boolean found = text.regionMatches(true, at, word, 0, word.length());
    at += found ? word.length() : 0;
    return found;
  }

  private void skipSpaces() {
    while (at < text.length() && Character.isSpaceChar(text.charAt(at))) {
      at++;
    }
  }
}
