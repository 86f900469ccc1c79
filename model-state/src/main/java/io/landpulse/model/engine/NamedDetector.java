package io.landpulse.model.engine;

import io.landpulse.model.codec.Hashes;
import io.landpulse.model.detector.Detector;
import io.landpulse.model.series.Bands;
import java.util.List;
import java.util.Map;

/** One of a monitor's detectors. */
public final class NamedDetector {
  private final String name;
  private final String method;
  private final Map<String, Object> settings;
  final Detector detector;

  /** Tells state made under these settings from any other. */
  final long fingerprint;

  NamedDetector(
      String name,
      String method,
      Detector detector,
      Map<String, Object> settings,
      String canonical) {
    this.settings = settings;
    this.name = name;
    this.method = method;
    this.detector = detector;
    this.fingerprint = Hashes.fingerprint(name, canonical);
  }

  public String name() {
    return name;
  }

  public String method() {
    return method;
  }

  /** Its settings, as they were given. */
  public Map<String, Object> settings() {
    return settings;
  }

  /** The bands that it watches, and then any covariates. */
  public List<String> bands() {
    return detector.bands().stream().map(Bands::unlagged).distinct().toList();
  }
}
