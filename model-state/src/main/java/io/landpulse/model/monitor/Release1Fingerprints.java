package io.landpulse.model.monitor;

import io.landpulse.model.codec.Hashes;
import io.landpulse.model.series.Bands;
import io.landpulse.model.settings.Options;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Release 1 took its fingerprints of the settings as they were typed. This works out which of those
 * stand for a fingerprint of today, so that its state is not computed again without need.
 */
final class Release1Fingerprints {
  /** How the settings may have been typed under release 1. */
  private enum Typing {
    AS_TODAY,
    WITHOUT_DEFAULTS
  }

  private Release1Fingerprints() {}

  /** Today's fingerprints of detectors, of monitors and of all monitors, by those of release 1. */
  static Map<Long, Long> toToday(Collection<MonitorPlan> monitors, long ofAllToday) {
    Map<Long, Long> today = new TreeMap<>();
    for (Typing typing : Typing.values()) {
      Map<String, Long> unchangedMonitors = new HashMap<>();
      for (MonitorPlan monitor : monitors) {
        List<Long> unchangedDetectors = new ArrayList<>();
        for (DetectorPlan plan : monitor.detectors) {
          if (worksAsInRelease1(plan)) {
            long old = ofDetector(monitor, plan, typing);
            unchangedDetectors.add(old);
            today.put(old, monitor.fingerprintOf(plan));
          }
        }
        if (unchangedDetectors.size() == monitor.detectors.size()) {
          long old = Fingerprints.ofMonitor(unchangedDetectors, monitor.census);
          unchangedMonitors.put(monitor.name, old);
          today.put(old, monitor.fingerprint);
        }
      }
      if (unchangedMonitors.size() == monitors.size()) {
        today.put(Fingerprints.ofAll(unchangedMonitors), ofAllToday);
      }
    }
    return today;
  }

  /** Whether the method has not been revised, and relies on no default that has changed. */
  private static boolean worksAsInRelease1(DetectorPlan plan) {
    Map<String, String> own = plan.ownSettings();

    return plan.detector().revision() == 1
        && FirstDefaults.of(plan.method()).keySet().stream()
            .filter(own::containsKey)
            .allMatch(plan.options()::has);
  }

  private static long ofDetector(MonitorPlan monitor, DetectorPlan plan, Typing typing) {
    Map<String, Object> typed = new HashMap<>(plan.options().given());
    boolean validIsSet = monitor.validIsSet;
    if (typing == Typing.WITHOUT_DEFAULTS) {
      typed.keySet().retainAll(plan.ownSettings().keySet());
      validIsSet &=
          !monitor.valid.equals(MonitorPlan.DEFAULT_VALID)
              || !Bands.KNOWN.containsAll(plan.bands());
    }
    return Hashes.fingerprint(
        plan.name(),
        monitor.calendar
            + " "
            + monitor.rules.canonical()
            + monitor.valid
            + validIsSet
            + Options.of(typed).canonical());
  }
}
