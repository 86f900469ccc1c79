package io.landpulse.model.engine;

import io.landpulse.model.log.LoggedEvent;
import io.landpulse.model.log.ObservationLog;
import io.landpulse.model.log.ValidRange;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.InvalidEventException.Reason;
import io.landpulse.schemas.Limits;
import io.landpulse.schemas.Observation;
import io.landpulse.schemas.Plane;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Finds an event's monitor and cell, and turns it into a layer of the log. */
final class Intake {
  private final Map<String, Monitor> monitors = new LinkedHashMap<>();

  Intake(List<Monitor> all) {
    for (Monitor monitor : all) {
      if (monitors.put(monitor.name(), monitor) != null) {
        throw new IllegalArgumentException("two monitors are named " + monitor.name());
      }
    }
  }

  /** An event that is ready for the log. */
  record Event(
      Monitor monitor,
      CellKey key,
      LoggedEvent layer,
      int covered,
      Function<Extent, Extent.Effect> placing) {
    /** Notes where the event says that its cell is. It comes before the event is logged. */
    Extent.Effect place(Cell cell) {
      Places.Place before = cell.extent.place(key.id());
      Extent.Effect effect = placing.apply(cell.extent);
      if (key.isBlock()
          ? cell.log.newestDay() == ObservationLog.EMPTY
          : effect == Extent.Effect.MOVED) {
        Directory.enter(cell, before);
      }
      return effect;
    }

    Receipt receipt(Receipt.Outcome outcome) {
      return receipt(outcome, false);
    }

    Receipt receipt(Receipt.Outcome outcome, boolean pending) {
      LoggedEvent.Losses losses = layer.losses(monitor.validity, monitor.wantedBands());
      return new Receipt(
          monitor.name(),
          outcome,
          pending,
          covered,
          Math.max(0, losses.missing() - (key.pixels() - covered) * losses.bands()),
          losses.outOfRange(),
          losses.outOfRange() == 0 ? null : warning(losses, monitor.validity));
    }
  }

  @Nullable Monitor find(String name) {
    return monitors.get(name);
  }

  Event of(Observation observation) throws InvalidEventException {
    Monitor monitor = monitor(observation.monitor());
    String pixel = observation.pixel();
    if (pixel.isEmpty() || pixel.length() > Limits.PIXEL_ID_LENGTH) {
      throw new InvalidEventException(
          Reason.INVALID_FIELD, "pixel needs 1 to " + Limits.PIXEL_ID_LENGTH + " characters");
    }
    Map<String, Plane> planes = new HashMap<>();
    observation.bands().forEach((band, value) -> planes.put(band, Plane.of(value.floatValue())));
    return new Event(
        monitor,
        new CellKey(monitor.name(), pixel, 1),
        layer(observation.time(), observation.revision(), planes),
        1,
        extent ->
            observation.lon() == null || observation.lat() == null
                ? Extent.Effect.SAME
                : extent.locate(
                    (int) observation.time().toEpochDay(), observation.lon(), observation.lat()));
  }

  Event of(Block block) throws InvalidEventException {
    Monitor monitor = monitor(block.monitor());
    return new Event(
        monitor,
        new CellKey(monitor.name(), block.key().toString(), block.key().pixels()),
        layer(block.time(), block.revision(), block.bands()),
        block.covered().cardinality(),
        extent -> extent.cover(block));
  }

  private static LoggedEvent layer(LocalDate time, long revision, Map<String, Plane> planes)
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

  private Monitor monitor(@Nullable String name) throws InvalidEventException {
    if (name == null && monitors.size() == 1) {
      return monitors.values().iterator().next();
    }
    Monitor monitor = monitors.get(name);
    if (monitor == null) {
      throw new InvalidEventException(
          Reason.UNKNOWN_MONITOR,
          (name == null ? "monitor is needed" : "monitor '" + name + "' is not known")
              + "; the settings have "
              + String.join(", ", monitors.keySet()));
    }
    return monitor;
  }

  private static String warning(LoggedEvent.Losses losses, ValidRange validity) {
    float size = Math.abs(losses.example());
    float top = Math.max(Math.abs(validity.min()), Math.abs(validity.max()));
    String advice =
        size > 20 * top
            ? "If values are stored times 10000, set input.scale: 0.0001 (events must carry physical values)."
            : "If such values are real, widen valid; if not, check input.scale and input.offset.";
    return String.format(
        Locale.ROOT,
        "%s %s is outside the valid range %s to %s and counts as missing. %s",
        losses.exampleBand(),
        plain(losses.example()),
        plain(validity.min()),
        plain(validity.max()),
        advice);
  }

  private static String plain(float value) {
    String text = Float.toString(value);
    return Math.abs(value) < 1e9 ? new BigDecimal(text).stripTrailingZeros().toPlainString() : text;
  }
}
