package io.landpulse.spatial.region;


import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.codec.Hashes;
import io.landpulse.model.engine.ByteStore;
import io.landpulse.model.engine.Monitor;
import io.landpulse.model.engine.NamedDetector;
import io.landpulse.model.series.Calendar;
import io.landpulse.model.store.VersionedRecords;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Summary;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Adds up the cells' contributions, and keeps a summary for every detector, unit and period from
 * the first in which anything was monitored to the newest with any event. All state is in the
 * store.
 *
 * <pre>
 * 'rm' monitor                                   i32 first day, i32 newest day, i64 fingerprint
 * 'ra' monitor, detector, unit, periods, day     Totals
 * 'rd' monitor, detector, unit                   i32 the day from which its summaries are stale
 * 'rg' monitor                                   its summaries are being sent again, from this key on
 * 'rx' monitor                                   it is being removed, from this key on
 * 'rq' monitor, i32 turn                         a TotalsChange that waits for the removal
 * </pre>
 */
public final class Summaries {
  private static final int EVER = -100_000;
  // The kinds of key that stand for work, in the order in which it is done.
  private static final String STAGES = "xqdg";

  /** Takes a summary, or null for one that is no more, as when its unit has left the file. */
  @FunctionalInterface
  public interface Sink {
    void accept(String id, @Nullable Summary summary);
  }

  /** A monitor that has regions. */
  public record Watched(Monitor monitor, AdminUnits units) {
    long fingerprint() {
      RegionSettings s = units.settings();
      List<String> detectors = monitor.detectors().stream().map(NamedDetector::name).toList();
      return Hashes.fingerprint(s.counting(), s.levels() + " " + s.minObserved() + detectors);
    }
  }

  private record Reach(int first, int newest, long fingerprint) {
    static Reach read(ByteReader in) {
      return new Reach(in.i32(), in.i32(), in.i64());
    }
  }

  private final VersionedRecords records;
  private final SentSummaries sent;
  private final Map<String, Watched> watched;
  private final Map<String, Long> fingerprints = new HashMap<>();

  public Summaries(ByteStore store, Map<String, Watched> watched) {
    this.records = RegionKeys.open(store);
    sent = new SentSummaries(records);
    this.watched = watched;
    watched.forEach((name, own) -> fingerprints.put(name, own.fingerprint()));
  }

  /** Takes a record from {@link CellContributions#recount}. */
  public void accept(byte[] record) throws InvalidEventException {
    TotalsChange delta = TotalsChange.read(record);
    if (records.has(RegionKeys.key('x', delta.monitor()))) {
      byte[] queue = RegionKeys.key('q', delta.monitor());
      records.put(RegionKeys.dated(queue, records.keys(queue).size()), out -> out.rest(record));
    } else {
      add(delta);
    }
  }

  private void add(TotalsChange delta) {
    String monitor = delta.monitor();
    byte[] reachKey = RegionKeys.key('m', monitor);
    Reach before =
        Objects.requireNonNullElse(
            records.get(reachKey, Reach::read), new Reach(Integer.MAX_VALUE, EVER, 0));
    int first = before.first();
    for (Map.Entry<UnitTotals.Slot, PixelSums> entry : delta.tally().slots.entrySet()) {
      UnitTotals.Slot slot = entry.getKey();
      byte[] key =
          RegionKeys.dated(
              RegionKeys.key('a', monitor, slot.detector(), slot.unit(), "" + slot.perYear()),
              slot.start());
      PixelSums sum =
          Objects.requireNonNullElse(records.get(key, PixelSums::read), new PixelSums());
      sum.add(entry.getValue(), 1);
      if (sum.isZero()) {
        records.delete(key);
      } else {
        records.put(key, sum::write);
      }
      markStale(monitor, slot.detector(), slot.unit(), slot.start());
      first = Math.min(first, slot.start());
    }
    // Every period of either kind starts on the first day of a dekad.
    int newest = Math.max(before.newest(), Calendar.DEKAD.stepStart(delta.newestDay()));
    if (newest != before.newest() || first != before.first()) {
      write(reachKey, new Reach(first, newest, before.fingerprint()));
      markAllStale(monitor, first != before.first() ? EVER : before.newest());
    }
  }

