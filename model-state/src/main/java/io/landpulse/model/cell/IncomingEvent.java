package io.landpulse.model.cell;

import io.landpulse.model.lifecycle.PixelPlace;
import io.landpulse.model.log.LoggedEvent;
import io.landpulse.model.monitor.MonitorPlan;
import io.landpulse.model.monitor.MonitorPlans;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.InvalidEventException.Reason;
import io.landpulse.schemas.Limits;
import io.landpulse.schemas.Observation;
import io.landpulse.schemas.Plane;
import java.time.LocalDate;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An observation or a block, checked and ready for the log of its cell.
 *
 * @param covered the pixels that it tells of
 * @param placing notes in an extent where the event says that its cell is
 */
public record IncomingEvent(
    MonitorPlan monitor,
    CellId cell,
    LoggedEvent values,
    int covered,
    Function<CellExtent, CellExtent.Effect> placing) {
  /** Notes where the event says that its cell is. This must come before the event is logged. */
  public CellExtent.Effect place(Cell opened) {
    PixelPlace before = opened.extent.place(cell.id());
    CellExtent.Effect effect = placing.apply(opened.extent);
    boolean isNew = opened.log.isEmpty() && !values.isWithdrawal();
    if (cell.isBlock() ? isNew : effect == CellExtent.Effect.MOVED) {
      PixelDirectory.enter(opened, before);
    }
    return effect;
  }

  public static IncomingEvent of(Observation observation, MonitorPlans monitors)
      throws InvalidEventException {
    MonitorPlan monitor = monitors.ofEvent(observation.monitor());
    String pixel = observation.pixel();
    if (pixel.isEmpty() || pixel.length() > Limits.PIXEL_ID_LENGTH) {
      throw new InvalidEventException(
          Reason.INVALID_FIELD, "pixel needs 1 to " + Limits.PIXEL_ID_LENGTH + " characters");
    }
    Map<String, Plane> planes = new HashMap<>();
    observation.bands().forEach((band, value) -> planes.put(band, Plane.of(value.floatValue())));
    return new IncomingEvent(
        monitor,
        new CellId(monitor.name, pixel, 1),
        observation.withdrawn()
            ? withdrawal(
                observation.time(),
                observation.revision(),
                observation.source(),
                BitSet.valueOf(new long[] {1}))
            : logged(observation.time(), observation.revision(), observation.source(), planes),
        1,
        extent ->
            observation.withdrawn() || observation.lon() == null || observation.lat() == null
                ? CellExtent.Effect.SAME
                : extent.locate(
                    (int) observation.time().toEpochDay(), observation.lon(), observation.lat()));
  }

  public static IncomingEvent of(Block block, MonitorPlans monitors) throws InvalidEventException {
    MonitorPlan monitor = monitors.ofEvent(block.monitor());
    return new IncomingEvent(
        monitor,
        new CellId(monitor.name, block.key().toString(), block.key().pixels()),
        block.withdrawn()
            ? withdrawal(block.time(), block.revision(), block.source(), block.covered())
            : logged(block.time(), block.revision(), block.source(), block.bands()),
        block.covered().cardinality(),
        extent -> block.withdrawn() ? CellExtent.Effect.SAME : extent.cover(block));
  }

  /** A source's name as the log keeps it. */
  static String sourceName(@Nullable String given) {
    return given == null ? LoggedEvent.NO_SOURCE : given.strip().toLowerCase(Locale.ROOT);
  }

  private static LoggedEvent withdrawal(
      LocalDate time, long revision, @Nullable String source, BitSet pixels)
      throws InvalidEventException {
    return LoggedEvent.withdrawing(
        day(time),
        revision,
        checkedSource(source),
        new LoggedEvent.Withdrawal((BitSet) pixels.clone(), 0));
  }

  private static String checkedSource(@Nullable String source) throws InvalidEventException {
    if (source != null && source.length() > Limits.NAME_LENGTH) {
      throw new InvalidEventException(
          Reason.TOO_LARGE,
          "source has " + source.length() + " characters; the limit is " + Limits.NAME_LENGTH);
    }
    return sourceName(source);
  }

  /** A date as a count of days, if the formats can hold it. */
  public static int day(LocalDate time) throws InvalidEventException {
    if (time.getYear() < Limits.FIRST_YEAR || time.getYear() > Limits.LAST_YEAR) {
      throw new InvalidEventException(
          time.getYear() > Limits.LAST_YEAR ? Reason.FUTURE_DATE : Reason.TOO_OLD,
          "time %s is outside the years %d to %d"
              .formatted(time, Limits.FIRST_YEAR, Limits.LAST_YEAR));
    }
    return (int) time.toEpochDay();
  }

  private static LoggedEvent logged(
      LocalDate time, long revision, @Nullable String source, Map<String, Plane> planes)
      throws InvalidEventException {
    if (planes.size() > Limits.BANDS) {
      throw new InvalidEventException(
          Reason.TOO_LARGE, planes.size() + " bands; at most " + Limits.BANDS + " are allowed");
    }
    return LoggedEvent.of(day(time), revision, checkedSource(source), planes);
  }
}
