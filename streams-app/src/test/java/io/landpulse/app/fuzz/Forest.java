package io.landpulse.app.fuzz;

import io.landpulse.model.engine.Methods;
import io.landpulse.model.engine.Monitor;
import io.landpulse.model.series.Calendar;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.AlertJson;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Patch;
import io.landpulse.schemas.PatchJson;
import io.landpulse.spatial.patch.PatchSettings;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;

/** The simulated forest that fuzzed events fall on, and the checks on what comes out of it. */
final class Forest {
  /** A monitor for each method, under its name, so that an event picks the method it meets. */
  static final List<Monitor> MONITORS =
      Methods.names().stream().map(name -> Monitor.of(name, settings(name))).toList();

  static final PatchSettings PATCHES = new PatchSettings(0, 365, Calendar.MONTHLY);

  private Forest() {}

  private static Map<String, ?> settings(String method) {
    // Some methods need composites.
    String calendar = method.equals("kalman") ? "daily" : "monthly";
    return Map.of("calendar", calendar, "detectors", Map.of("d", Map.of("method", method)));
  }

  static float ndvi(LocalDate date, int pixel) {
    double season = 0.05 * Math.sin(2 * Math.PI * date.getDayOfYear() / 365);
    return (float) (0.8 + season + 0.02 * Math.sin(date.toEpochDay() * 12.9 + pixel));
  }

  /** An alert that landpulse made has finite figures, lies on the Earth and reads back. */
  static void check(Alert alert) {
    require(Double.isFinite(alert.magnitude() + alert.statistic() + alert.threshold()), alert);
    require(alert.lon() == null || onEarth(alert.lon(), alert.lat()), alert);
    try {
      require(AlertJson.read(AlertJson.write(alert)).equals(alert), alert);
    } catch (InvalidEventException e) {
      throw new AssertionError(alert.toString(), e);
    }
  }

  static void check(Patch patch) {
    require(Double.isFinite(patch.magnitude() + patch.hectares() + patch.activeHectares()), patch);
    require(onEarth(patch.lon(), patch.lat()), patch);
    try {
      require(PatchJson.read(PatchJson.write(patch)).equals(patch), patch);
    } catch (InvalidEventException e) {
      throw new AssertionError(patch.toString(), e);
    }
  }

  private static boolean onEarth(double lon, double lat) {
    return Math.abs(lon) <= 180 && Math.abs(lat) <= 90;
  }

  /** Far cheaper than AssertJ, which matters over millions of inputs. */
  static void require(boolean holds, Object subject) {
    if (!holds) {
      throw new AssertionError(subject);
    }
  }
}
