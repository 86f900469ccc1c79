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
 * @param source the sensor, and for radar its orbit; null where it is not told
 * @param withdrawn whether this takes back the pixel's values of this date, up to this revision. It
 *     then has no bands. With no source, it takes back those of every source
 */
public record Observation(
    @Nullable String monitor,
    String pixel,
    LocalDate time,
    Map<String, Double> bands,
    @Nullable Double lon,
    @Nullable Double lat,
    long revision,
    @Nullable String source,
    boolean withdrawn) {

  /** Throws {@link IllegalArgumentException} for a withdrawal that has bands. */
  public Observation {
    if (withdrawn && !bands.isEmpty()) {
      throw new IllegalArgumentException("a withdrawal has no bands");
    }
  }

  /** An observation that names no source. */
  public Observation(
      @Nullable String monitor,
      String pixel,
      LocalDate time,
      Map<String, Double> bands,
      @Nullable Double lon,
      @Nullable Double lat,
      long revision) {
    this(monitor, pixel, time, bands, lon, lat, revision, null, false);
  }

  /**
   * The event that takes back this one, and all others of its pixel, date and source up to a
   * revision.
   */
  public Observation withdrawal(long upToRevision) {
    return new Observation(monitor, pixel, time, Map.of(), null, null, upToRevision, source, true);
  }

  /** The same values under another revision. */
  public Observation revised(long next) {
    return new Observation(monitor, pixel, time, bands, lon, lat, next, source, withdrawn);
  }

  /** A first-revision observation with no coordinates. */
  public static Observation of(
      @Nullable String monitor, String pixel, LocalDate time, Map<String, Double> bands) {
    return new Observation(monitor, pixel, time, bands, null, null, 0);
  }
}
