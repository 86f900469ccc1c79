package io.landpulse.model.monitor;

import io.landpulse.schemas.InvalidEventException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** All monitors of an engine, by name. */
public final class MonitorPlans {
  private final Map<String, MonitorPlan> byName = new LinkedHashMap<>();

  /** Changes whenever the fingerprint of a monitor does, or a monitor comes or goes. */
  public final long fingerprint;

  public MonitorPlans(List<MonitorPlan> monitors) {
    for (MonitorPlan monitor : monitors) {
      if (byName.put(monitor.name, monitor) != null) {
        throw new IllegalArgumentException("two monitors are named " + monitor.name);
      }
    }
    fingerprint =
        Fingerprints.ofAll(
            monitors.stream()
                .collect(Collectors.toMap(plan -> plan.name, plan -> plan.fingerprint)));
  }

  public @Nullable MonitorPlan find(String name) {
    return byName.get(name);
  }

  /** The monitor that an event names, or with no name the only one. */
  public MonitorPlan ofEvent(@Nullable String name) throws InvalidEventException {
    if (name == null && byName.size() == 1) {
      return byName.values().iterator().next();
    }
    MonitorPlan monitor = byName.get(name);
    if (monitor == null) {
      throw new InvalidEventException(
          InvalidEventException.Reason.UNKNOWN_MONITOR,
          (name == null ? "monitor is needed" : "monitor '" + name + "' is not known")
              + "; the settings have "
              + String.join(", ", byName.keySet()));
    }
    return monitor;
  }

  /** Today's fingerprints by those that release 1 gave to the same settings. */
  public Map<Long, Long> fingerprintsOfRelease1() {
    return Release1Fingerprints.toToday(byName.values(), fingerprint);
  }
}
