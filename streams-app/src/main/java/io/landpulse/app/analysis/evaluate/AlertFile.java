package io.landpulse.app.analysis.evaluate;

import io.landpulse.readers.table.NamedRows;
import io.landpulse.readers.table.TableSettings;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Alerts from a file: our own records, or any tool's table of {@code pixel,time}. */
final class AlertFile {
  private static final Set<String> UNCONFIRMED = Set.of("provisional", "retracted");

  private AlertFile() {}

  /**
   * Reads the alerts of each detector. The file's name stands in for a missing detector, and with
   * several monitors a name is {@code monitor/detector}.
   */
  static Map<String, DetectorVerdicts> read(Path file, TableSettings settings) {
    Map<String, DetectorVerdicts> byDetector = new TreeMap<>();
    Set<String> monitors = new HashSet<>();
    String fileName = String.valueOf(file.getFileName());
    NamedRows.read(
        file,
        settings,
        List.of("pixel", "time"),
        List.of("monitor", "detector", "status", "confirmed", "statistic", "threshold"),
        row -> {
          String detector = row.text("detector");
          String monitor = String.valueOf(row.text("monitor"));
          monitors.add(monitor);
          DetectorVerdicts verdicts =
              byDetector.computeIfAbsent(
                  monitor + "/" + (detector == null ? fileName : detector),
                  name -> new DetectorVerdicts());
          String pixel = row.requireText("pixel");
          LocalDate date = row.date("confirmed");
          // Another tool's status column must not hide its alerts, so only our own words count.
          if (date == null && !UNCONFIRMED.contains(String.valueOf(row.text("status")))) {
            date = row.date("time");
          }
          if (date != null) {
            verdicts.alerted(pixel, date);
          }
          Double statistic = row.number("statistic");
          Double threshold = row.number("threshold");
          if (statistic != null && threshold != null && threshold > 0) {
            verdicts.score.merge(pixel, Math.abs(statistic) / threshold, Math::max);
          }
        });
    if (monitors.size() > 1) {
      return byDetector;
    }
    Map<String, DetectorVerdicts> plain = new TreeMap<>();
    byDetector.forEach(
        (name, verdicts) -> plain.put(name.substring(name.indexOf('/') + 1), verdicts));
    return plain.isEmpty() ? Map.of(fileName, new DetectorVerdicts()) : plain;
  }
}
