package io.landpulse.app.analysis.evaluate;

import io.landpulse.model.engine.Monitor;
import io.landpulse.model.engine.NamedDetector;
import io.landpulse.model.failure.Failure;
import io.landpulse.model.settings.SettingException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;

/** Tries every combination of some settings of one detector, and cross-validates the choice. */
final class SettingsSearch {
  private static final int MOST_COMBINATIONS = 2000;
  private static final int AT_ONCE = 32;

  private final Monitor monitor;
  private final NamedDetector detector;
  private final Map<String, Map<String, Object>> candidates = new LinkedHashMap<>();

  /** Each choice is such as {@code threshold=4,8} or {@code bands=red+swir1,swir2}. */
  SettingsSearch(Monitor monitor, NamedDetector detector, List<String> choices) {
    this.monitor = monitor;
    this.detector = detector;
    candidates.put(detector.name(), detector.settings());
    choices.forEach(this::multiply);
    // Every combination is checked before any is run.
    candidates.forEach(
        (name, settings) -> {
          try {
            monitor.withDetectors(Map.of(detector.name(), settings));
          } catch (SettingException e) {
            throw Failure.badInput("--try: " + e.getMessage());
          }
        });
  }

  private void multiply(String choice) {
    String[] parts = choice.split("=", 2);
    if (parts.length < 2 || parts[0].isBlank() || parts[1].isBlank()) {
      throw Failure.badInput(
          "--try " + choice + ": give a setting and its values, as in threshold=4,8,12");
    }
    String[] values = parts[1].split(",", -1);
    if ((long) candidates.size() * values.length > MOST_COMBINATIONS) {
      throw Failure.badInput("--try allows at most " + MOST_COMBINATIONS + " combinations");
    }
    Map<String, Map<String, Object>> before = new LinkedHashMap<>(candidates);
    candidates.clear();
    before.forEach(
        (name, settings) -> {
          for (String value : values) {
            Map<String, Object> changed = new LinkedHashMap<>(settings);
            changed.put(
                parts[0].strip(),
                value.matches(".*[^eE]\\+.*") ? List.of(value.split("\\+", -1)) : value.strip());
            candidates.put(name + " " + parts[0].strip() + "=" + value.strip(), changed);
          }
        });
  }

  /**
   * A monitor that also needs the bands being tried, so that the readers read them, or warn that
   * they are missing.
   */
  Monitor widen(Monitor all) {
    Map<String, Object> detectors = new LinkedHashMap<>();
    Set<String> bands = new HashSet<>();
    for (NamedDetector each : all.detectors()) {
      detectors.put("set" + detectors.size(), each.settings());
      bands.addAll(each.bands());
    }
    for (Map<String, Object> settings : candidates.values()) {
      Monitor tried = monitor.withDetectors(Map.of(detector.name(), settings));
      if (bands.addAll(tried.detectors().get(0).bands())) {
        detectors.put("tried" + detectors.size(), settings);
      }
    }
    return detectors.size() == all.detectors().size() ? all : all.withDetectors(detectors);
  }

  /** The verdicts of each combination, by its name. */
  Map<String, DetectorVerdicts> run(DetectorTrial trial) throws InterruptedException {
    Map<String, DetectorVerdicts> all = new LinkedHashMap<>();
    List<String> names = List.copyOf(candidates.keySet());
    for (int first = 0; first < names.size(); first += AT_ONCE) {
      Map<String, Object> batch = new LinkedHashMap<>();
      for (int i = first; i < Math.min(names.size(), first + AT_ONCE); i++) {
        batch.put(String.valueOf(i), candidates.get(names.get(i)));
      }
      trial
          .run(monitor.withDetectors(batch), false)
          .forEach((i, verdicts) -> all.put(names.get(Integer.parseInt(i)), verdicts));
    }
    return all;
  }

  String name() {
    return detector.name();
  }

  /** The combination with the best F1, the first among equals. */
  static String best(
      Map<String, DetectorVerdicts> all, List<Label> labels, Accuracy.Window window) {
    String best = all.keySet().iterator().next();
    double highest = -1;
    for (Map.Entry<String, DetectorVerdicts> candidate : all.entrySet()) {
      double f1 = Accuracy.of(candidate.getValue().firstAlert, labels, window).f1();
      if (f1 > highest) {
        highest = f1;
        best = candidate.getKey();
      }
    }
    return best;
  }

  /** Gives each fold's pixels the alerts of the combination that did best on the other folds. */
  static DetectorVerdicts heldOut(
      Map<String, DetectorVerdicts> all, List<List<Label>> folds, Accuracy.Window window) {
    DetectorVerdicts pooled = new DetectorVerdicts();
    for (int held = 0; held < folds.size(); held++) {
      List<Label> training = new ArrayList<>();
      for (int other = 0; other < folds.size(); other++) {
        training.addAll(other == held ? List.of() : folds.get(other));
      }
      DetectorVerdicts chosen =
          all.getOrDefault(best(all, training, window), new DetectorVerdicts());
      for (Label label : folds.get(held)) {
        var alert = chosen.firstAlert.get(label.pixel());
        if (alert != null) {
          pooled.alerted(label.pixel(), alert);
        }
      }
    }
    return pooled;
  }

  /** Random folds, each with its share of the disturbed pixels. */
  static List<List<Label>> folds(List<Label> labels, int count, long seed) {
    List<Label> dealt = new ArrayList<>(labels);
    dealt.sort(Comparator.comparing(Label::pixel));
    Collections.shuffle(dealt, new Random(seed));
    dealt.sort(Comparator.comparing(label -> label.disturbed() == null));
    return IntStream.range(0, count)
        .mapToObj(
            fold ->
                IntStream.range(0, dealt.size())
                    .filter(i -> i % count == fold)
                    .mapToObj(dealt::get)
                    .toList())
        .toList();
  }
}
