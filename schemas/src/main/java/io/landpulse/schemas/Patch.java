package io.landpulse.schemas;

import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One record of a patch: connected pixels of a scene that have confirmed alerts. Of the records
 * with one id, the highest revision is the current state.
 *
 * @param mergedInto the patch that took this one in, where the status is merged
 * @param time the newest record among its alerts
 * @param firstSeen their earliest onset
 * @param confirmed their earliest confirmation
 * @param lastConfirmed their latest confirmation
 * @param magnitude their mean magnitude
 * @param activeHectares the part whose alerts have not ended
 * @param lon with {@code lat}, the mean of the pixels' centres
 * @param polygons the outline in degrees: each polygon's outer ring, then its holes
 */
public record Patch(
    String id,
    int revision,
    String monitor,
    String detector,
    String method,
    Status status,
    @Nullable String mergedInto,
    LocalDate time,
    LocalDate firstSeen,
    LocalDate confirmed,
    LocalDate lastConfirmed,
    Alert.Direction direction,
    double magnitude,
    int pixels,
    double hectares,
    double activeHectares,
    double lon,
    double lat,
    Grid grid,
    List<List<List<Point>>> polygons) {

  /** The value of the {@code schema} field in JSON. */
  public static final int SCHEMA = 1;

  /** The same content under the next revision. */
  public Patch next() {
    return turn(status, mergedInto);
  }

  /** The last record of a patch that was merged into another or, with null, retracted. */
  public Patch closed(@Nullable String into) {
    return turn(into == null ? Status.RETRACTED : Status.MERGED, into);
  }

  private Patch turn(Status next, @Nullable String into) {
    return new Patch(
        id,
        revision + 1,
        monitor,
        detector,
        method,
        next,
        into,
        time,
        firstSeen,
        confirmed,
        lastConfirmed,
        direction,
        magnitude,
        pixels,
        hectares,
        activeHectares,
        lon,
        lat,
        grid,
        polygons);
  }

  /** A corner of the outline. */
  public record Point(double lon, double lat) {}

  /** Where a patch is in its life. */
  public enum Status {
    CONFIRMED,
    /** All its alerts have ended. */
    ENDED,
    /** It has become part of another. */
    MERGED,
    /** Too few of its alerts still stand. */
    RETRACTED;

    /** Whether the patch belongs on a map. */
    public boolean stands() {
      return this == CONFIRMED || this == ENDED;
    }

    /** The spelling in JSON. */
    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }
}
