package io.landpulse.app.analysis.export;

import io.landpulse.model.engine.PixelState;
import java.time.LocalDate;

/**
 * What a map shows, and how it is coded. While an export gathers, each value is an int; 0 is none.
 */
enum MapVariable {
  BREAK_DATE("break-date", "Date on which the first alert was confirmed, as YYYYMMDD"),
  MAGNITUDE("magnitude", "Magnitude of the first confirmed alert: observed minus expected"),
  HISTORY_DAYS("history-days", "Length of the stable history of the present model, in days"),
  SIGMA("sigma", "Standard deviation of the residuals of the present model"),
  STATE("state", "Pixel state: 1 collecting, 2 monitoring, 3 disturbed, 4 excluded"),
  GFW("gfw", "20000 (provisional) or 30000 (confirmed) plus the onset in days since 2014-12-31");

  static final int COLLECTING = 1;
  static final int MONITORING = 2;
  static final int DISTURBED = 3;
  static final int EXCLUDED = 4;

  private static final LocalDate GFW_DAY_ZERO = LocalDate.of(2014, 12, 31);
  private static final int GFW_LAST_DAY = 9999;
  private static final int GFW_LOW = 20_000;
  private static final int GFW_HIGH = 30_000;
  private static final int NAN_BITS = Float.floatToIntBits(Float.NaN);

  final String label;
  final String description;

  MapVariable(String label, String description) {
    this.label = label;
    this.description = description;
  }

  static int code(PixelState state) {
    return switch (state) {
      case COLLECTING -> COLLECTING;
      case MONITORING -> MONITORING;
      case DISTURBED -> DISTURBED;
      case EXCLUDED -> EXCLUDED;
    };
  }

  static int code(LocalDate date) {
    return date.getYear() * 10_000 + date.getMonthValue() * 100 + date.getDayOfMonth();
  }

  static LocalDate date(int code) {
    return LocalDate.of(code / 10_000, code / 100 % 100, code % 100);
  }

  /** NaN becomes 0, so that a true zero stays a value. */
  static int code(double figure) {
    return Float.floatToIntBits((float) figure) ^ NAN_BITS;
  }

  static float figure(int code) {
    return Float.intBitsToFloat(code ^ NAN_BITS);
  }

  /** A date outside the code's range gets the nearest that it has, so that no alert is lost. */
  static int gfw(LocalDate onset, boolean confirmed) {
    long days = onset.toEpochDay() - GFW_DAY_ZERO.toEpochDay();
    return (confirmed ? GFW_HIGH : GFW_LOW) + (int) Math.max(0, Math.min(GFW_LAST_DAY, days));
  }

  static boolean gfwHolds(LocalDate onset) {
    return !onset.isBefore(GFW_DAY_ZERO) && !onset.isAfter(GFW_DAY_ZERO.plusDays(GFW_LAST_DAY));
  }
}
