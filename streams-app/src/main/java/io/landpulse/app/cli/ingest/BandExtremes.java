package io.landpulse.app.cli.ingest;

import io.landpulse.model.engine.MemoryStore;
import io.landpulse.model.engine.Monitor;
import io.landpulse.model.engine.Replay;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Observation;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The lowest and highest value of each band in a table. They are enough to ask the engine whether
 * any is out of range, so the sender learns of a wrong scale without reading the service's log.
 */
final class BandExtremes {
  private record Found(double value, Observation observation, long line) {}

  private final Map<String, Found> lowest = new TreeMap<>();
  private final Map<String, Found> highest = new TreeMap<>();

  void add(Observation observation, long line) {
    observation
        .bands()
        .forEach(
            (band, value) -> {
              if (!value.isNaN()) {
                Found low = lowest.get(band);
                if (low == null || value < low.value()) {
                  lowest.put(band, new Found(value, observation, line));
                }
                Found high = highest.get(band);
                if (high == null || value > high.value()) {
                  highest.put(band, new Found(value, observation, line));
                }
              }
            });
  }

  /** A ready warning with file and line, or null if every value is in range. */
  @Nullable String warning(Monitor monitor, String file) {
    Replay trial = new Replay(List.of(monitor), new MemoryStore());
    for (Map<String, Found> side : List.of(highest, lowest)) {
      for (Found found : side.values()) {
        String warning;
        try {
          warning = trial.add(found.observation()).rangeWarning();
        } catch (InvalidEventException e) {
          warning = e.getMessage();
        }
        if (warning != null) {
          return file + ":" + found.line() + ": " + warning;
        }
      }
    }
    return null;
  }
}
