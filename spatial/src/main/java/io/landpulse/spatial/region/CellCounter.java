package io.landpulse.spatial.region;

import io.landpulse.model.engine.Census;
import io.landpulse.model.engine.NamedDetector;
import io.landpulse.model.series.Calendar;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Counts one cell's pixels by detector, unit and period. Periods are numbered by model time. */
final class CellCounter {
  private final Census census;
  private final AdminUnits units;
  private final List<NamedDetector> detectors;
  private final AdminUnits.Placing placing;
  private final Calendar period;
  private final Map<Integer, Integer> periodOfDay = new HashMap<>();

  CellCounter(Census census, AdminUnits units, List<NamedDetector> detectors) {
    this.census = census;
    this.units = units;
    this.detectors = detectors;
    placing =
        census.key().isBlock() ? units.place(census.key().block()) : units.place(census.lonLat());
    period = units.settings().period();
  }

  /** What was observed in the period that starts on a day. */
  UnitTotals observed(int start) {
    Sheet sheet = new Sheet();
    int number = period.time(start);
    for (int d = 0; d < detectors.size(); d++) {
      BitSet seen = census.observed(d, start, period.stepEnd(start));
      for (int pixel = seen.nextSetBit(0); pixel >= 0; pixel = seen.nextSetBit(pixel + 1)) {
        sheet.at(d, pixel, number).count(PixelSums.OBSERVED, 1, placing.area(pixel));
      }
    }
    return sheet.tally;
  }

  /** The periods in which pixels begin to be monitored, and in which their alerts begin and end. */
  UnitTotals steps() {
    Sheet sheet = new Sheet();
    for (int d = 0; d < detectors.size(); d++) {
      for (int pixel = 0; pixel < census.key().pixels(); pixel++) {
        int from = census.monitoredFrom(d, pixel);
        if (from != Census.NOT_YET) {
          sheet.at(d, pixel, periodOf(from)).count(PixelSums.MONITORED, 1, placing.area(pixel));
        }
      }
    }
    List<Census.Span> alerts = census.alerts();
    for (int i = 0; i < alerts.size(); i++) {
      Census.Span alert = alerts.get(i);
      int first = periodOf(alert.confirmed());
      int after = after(alert);
      // A pixel counts once, with its newest alert, which also outlasts or replaces the older.
      if (i + 1 < alerts.size()
          && alerts.get(i + 1).pixel() == alert.pixel()
          && alerts.get(i + 1).detector() == alert.detector()) {
        after = Math.min(after, periodOf(alerts.get(i + 1).confirmed()));
      }
      mark(sheet.at(alert.detector(), alert.pixel(), first), 1, alert);
      mark(sheet.at(alert.detector(), alert.pixel(), after), -1, alert);
    }
    return sheet.tally;
  }

  /** The first period in which an alert no longer counts. It is over on the day that it ends. */
  private int after(Census.Span alert) {
    int over = Math.min(alert.ended(), alert.confirmed() + units.settings().alertDays());
    return periodOf(Math.max(alert.confirmed(), over - 1)) + 1;
  }

  private void mark(PixelSums totals, int sign, Census.Span alert) {
    totals.count(PixelSums.ALERT, sign, placing.area(alert.pixel()));
    totals.weigh(sign, alert.magnitude());
  }

  private int periodOf(int day) {
    return periodOfDay.computeIfAbsent(day, period::time);
  }

  /** A tally that finds its slots by number, since a block asks thousands of times for a few. */
  private final class Sheet {
    final UnitTotals tally = new UnitTotals();
    private final Map<Long, PixelSums> found = new HashMap<>();
    private final PixelSums outside = new PixelSums();

    PixelSums at(int detector, int pixel, int number) {
      int unit = placing.unit()[pixel];
      if (unit == AdminUnits.NOWHERE) {
        return outside;
      }
      return found.computeIfAbsent(
          ((long) detector << 48) | ((long) unit << 32) | number,
          key ->
              tally.at(
                  new UnitTotals.Slot(
                      detectors.get(detector).name(),
                      units.all().get(unit).id(),
                      period.slots(),
                      period.day(number))));
    }
  }
}
