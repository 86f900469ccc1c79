package io.landpulse.benchmarks.work;

import io.landpulse.model.bfast.Bfast;
import io.landpulse.model.detector.Detector;
import io.landpulse.model.detector.DetectorContext;
import io.landpulse.model.ewma.Ewma;
import io.landpulse.model.kalman.Kalman;
import io.landpulse.model.recommended.Recommended;
import io.landpulse.model.series.Calendar;
import io.landpulse.model.settings.Options;
import java.util.Map;
import java.util.stream.Collectors;

/** The detectors that are timed. Every setting not named here has its default. */
public enum Work {
  MOSUM("bfast", Map.of("harmonics", 2, "minHistoryDays", 0)),
  MOSUM_ALL("bfast", Map.of("harmonics", 2, "minHistoryDays", 0, "history", "all")),
  EWMA("ewma", Map.of("harmonics", 2, "minHistoryDays", 0)),
  KALMAN("kalman", Map.of()),
  RECOMMENDED("recommended", Map.of());

  private final String method;

  @SuppressWarnings("ImmutableEnumChecker") // Map.of cannot change.
  private final Map<String, Object> settings;

  Work(String method, Map<String, Object> settings) {
    this.method = method;
    this.settings = settings;
  }

  public Detector detector(DetectorContext context) {
    Options options = Options.of(settings);
    return switch (this) {
      case MOSUM, MOSUM_ALL -> new Bfast(options, context);
      case EWMA -> new Ewma(options, context);
      case KALMAN -> new Kalman(options);
      case RECOMMENDED -> Recommended.read(options);
    };
  }

  public Cube cube(int side, int history) {
    return new Cube(
        side, history, detector(new DetectorContext(Calendar.DAILY, 0)).choices().get(0), 0);
  }

  /** A settings file with this detector alone. */
  public String settings() {
    return """
        monitors:
          m:
            monitorFrom: %s
            input: {scale: 0.0001}
            detectors:
              d: {method: %s%s}
        """
        .formatted(
            Cube.MONITOR_FROM,
            method,
            settings.entrySet().stream()
                .map(e -> ", " + e.getKey() + ": " + e.getValue())
                .collect(Collectors.joining()));
  }
}
