package io.landpulse.app.analysis.replay;

import static io.landpulse.readers.progress.Counts.count;
import static io.landpulse.readers.progress.Counts.row;

import io.landpulse.model.engine.CellResult;
import io.landpulse.model.engine.Monitor;
import io.landpulse.model.engine.PixelReport;
import io.landpulse.model.engine.PixelState;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Counts each detector's pixels by state and reason, for the summary. */
final class PixelTally {
  private static final String TOO_NOISY = "too-noisy";

  /** {@code kind} is in words, and empty where no alert with a kind stands. */
  private record StateAndReason(PixelState state, String kind, String reasonCode) {}

  private static final class PixelGroup {
    private final PixelReport example;
    private long pixels;

    PixelGroup(PixelReport example) {
      this.example = example;
    }
  }

  private static final class DetectorTally {
    private final String title;
    private final Map<StateAndReason, PixelGroup> groups =
        new TreeMap<>(
            Comparator.comparing(StateAndReason::state)
                .thenComparing(StateAndReason::kind)
                .thenComparing(StateAndReason::reasonCode));
    private long pixels;
    private long confirmed;
    private long tooNoisy;
    private final Map<String, Long> chosen = new TreeMap<>();
    private boolean monitored;

    DetectorTally(String title) {
      this.title = title;
    }
  }

  private final Map<String, DetectorTally> detectors = new LinkedHashMap<>();

  PixelTally(Monitor monitor) {
    monitor
        .detectors()
        .forEach(
            d -> detectors.put(d.name(), new DetectorTally(d.name() + " (" + d.method() + ")")));
  }

  void add(CellResult result) {
    for (PixelReport report : result.reports()) {
      DetectorTally detector = Objects.requireNonNull(detectors.get(report.detector()));
      StateAndReason key =
          new StateAndReason(
              report.state(),
              report.kind() == null ? "" : report.kind().words(),
              Objects.requireNonNullElse(report.reasonCode(), ""));
      detector.groups.computeIfAbsent(key, unused -> new PixelGroup(report)).pixels++;
      detector.pixels++;
      boolean isTooNoisy = TOO_NOISY.equals(report.reasonCode());
      detector.tooNoisy += isTooNoisy ? 1 : 0;
      if (report.bands() != null) {
        detector.chosen.merge(report.bands(), 1L, Long::sum);
      }
      detector.confirmed += report.breakTime() == null ? 0 : 1;
      // A pixel that gathers new history after its first model was monitored too.
      detector.monitored |=
          report.state() == PixelState.MONITORING
              || report.state() == PixelState.DISTURBED
              || report.breakTime() != null
              || (report.score() != null && !isTooNoisy);
    }
  }

  List<String> summary() {
    List<String> lines = new ArrayList<>();
    for (DetectorTally detector : detectors.values()) {
      lines.add(
          "Detector %s: %s, %s with a confirmed alert"
              .formatted(
                  detector.title, count(detector.pixels, "pixel"), count(detector.confirmed)));
      detector.groups.forEach((key, group) -> lines.add(row(group.pixels, label(key, group))));
      detector.chosen.forEach(
          (bands, pixels) -> lines.add(row(pixels, "watched with " + bands.replace(" ", ", "))));
    }
    return lines;
  }

  List<String> warnings() {
    Stream<String> noisy =
        detectors.values().stream()
            .filter(d -> d.tooNoisy > 0)
            .map(
                d ->
                    "detector %s could not see even a total loss in the noise of %s. Mask cloud and snow with input.mask, or send more bands: blue, red, nir, swir1 and swir2 are best"
                        .formatted(d.title, count(d.tooNoisy, "pixel")));
    return Stream.concat(idleWarnings().stream(), noisy).toList();
  }

  private List<String> idleWarnings() {
    List<DetectorTally> idle = detectors.values().stream().filter(d -> !d.monitored).toList();
    if (idle.size() == detectors.size()) {
      return List.of("no pixel is monitored, so no alert could be raised");
    }
    return idle.stream().map(d -> "detector " + d.title + " monitors no pixel").toList();
  }

  private static String label(StateAndReason key, PixelGroup group) {
    String label = key.state().label() + (key.kind().isEmpty() ? "" : ", " + key.kind());
    if (group.example.reason() == null) {
      return label;
    }
    return "%s, %s (%spixel %s: %s)"
        .formatted(
            label,
            key.reasonCode(),
            group.pixels > 1 ? "such as " : "",
            group.example.pixel(),
            group.example.reason());
  }
}
