package io.landpulse.app.stream.settings;

import io.landpulse.model.engine.Monitor;
import io.landpulse.model.monitor.MonitorPlan;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.InvalidEventException.Reason;
import io.landpulse.spatial.patch.PatchSettings;
import io.landpulse.spatial.region.Summaries;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All monitors that a service runs.
 *
 * @param all in the order of the settings file
 * @param regions the administrative units of the monitors that have them, by monitor name
 */
public record ServedMonitors(List<ServedMonitor> all, Map<String, Summaries.Watched> regions) {

  /** The monitors as the engine takes them. */
  public List<Monitor> monitors() {
    return all.stream().map(ServedMonitor::monitor).toList();
  }

  /** The monitor that an event names, or with no name the only one; null if there is none. */
  public @Nullable ServedMonitor find(@Nullable String name) {
    if (name == null) {
      return all.size() == 1 ? all.get(0) : null;
    }
    for (ServedMonitor served : all) {
      if (served.monitor().name().equals(name)) {
        return served;
      }
    }
    return null;
  }

  /** Refuses the removal of a monitor that the service runs, or that cannot exist. */
  public void requireAbsent(String name) throws InvalidEventException {
    // Keys join names with a slash, so "forest/ndvi" would hit a part of the monitor "forest".
    if (!MonitorPlan.isName(name)) {
      throw new InvalidEventException(Reason.INVALID_FIELD, "no monitor can have that name");
    }
    if (find(name) != null) {
      throw new InvalidEventException(
          Reason.INVALID_FIELD,
          "monitor %s is still in its settings. Take it out, restart every instance, and try again."
              .formatted(name));
    }
  }

  /** A monitor's patch settings, or null if the service has no such monitor. */
  public @Nullable PatchSettings patches(String monitor) {
    ServedMonitor found = find(monitor);
    return found == null ? null : found.patches();
  }
}
