package io.landpulse.schemas;

import java.time.LocalDate;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One record of how a region stood in one period, by one detector. Of the records with one id, the
 * highest revision is the current state. Hectares are null where the size of a pixel is not known.
 *
 * @param end the period's last day
 * @param observedShare of the area monitored, what had a valid observation in the period
 * @param alertShare of the area monitored, what was under a confirmed alert in the period
 * @param magnitude the mean over the pixels under alert; null without any
 */
public record Summary(
    String id,
    int revision,
    String monitor,
    String detector,
    String region,
    String name,
    LocalDate start,
    LocalDate end,
    Level level,
    long monitoredPixels,
    @Nullable Double monitoredHectares,
    double observedShare,
    long alertPixels,
    @Nullable Double alertHectares,
    double alertShare,
    @Nullable Double magnitude) {

  /** The value of the {@code schema} field in JSON. */
  public static final int SCHEMA = 1;

  /** How grave things are, from not knowing to the worst. */
  public enum Level {
    NOT_OBSERVED,
    NORMAL,
    WATCH,
    WARNING,
    EMERGENCY;

    /** The spelling in JSON, such as {@code not-observed}. */
    public String label() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  /** The same content under another revision. */
  public Summary revised(int next) {
    return new Summary(
        id,
        next,
        monitor,
        detector,
        region,
        name,
        start,
        end,
        level,
        monitoredPixels,
        monitoredHectares,
        observedShare,
        alertPixels,
        alertHectares,
        alertShare,
        magnitude);
  }
}
