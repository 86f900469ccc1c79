package io.landpulse.model.engine;

import io.landpulse.model.codec.Hashes;
import io.landpulse.model.detector.Detector;
import java.util.List;

/** One of a monitor's detectors. */
public final class NamedDetector {
  private final String name;
  private final String method;
  final Detector detector;

  /** Tells state made under these settings from any other. */
  final long fingerprint;

  NamedDetector(String name, String method, Detector detector, String settings) {
    this.name = name;
    this.method = method;
    this.detector = detector;
    this.fingerprint = Hashes.fingerprint(name, settings);
  }

  public String name() {
    return name;
  }

  public String method() {
    return method;
  }

  /** The bands that it watches. */
  public List<String> bands() {
    return detector.bands();
  }
}
