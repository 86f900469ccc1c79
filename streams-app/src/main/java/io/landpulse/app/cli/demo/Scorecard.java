package io.landpulse.app.cli.demo;

import io.landpulse.app.cli.demo.Landscape.Truth;
import io.landpulse.schemas.Alert;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Holds the alerts against what truly happened in the simulated landscape. */
final class Scorecard {
  private record DetectorAndPixel(String detector, String pixel) {}

  private interface Painter {
    char at(int x, int y);
  }

  private final Landscape landscape;
  private final List<String> detectors;
  private final Map<DetectorAndPixel, LocalDate> firstConfirmed = new HashMap<>();
  private final Set<DetectorAndPixel> lost = new HashSet<>();

  Scorecard(Landscape landscape, List<String> detectors) {
    this.landscape = landscape;
    this.detectors = detectors;
  }

  void add(Alert alert) {
    if (alert.confirmed() != null) {
      if (alert.kind() == Alert.Kind.LOSS) {
        lost.add(new DetectorAndPixel(alert.detector(), alert.pixel()));
      }
      firstConfirmed.merge(
          new DetectorAndPixel(alert.detector(), alert.pixel()),
          alert.confirmed(),
          (a, b) -> a.isBefore(b) ? a : b);
    }
  }

  /** Maps side by side, then a line per detector and area. */
  List<String> lines() {
    List<String> lines = new ArrayList<>(maps());
    lines.add(
        "c clearing, d drought, # %s, + %s, ! false alert"
            .formatted(Alert.Kind.LOSS.words(), Alert.Kind.DECLINE.words()));
    for (String detector : detectors) {
      lines.add("");
      for (Truth truth : Truth.values()) {
        lines.add(
            "%-8s %-9s %s"
                .formatted(
                    detector, truth.name().toLowerCase(Locale.ROOT), score(detector, truth)));
      }
    }
    return lines;
  }

  private List<String> maps() {
    List<String> titles = new ArrayList<>(List.of("Simulated truth"));
    List<Painter> painters = new ArrayList<>();
    painters.add((x, y) -> symbol(landscape.truth(x, y)));
    for (String detector : detectors) {
      titles.add("Detector " + detector);
      painters.add((x, y) -> confirmed(detector, x, y) == null ? '.' : hit(detector, x, y));
    }
    List<String> lines = new ArrayList<>();
    StringBuilder line = new StringBuilder();
    titles.forEach(title -> line.append(title).append(" ".repeat(gapAfter(title))));
    lines.add(line.toString().stripTrailing());
    for (int y = 0; y < Landscape.HEIGHT; y++) {
      line.setLength(0);
      for (Painter painter : painters) {
        for (int x = 0; x < Landscape.WIDTH; x++) {
          line.append(painter.at(x, y));
        }
        line.append("   ");
      }
      lines.add(line.toString().stripTrailing());
    }
    return lines;
  }

  private static char symbol(Truth truth) {
    return switch (truth) {
      case CLEARING -> 'c';
      case DROUGHT -> 'd';
      case FOREST -> '.';
    };
  }

  private static int gapAfter(String title) {
    return Math.max(1, Landscape.WIDTH + 3 - title.length());
  }

  private char hit(String detector, int x, int y) {
    if (delay(detector, x, y) < 0) {
      return '!';
    }
    return lost.contains(new DetectorAndPixel(detector, SimulatedScenes.pixel(x, y).id()))
        ? '#'
        : '+';
  }

  private String score(String detector, Truth truth) {
    int pixels = 0;
    int wrong = 0;
    List<Long> delays = new ArrayList<>();
    for (int y = 0; y < Landscape.HEIGHT; y++) {
      for (int x = 0; x < Landscape.WIDTH; x++) {
        if (landscape.truth(x, y) != truth) {
          continue;
        }
        pixels++;
        long delay = delay(detector, x, y);
        if (delay >= 0) {
          delays.add(delay);
        } else if (confirmed(detector, x, y) != null) {
          wrong++;
        }
      }
    }
    if (truth.onset() == null) {
      return "false alerts in " + wrong + " of " + pixels + " undisturbed pixels";
    }
    delays.sort(null);
    return "found "
        + (delays.size() + " of " + pixels + " pixels")
        + (delays.isEmpty()
            ? ""
            : ", half within " + delays.get(delays.size() / 2) + " days of " + truth.onset())
        + (wrong == 0 ? "" : "; " + wrong + " alerted falsely before it");
  }

  /** Days from the true onset to the first confirmation; negative where there was no such hit. */
  private long delay(String detector, int x, int y) {
    LocalDate onset = landscape.truth(x, y).onset();
    LocalDate confirmed = confirmed(detector, x, y);
    return onset == null || confirmed == null ? -1 : ChronoUnit.DAYS.between(onset, confirmed);
  }

  private @Nullable LocalDate confirmed(String detector, int x, int y) {
    return firstConfirmed.get(new DetectorAndPixel(detector, SimulatedScenes.pixel(x, y).id()));
  }
}
