package io.landpulse.model.detector;

import io.landpulse.model.series.Calendar;
import io.landpulse.model.settings.Options;

/**
 * What a detector knows of its monitor.
 *
 * @param monitorFrom the first day that may be monitored
 */
public record DetectorContext(Calendar calendar, int monitorFrom) {

  /** The calendar, for a method that compares each slot with the same slot of other years. */
  public Calendar composite(Options detector) {
    if (calendar == Calendar.DAILY) {
      throw detector.refuse(
          "method", "needs the monitor's calendar to be 8-day, dekad, 16-day or monthly");
    }
    return calendar;
  }
}
