package io.landpulse.spatial.region;

import io.landpulse.model.codec.Hashes;
import io.landpulse.model.series.Calendar;
import io.landpulse.model.store.VersionedRecords;
import io.landpulse.schemas.Summary;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The summaries that a unit's totals give, with no revisions yet. Dates lie between 1900 and today,
 * so a unit has at most some 4,600.
 *
 * @param due those from some day on, by their first day
 * @param newestObserved the newest of all whose level is known
 */
record UnitPeriods(Map<Integer, Summary> due, @Nullable Summary newestObserved) {
  static UnitPeriods of(
      VersionedRecords records, Summaries.@Nullable Watched own, UnitKey key, int from) {
    AdminUnits.Unit unit = own == null ? null : own.units().find(key.unit());
    MonitorReach.Span span = new MonitorReach(records, key.monitor()).span();
    if (own == null
        || unit == null
        || span.first() > span.newest()
        || own.monitor().detectors().stream().noneMatch(d -> d.name().equals(key.detector()))) {
      return new UnitPeriods(Map.of(), null);
    }
    RegionSettings settings = own.units().settings();
    Calendar period = settings.period();
    Map<Integer, PixelSums> changes = new HashMap<>();
    for (byte[] slot : records.keys(key.totalsKey(period.slots()))) {
      changes.put(RegionKeys.dayOf(slot), records.require(slot, PixelSums::read));
    }
    Map<Integer, Summary> due = new TreeMap<>();
    PixelSums running = new PixelSums();
    PixelSums observed = null;
    int observedStart = 0;
    for (int start = period.stepStart(span.first());
        start <= span.newest();
        start = period.stepEnd(start) + 1) {
      running.carryOver();
      running.add(changes.getOrDefault(start, new PixelSums()), 1);
      if (start >= from) {
        due.put(start, summary(key, unit, settings, start, running));
      }
      boolean sized = running.get(PixelSums.MONITORED_AREA) > 0;
      if (share(running, PixelSums.OBSERVED, sized) >= settings.minObserved()) {
        observed = new PixelSums();
        observed.add(running, 1);
        observedStart = start;
      }
    }
    return new UnitPeriods(
        due, observed == null ? null : summary(key, unit, settings, observedStart, observed));
  }

  private static Summary summary(
      UnitKey key, AdminUnits.Unit unit, RegionSettings settings, int start, PixelSums totals) {
    LocalDate first = LocalDate.ofEpochDay(start);
    LocalDate last = LocalDate.ofEpochDay(settings.period().stepEnd(start));
    boolean sized = totals.get(PixelSums.MONITORED_AREA) > 0;
    double observed = share(totals, PixelSums.OBSERVED, sized);
    double alerted = share(totals, PixelSums.ALERT, sized);
    long alerts = totals.get(PixelSums.ALERT);
    return new Summary(
        Hashes.id(key.monitor(), key.detector(), first + " " + last, unit.id()),
        0,
        key.monitor(),
        key.detector(),
        unit.id(),
        unit.name(),
        first,
        last,
        settings.level(observed, alerted),
        totals.get(PixelSums.MONITORED),
        sized ? totals.get(PixelSums.MONITORED_AREA) / 1e4 : null,
        observed,
        alerts,
        sized ? totals.get(PixelSums.ALERT_AREA) / 1e4 : null,
        alerted,
        alerts == 0
            ? null
            : Math.rint((double) totals.get(PixelSums.MAGNITUDE) / alerts)
                / PixelSums.MAGNITUDE_UNITS);
  }

  private static double share(PixelSums totals, int which, boolean byArea) {
    int offset = byArea ? 1 : 0;
    long whole = totals.get(PixelSums.MONITORED + offset);
    return whole <= 0 ? 0 : (double) totals.get(which + offset) / whole;
  }
}
