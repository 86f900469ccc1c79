package io.landpulse.schemas;

import java.time.LocalDate;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One pixel on one date.
 *
 * @param monitor may be null where the settings have one monitor
 * @param time the date in UTC
 * @param bands physical values by lower-case band name; a missing value is NaN or left out
 * @param revision higher for a reprocessed value; 0 by default
 */
public record Observation(
    @Nullable String monitor,
    String pixel,
    LocalDate time,
    Map<String, Double> bands,
    @Nullable Double lon,
    @Nullable Double lat,
    long revision) {

  /** A first-revision observation with no coordinates. */
  public static Observation of(
      @Nullable String monitor, String pixel, LocalDate time, Map<String, Double> bands) {
    return new Observation(monitor, pixel, time, bands, null, null, 0);
  }
}
