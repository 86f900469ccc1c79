package io.landpulse.app.analysis.evaluate;

import io.landpulse.schemas.Alert;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** What one detector said of the labelled pixels. */
final class DetectorVerdicts {
  /** Each pixel's first confirmation, even if the alert was later retracted. */
  final Map<String, LocalDate> firstAlert = new HashMap<>();

  /** Each pixel's highest score. */
  final Map<String, Double> score = new HashMap<>();

  /** The calendar years in which each pixel had a provisional alert. */
  final Map<String, Set<Integer>> provisionalYears = new HashMap<>();

  /** The calendar years in which each pixel was monitored; known only where the detectors ran. */
  final Map<String, Set<Integer>> monitoredYears = new HashMap<>();

  void alerted(String pixel, LocalDate date) {
    firstAlert.merge(pixel, date, (one, other) -> one.isBefore(other) ? one : other);
  }

  void add(Alert alert) {
    if (alert.confirmed() != null) {
      alerted(alert.pixel(), alert.confirmed());
    } else if (alert.status() == Alert.Status.PROVISIONAL) {
      provisionalYears
          .computeIfAbsent(alert.pixel(), p -> new HashSet<>())
          .add(alert.time().getYear());
    }
  }
}
