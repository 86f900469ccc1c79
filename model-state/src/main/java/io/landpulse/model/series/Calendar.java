package io.landpulse.model.series;

import java.time.LocalDate;

/**
 * How dates become steps and model time. A day is a count of days since 1970-01-01. A pixel has at
 * most one observation per step, and every year starts a new step.
 */
public enum Calendar {
  DAILY("daily", 365),
  EIGHT_DAY("8-day", 46),
  DEKAD("dekad", 36),
  SIXTEEN_DAY("16-day", 23),
  MONTHLY("monthly", 12);

  private final String label;
  private final int slots;

  Calendar(String label, int slots) {
    this.label = label;
    this.slots = slots;
  }

  /** Slots in a year. */
  public int slots() {
    return slots;
  }

  /** Model time in slots: year times {@link #slots()} plus the slot of the year. */
  public int time(int day) {
    LocalDate date = LocalDate.ofEpochDay(day);
    int ofYear = date.getDayOfYear() - 1;
    int month = date.getMonthValue() - 1;
    int slot =
        switch (this) {
          case DAILY -> date.isLeapYear() && month > 1 ? ofYear - 1 : ofYear;
          case EIGHT_DAY -> ofYear / 8;
          case DEKAD -> 3 * month + Math.min(2, (date.getDayOfMonth() - 1) / 10);
          case SIXTEEN_DAY -> ofYear / 16;
          case MONTHLY -> month;
        };
    return date.getYear() * slots + slot;
  }

  /** The first day of the slot at a model time. */
  public int day(int time) {
    LocalDate first = LocalDate.of(Math.floorDiv(time, slots), 1, 1);
    int slot = Math.floorMod(time, slots);
    LocalDate date =
        switch (this) {
          case DAILY -> first.plusDays(first.isLeapYear() && slot >= 59 ? slot + 1 : slot);
          case EIGHT_DAY -> first.plusDays(8L * slot);
          case DEKAD -> first.plusMonths(slot / 3).plusDays(10L * (slot % 3));
          case SIXTEEN_DAY -> first.plusDays(16L * slot);
          case MONTHLY -> first.plusMonths(slot);
        };
    return (int) date.toEpochDay();
  }

  /** A span in days that the slots of so many whole years reach, and one slot fewer does not. */
  public int spanOf(int years) {
    return 365 * years - (int) Math.ceil(365.0 / slots) - 1;
  }

  /** The first day of a day's step. 29 February and 1 March share a time, but not a step. */
  public int stepStart(int day) {
    return this == DAILY ? day : day(time(day));
  }

  /** The last day of a day's step. */
  public int stepEnd(int day) {
    return this == DAILY ? day : day(time(day) + 1) - 1;
  }

  @Override
  public String toString() {
    return label;
  }
}
