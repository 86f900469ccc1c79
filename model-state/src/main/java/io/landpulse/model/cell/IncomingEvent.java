package io.landpulse.model.cell;

import io.landpulse.model.lifecycle.PixelPlace;
import io.landpulse.model.log.LoggedEvent;
import io.landpulse.model.log.ObservationLog;
import io.landpulse.model.monitor.MonitorPlan;
import io.landpulse.model.monitor.MonitorPlans;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.InvalidEventException.Reason;
import io.landpulse.schemas.Limits;
import io.landpulse.schemas.Observation;
import io.landpulse.schemas.Plane;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;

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
    boolean isNew = opened.log.newestDay() == ObservationLog.EMPTY;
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
        logged(observation.time(), observation.revision(), planes),
        1,
        extent ->
            observation.lon() == null || observation.lat() == null
                ? CellExtent.Effect.SAME
                : extent.locate(
                    (int) observation.time().toEpochDay(), observation.lon(), observation.lat()));
  }

  public static IncomingEvent of(Block block, MonitorPlans monitors) throws InvalidEventException {
    MonitorPlan monitor = monitors.ofEvent(block.monitor());
    return new IncomingEvent(
        monitor,
        new CellId(monitor.name, block.key().toString(), block.key().pixels()),
        logged(block.time(), block.revision(), block.bands()),
        block.covered().cardinality(),
        extent -> extent.cover(block));
  }

  private static LoggedEvent logged(LocalDate time, long revision, Map<String, Plane> planes)
      throws InvalidEventException {
    if (time.getYear() < Limits.FIRST_YEAR || time.getYear() > Limits.LAST_YEAR) {
      throw new InvalidEventException(
          time.getYear() > Limits.LAST_YEAR ? Reason.FUTURE_DATE : Reason.TOO_OLD,
          "time %s is outside the years %d to %d"
              .formatted(time, Limits.FIRST_YEAR, Limits.LAST_YEAR));
    }
    if (planes.size() > Limits.BANDS) {
      throw new InvalidEventException(
          Reason.TOO_LARGE, planes.size() + " bands; at most " + Limits.BANDS + " are allowed");
    }
    return LoggedEvent.of((int) time.toEpochDay(), revision, planes);
  }
}
