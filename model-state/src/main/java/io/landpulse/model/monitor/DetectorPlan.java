package io.landpulse.model.monitor;

import io.landpulse.model.detector.Detector;
import io.landpulse.model.series.Bands;
import io.landpulse.model.settings.Options;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * One of a monitor's detectors, with its settings read.
 *
 * @param options its section of the settings
 */
public record DetectorPlan(String name, String method, Detector detector, Options options) {
  /** The bands that it watches, and then any covariates. */
  public List<String> bands() {
    return detector.bands().stream().map(Bands::unlagged).distinct().toList();
  }

  /** The settings in effect that differ from their {@link FirstDefaults}, by key. */
  public Map<String, String> ownSettings() {
    Map<String, String> own = new TreeMap<>(options.inEffect());
    own.entrySet().removeAll(FirstDefaults.of(method).entrySet());
    return own;
  }
}
