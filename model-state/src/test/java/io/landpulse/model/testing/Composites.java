package io.landpulse.model.testing;

import io.landpulse.model.series.Calendar;
import io.landpulse.schemas.Observation;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** Simulated 16-day NDVI from 2000, by the slot's number. */
public final class Composites {
  public static final int YEAR = 23;

  private Composites() {}

  public static LocalDate date(int slot) {
    return LocalDate.ofEpochDay(Calendar.SIXTEEN_DAY.day(2000 * YEAR + slot));
  }

  /** A season with a departure added; NaN leaves the slot missing. */
  public static List<Observation> of(int slots, IntToDoubleFunction departure) {
    List<Observation> series = new ArrayList<>();
    for (int slot = 0; slot < slots; slot++) {
      series.add(Series.ndvi(date(slot), season(slot) + departure.applyAsDouble(slot)));
    }
    return series;
  }

  public static double season(int slot) {
    return 0.6 + 0.15 * Math.cos(2 * Math.PI * slot / YEAR);
  }
}
