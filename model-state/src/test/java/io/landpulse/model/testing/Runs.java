package io.landpulse.model.testing;

import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.model.engine.CellResult;
import io.landpulse.model.engine.Engine;
import io.landpulse.model.engine.MemoryStore;
import io.landpulse.model.engine.Monitor;
import io.landpulse.model.engine.Replay;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Observation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Short ways to make a monitor, run it and look at its alerts. */
public final class Runs {
  private Runs() {}

  /** Settings from words such as "method=bfast harmonics=1 bands=red,nir". */
  public static Map<String, Object> settings(String words) {
    Map<String, Object> settings = new LinkedHashMap<>();
    for (String word : words.split(" ", -1)) {
      if (!word.isEmpty()) {
        String[] pair = word.split("=", 2);
        settings.put(pair[0], pair[1].contains(",") ? List.of(pair[1].split(",", -1)) : pair[1]);
      }
    }
    return settings;
  }

  /** A monitor named m, with detectors named d0, d1 and so on. */
  public static Monitor monitor(String monitor, String... detectors) {
    return monitor(settings(monitor), detectors);
  }

  public static Monitor monitor(Map<String, Object> monitor, String... detectors) {
    Map<String, Object> named = new LinkedHashMap<>();
    for (String detector : detectors) {
      named.put("d" + named.size(), settings(detector));
    }
    Map<String, Object> all = new HashMap<>(monitor);
    all.put("detectors", named);
    return Monitor.of("m", all);
  }

  /** Replays the observations of one pixel. */
  public static CellResult replay(Monitor monitor, List<Observation> observations) {
    Replay replay = new Replay(List.of(monitor), new MemoryStore());
    try {
      for (Observation observation : observations) {
        replay.add(observation);
      }
    } catch (InvalidEventException e) {
      throw new AssertionError(e);
    }
    return replay.run(replay.cells().get(0), true);
  }

  /** Streams observations into an engine without settling, and returns the records. */
  public static List<Alert> feed(Engine engine, List<Observation> observations) {
    List<Alert> records = new ArrayList<>();
    try {
      for (Observation observation : observations) {
        engine.accept(observation, records::add);
      }
    } catch (InvalidEventException e) {
      throw new AssertionError(e);
    }
    return records;
  }

  /**
   * The last record of each alert that stands, without its revision, which must count up by one.
   */
  public static List<Alert> standing(List<Alert> records) {
    Map<String, Alert> last = new TreeMap<>();
    for (Alert record : records) {
      Alert before = last.put(record.id(), record);
      assertThat(record.revision()).isEqualTo(before == null ? 1 : before.revision() + 1);
    }
    return last.values().stream()
        .filter(alert -> alert.status() != Alert.Status.RETRACTED)
        .map(alert -> copy(alert, 0))
        .toList();
  }

  /** The record that first confirms each alert. */
  public static List<Alert> confirmations(List<Alert> records) {
    return records.stream().filter(alert -> alert.time().equals(alert.confirmed())).toList();
  }

  /** A record as a pixel event would give it. */
  public static Alert offGrid(Alert alert) {
    return copy(alert, alert.revision());
  }

  private static Alert copy(Alert a, int revision) {
    return new Alert(
        a.id(),
        revision,
        a.monitor(),
        a.detector(),
        a.method(),
        a.pixel(),
        a.status(),
        a.time(),
        a.firstSeen(),
        a.confirmed(),
        a.direction(),
        a.magnitude(),
        a.statistic(),
        a.threshold(),
        a.lon(),
        a.lat(),
        null,
        a.bands(),
        a.confidence(),
        a.kind(),
        a.change(),
        a.sources());
  }
}
