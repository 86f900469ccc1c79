package io.landpulse.model.monitor;

import io.landpulse.model.codec.Hashes;
import io.landpulse.model.series.Bands;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Digests of all that results depend on: each detector's revision, and the settings that are in
 * effect. State is stored with its fingerprint, and computed again when that is no longer the
 * present one. How a setting is spelt, and whether a default is spelt out, plays no part.
 */
final class Fingerprints {
  private Fingerprints() {}

  static long ofDetector(MonitorPlan monitor, DetectorPlan plan) {
    // The valid range always holds for the known bands, so setting it matters only to the others.
    List<String> alsoRanged =
        plan.bands().stream()
            .filter(
                band ->
                    !Bands.KNOWN.contains(band) && monitor.validRange.otherBands().contains(band))
            .toList();
    return Hashes.fingerprint(
        plan.name(),
        "revision " + plan.detector().revision(),
        plan.ownSettings().toString(),
        monitor.calendar + " " + monitor.rules.canonical(),
        Float.toHexString(monitor.validRange.min())
            + " "
            + Float.toHexString(monitor.validRange.max())
            + alsoRanged);
  }

  static long ofMonitor(Collection<Long> detectors, String census) {
    Stream<String> counted = census.isEmpty() ? Stream.empty() : Stream.of(census);
    return Hashes.fingerprint(
        Stream.concat(detectors.stream().map(String::valueOf).sorted(), counted)
            .toArray(String[]::new));
  }

  /** The fingerprint of all monitors together, from those of each by name. */
  static long ofAll(Map<String, Long> monitors) {
    return Hashes.fingerprint(
        monitors.entrySet().stream()
            .map(monitor -> monitor.getKey() + " " + monitor.getValue())
            .sorted()
            .toArray(String[]::new));
  }
}
