package io.landpulse.readers.table;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.Year;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads dates that are written as one number. The count of digits tells which kind of date it is.
 */
final class NumericDates {
  private static final LocalDate EXCEL_ZERO = LocalDate.of(1899, 12, 30);

  /** Excel's number for 1970-01-01. A smaller number is more likely one of R's days since 1970. */
  private static final int FIRST_SERIAL = 25_569;

  private static final double DAY_SECONDS = 86_400;
  private static final int COMMON_YEAR = 2001;

  /** R prints a decimal year to three places, and leaves out zeros at the end. */
  private static final double WIDEST_ROUNDING = 0.0005;

  private NumericDates() {}

  /** Whether the text is digits, with at most one decimal mark and a short exponent. */
  static boolean accepts(String text) {
    int at = DateParser.digitsAt(text, 0);
    if (at > 0 && (text.startsWith(".", at) || text.startsWith(",", at))) {
      at += 1 + DateParser.digitsAt(text, at + 1);
    }
    if (at > 0 && (text.startsWith("e", at) || text.startsWith("E", at))) {
      at += text.startsWith("+", at + 1) ? 2 : 1;
      int digits = DateParser.digitsAt(text, at);
      return digits >= 1 && digits <= 2 && at + digits == text.length();
    }
    return at > 0 && at == text.length();
  }

  static ParsedDate read(String text) {
    BigDecimal number = new BigDecimal(text.replace(',', '.'));
    double value = number.doubleValue();
    double rounding = number.ulp().doubleValue() / 2;
    boolean whole = value == Math.rint(value);
    return switch (number.precision() - number.scale()) {
      case 4 -> whole ? startOfYear((int) value) : decimalYear(value, rounding);
      case 5 -> excelSerial(value);
      case 7 ->
          ParsedDate.of(
              whole ? DateParser.ofYearDay((int) value / 1000, (int) value % 1000) : null);
      case 8 -> ParsedDate.of(whole && rounding < 10 ? DateParser.ofDigits((int) value) : null);
      case 9, 10 -> sinceEpoch(text, value, rounding, 1);
      case 11, 12, 13 -> sinceEpoch(text, value, rounding, 1e3);
      case 14 -> ParsedDate.of(compact(text));
      case 15, 16 -> sinceEpoch(text, value, rounding, 1e6);
      case 18, 19 -> sinceEpoch(text, value, rounding, 1e9);
      default -> ParsedDate.NO_DATE;
    };
  }

  private static ParsedDate startOfYear(int year) {
    return ParsedDate.of(DateParser.of(year, 1, 1));
  }

  private static ParsedDate excelSerial(double value) {
    if (value < FIRST_SERIAL) {
      return new ParsedDate.Refused(
          "could count days from 1970, as R does, or from 1900, as Excel does; write dates as in"
              + " 2020-01-31");
    }
    return new ParsedDate.Certain(
        EXCEL_ZERO.plusDays((long) value), "an Excel serial number of the 1900 date system");
  }

  /** The day of yyyyMMddHH, yyyyMMddHHmm or yyyyMMddHHmmss. */
  private static @Nullable LocalDate compact(String text) {
    int length = text.length();
    if (DateParser.digitsAt(text, 0) != length || (length != 10 && length != 12 && length != 14)) {
      return null;
    }
    for (int at = 8; at < length; at += 2) {
      if (DateParser.number(text, at, 2) >= (at == 8 ? 24 : 60)) {
        return null;
      }
    }
    return DateParser.ofDigits(DateParser.number(text, 0, 8));
  }

  private static ParsedDate sinceEpoch(
      String text, double value, double rounding, double perSecond) {
    if (compact(text) != null) {
      return new ParsedDate.Refused(
          "could be a date with its hour or a count from 1970; write dates as in 2020-01-31");
    }
    double perDay = DAY_SECONDS * perSecond;
    long day = (long) Math.floor(value / perDay);
    boolean spansMidnight =
        Math.floor((value - rounding) / perDay) != Math.floor((value + rounding) / perDay);
    boolean midnight = value == day * perDay && rounding < perDay / 2;
    if (rounding > perSecond && spansMidnight && !midnight) {
      return new ParsedDate.Refused(
          "has lost the digits that tell the day, as happens in a spreadsheet; use the original"
              + " export");
    }
    LocalDate date = LocalDate.ofEpochDay(day);
    return ParsedDate.of(DateParser.isYear(date.getYear()) ? date : null);
  }

  /** R's time series count a year in equal steps, so a value is tried on each usual grid. */
  private static ParsedDate decimalYear(double value, double rounding) {
    int year = (int) value;
    if (!DateParser.isYear(year)) {
      return ParsedDate.NO_DATE;
    }
    double tolerance = Math.min(rounding, WIDEST_ROUNDING) + 1e-9;
    Map<DateConvention, LocalDate> dates = new EnumMap<>(DateConvention.class);
    for (DateConvention grid : DateConvention.values()) {
      int steps = steps(grid, year);
      double position = (value - year) * steps;
      int step = (int) Math.round(position);
      if (steps > 0 && Math.abs(position - step) <= tolerance * steps) {
        dates.put(grid, start(grid, year + step / steps, step % steps));
      }
    }
    return dates.isEmpty()
        ? new ParsedDate.Refused(
            "is a decimal year that falls on no day or usual period; write dates as in 2020-01-31")
        : new ParsedDate.Ambiguous(dates);
  }

  private static int steps(DateConvention grid, int year) {
    return switch (grid) {
      case MONTHS -> 12;
      case SIXTEEN_DAYS -> 23;
      case HALF_MONTHS -> 24;
      case DEKADS -> 36;
      case EIGHT_DAYS -> 46;
      case DAYS_365 -> 365;
      case CALENDAR_DAYS -> Year.of(year).length();
      case DMY, MDY, YMD -> 0;
    };
  }

  private static LocalDate start(DateConvention grid, int year, int step) {
    return switch (grid) {
      case MONTHS -> LocalDate.of(year, step + 1, 1);
      case SIXTEEN_DAYS -> LocalDate.ofYearDay(year, 1 + 16 * step);
      case HALF_MONTHS -> LocalDate.of(year, step / 2 + 1, 1 + step % 2 * 15);
      case DEKADS -> LocalDate.of(year, step / 3 + 1, 1 + step % 3 * 10);
      case EIGHT_DAYS -> LocalDate.ofYearDay(year, 1 + 8 * step);
      case DAYS_365 -> LocalDate.ofYearDay(COMMON_YEAR, 1 + step).withYear(year);
      default -> LocalDate.ofYearDay(year, 1 + step);
    };
  }
}