  /** Has {@link #settle} give the last record of every standing summary again, as it was. */
  public void republish() {
    for (byte[] key : records.keys(RegionKeys.key('m'))) {
      String monitor = RegionKeys.textsOf(key, 1).get(0);
      records.put(RegionKeys.key('g', monitor), out -> out.rest(RegionKeys.key('p', monitor)));
    }
  }

  /** Has {@link #settle} take back all summaries of a monitor and delete their state. */
  public void remove(String monitor) {
    records.delete(RegionKeys.key('m', monitor));
    records.delete(RegionKeys.key('g', monitor));
    records.keys(RegionKeys.key('q', monitor)).forEach(records::delete);
    records.put(RegionKeys.key('x', monitor), out -> out.rest(RegionKeys.key('p', monitor)));
  }

  public boolean hasPending() {
    return !outdated().isEmpty()
        || STAGES
            .chars()
            .mapToObj(kind -> RegionKeys.key((char) kind))
            .anyMatch(all -> records.firstKey(all, all) != null);
  }

  /** Works for as long as {@code keepGoing} allows, and does at least one step. True if done. */
  public boolean settle(BooleanSupplier keepGoing, Sink out) {
    return settle(keepGoing, out, out);
  }

  /** The same, where {@code noNews} takes the records of a republishing or a removal. */
  public boolean settle(BooleanSupplier keepGoing, Sink out, Sink noNews) {
    outdated().forEach(this::adopt);
    for (char stage : STAGES.toCharArray()) {
      byte[] all = RegionKeys.key(stage);
      for (byte[] key = records.firstKey(all, all); key != null; key = records.firstKey(all, key)) {
        switch (stage) {
          case 'x' -> removeSome(key, noNews);
          case 'q' -> addQueued(key);
          case 'd' -> publish(key, out);
          default -> republishOneUnit(key, noNews);
        }
        if (!keepGoing.getAsBoolean()) {
          return false;
        }
      }
    }
    return true;
  }

  private void addQueued(byte[] key) {
    try {
      add(TotalsChange.read(records.require(key, ByteReader::rest)));
    } catch (InvalidEventException e) {
      throw records.damaged("a change of totals cannot be read");
    }
    records.delete(key);
  }

  private void removeSome(byte[] chore, Sink out) {
    String monitor = RegionKeys.textsOf(chore, 1).get(0);
    List<byte[]> keys = sent.removeSome(monitor, records.require(chore, ByteReader::rest), out);
    if (!keys.isEmpty()) {
      records.put(chore, bytes -> bytes.rest(keys.get(keys.size() - 1)));
    } else if (!RegionKeys.deleteSome(records, monitor, "da")) {
      records.delete(chore);
    }
  }

  private void republishOneUnit(byte[] chore, Sink out) {
    byte[] all = RegionKeys.key('p', RegionKeys.textsOf(chore, 1).get(0));
    byte[] key = records.firstKey(all, records.require(chore, ByteReader::rest));
    if (key == null) {
      records.delete(chore);
    } else {
      UnitKey unit = UnitKey.of(key);
      sent.repeat(unit, due(unit.monitor(), unit.detector(), unit.unit(), EVER), out);
      records.put(chore, bytes -> bytes.rest(unit.beyond('p')));
    }
  }

  /** The keys of the monitors whose summaries were made under other settings. */
  private List<byte[]> outdated() {
    return records.keys(RegionKeys.key('m')).stream()
        .filter(
            key ->
                reach(key).fingerprint()
                    != fingerprints.getOrDefault(RegionKeys.textsOf(key, 1).get(0), 0L))
        .toList();
  }

