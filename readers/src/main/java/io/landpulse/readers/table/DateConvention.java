package io.landpulse.readers.table;

/** A way to read a date that its text alone does not settle. One holds for a whole column. */
enum DateConvention {
  DMY("day first"),
  MDY("month first"),
  YMD("year first"),
  MONTHS("12 months"),
  SIXTEEN_DAYS("23 periods of 16 days"),
  HALF_MONTHS("24 half months"),
  DEKADS("36 dekads"),
  EIGHT_DAYS("46 periods of 8 days"),
  DAYS_365("365 days, without 29 February"),
  CALENDAR_DAYS("365 or 366 days");

  private final String label;

  DateConvention(String label) {
    this.label = label;
  }

  String label() {
    return label;
  }

  /** True for an order of day and month; false for the steps of a decimal year. */
  boolean isOrder() {
    return this == DMY || this == MDY || this == YMD;
  }
}