  private void adopt(byte[] reachKey) {
    String monitor = RegionKeys.textsOf(reachKey, 1).get(0);
    Reach reach = reach(reachKey);
    write(
        reachKey, new Reach(reach.first(), reach.newest(), fingerprints.getOrDefault(monitor, 0L)));
    markAllStale(monitor, EVER);
    byte[] all = RegionKeys.key('p', monitor);
    for (byte[] key = records.firstKey(all, all); key != null; ) {
      List<String> names = RegionKeys.textsOf(key, 3);
      markStale(monitor, names.get(1), names.get(2), EVER);
      byte[] ofUnit = RegionKeys.key('p', monitor, names.get(1), names.get(2));
      key = records.firstKey(all, RegionKeys.dated(ofUnit, -EVER));
    }
  }

  private void markAllStale(String monitor, int fromDay) {
    Watched own = watched.get(monitor);
    for (NamedDetector detector :
        own == null ? List.<NamedDetector>of() : own.monitor().detectors()) {
      Objects.requireNonNull(own)
          .units()
          .all()
          .forEach(unit -> markStale(monitor, detector.name(), unit.id(), fromDay));
    }
  }

  private void markStale(String monitor, String detector, String unit, int fromDay) {
    byte[] key = RegionKeys.key('d', monitor, detector, unit);
    Integer already = records.get(key, ByteReader::i32);
    if (already == null || fromDay < already) {
      records.put(key, out -> out.i32(fromDay));
    }
  }

  private void publish(byte[] staleKey, Sink out) {
    UnitKey unit = UnitKey.of(staleKey);
    // A month holds the dekad that went stale.
    int from = Calendar.MONTHLY.stepStart(records.require(staleKey, ByteReader::i32));
    sent.update(unit, from, due(unit.monitor(), unit.detector(), unit.unit(), from), out);
    records.delete(staleKey);
  }

  /** The summaries that a unit should have from a day on, by their first day. */
  private Map<Integer, Summary> due(String monitor, String detector, String unitId, int from) {
    Map<Integer, Summary> due = new TreeMap<>();
    Watched own = watched.get(monitor);
    AdminUnits.Unit unit = own == null ? null : own.units().find(unitId);
    Reach reach = reach(RegionKeys.key('m', monitor));
    if (own == null
        || unit == null
        || reach.first() > reach.newest()
        || own.monitor().detectors().stream().noneMatch(d -> d.name().equals(detector))) {
      return due;
    }
    RegionSettings settings = own.units().settings();
    Calendar period = settings.period();
    Map<Integer, PixelSums> changes = new HashMap<>();
    for (byte[] key :
        records.keys(RegionKeys.key('a', monitor, detector, unitId, "" + period.slots()))) {
      changes.put(RegionKeys.dayOf(key), records.require(key, PixelSums::read));
    }
    PixelSums running = new PixelSums();
    for (int start = period.stepStart(reach.first());
        start <= reach.newest();
        start = period.stepEnd(start) + 1) {
      running.carryOver();
      running.add(changes.getOrDefault(start, new PixelSums()), 1);
      if (start >= from) {
        due.put(start, summary(monitor, detector, unit, settings, start, running));
      }
    }
    return due;
  }

  private static Summary summary(
      String monitor,
      String detector,
      AdminUnits.Unit unit,
      RegionSettings settings,
      int start,
      PixelSums totals) {
    LocalDate first = LocalDate.ofEpochDay(start);
    LocalDate last = LocalDate.ofEpochDay(settings.period().stepEnd(start));
    boolean sized = totals.get(PixelSums.MONITORED_AREA) > 0;
    double observed = share(totals, PixelSums.OBSERVED, sized);
    double alerted = share(totals, PixelSums.ALERT, sized);
    long alerts = totals.get(PixelSums.ALERT);
    return new Summary(
        Hashes.id(monitor, detector, first + " " + last, unit.id()),
        0,
        monitor,
        detector,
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

  private Reach reach(byte[] key) {
    return records.require(key, Reach::read);
  }

  private void write(byte[] key, Reach reach) {
    records.put(key, out -> out.i32(reach.first()).i32(reach.newest()).i64(reach.fingerprint()));
  }
}
