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
import io.landpulse.spatial.work.Guard;
import io.landpulse.spatial.work.WorkList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Adds up the cells' contributions, and keeps a summary for every detector, unit and period from
 * the first in which anything was monitored to the newest that a cell has reached. All state is in
 * the store; {@link MonitorReach} and {@link SentSummaries} have the other records.
 *
 * <pre>
 * 'ra' monitor, detector, unit, periods, day     PixelSums
 * 'rd' monitor, detector, unit                   i32 the day from which its summaries are stale
 * 'ru' monitor                                   the same for all its units
 * 'rv' monitor                                   the units that have summaries are being marked stale,
 *                                                from this key on
 * 'rg' monitor                                   its summaries are being sent again, from this key on
 * 'rx' monitor                                   it is being removed, from this key on
 * 'rq' monitor, turn as a text                   a TotalsChange that failed, or waits for the removal
 * 'rt'                                           i64 the last turn
 * </pre>
 */
public final class Summaries {
  // The kinds of key that stand for work, in the order in which it is done.
  private static final String STAGES = "xqmlwuvdg";

  /** Takes a summary, or null for one that is no more, as when its unit has left the file. */
  @FunctionalInterface
  public interface Sink {
    void accept(String id, @Nullable Summary summary);

    /** Hears, after a unit's changes, of its newest summary whose level is known, if it has one. */
    default void newestObserved(UnitKey unit, @Nullable Summary summary) {}
  }

  /** A monitor that has regions. */
  public record Watched(Monitor monitor, AdminUnits units) {
    long fingerprint() {
      RegionSettings s = units.settings();
      List<String> detectors = monitor.detectors().stream().map(NamedDetector::name).toList();
      return Hashes.fingerprint(s.counting(), s.levels() + " " + s.minObserved() + detectors);
    }
  }

  private final VersionedRecords records;
  private final Guard guard;
  private final SentSummaries sent;
  private final WorkList work;
  private final Map<String, Watched> watched;
  private final Map<String, Long> fingerprints = new HashMap<>();

  public Summaries(ByteStore store, Map<String, Watched> watched) {
    this(store, Guard.NONE, watched);
  }

  /** The same, where a guard of the store sets aside the work that fails. */
  public Summaries(ByteStore store, Guard guard, Map<String, Watched> watched) {
    this.records = RegionKeys.open(store);
    this.guard = guard;
    this.watched = watched;
    sent = new SentSummaries(records);
    List<byte[]> stages = STAGES.chars().mapToObj(kind -> RegionKeys.key((char) kind)).toList();
    work = new WorkList(store, guard, stages, new RegionWork());
    watched.forEach((name, own) -> fingerprints.put(name, own.fingerprint()));
  }

  /** Takes a record from {@link CellContributions#recount}. */
  public void accept(byte[] record) throws InvalidEventException {
    TotalsChange change = TotalsChange.read(record);
    String monitor = change.monitor();
    Runnable step =
        () -> {
          if (records.has(RegionKeys.key('x', monitor))) {
            queue(monitor, record);
          } else {
            add(change);
          }
        };
    if (!guard.attempt(step, () -> piece(monitor, "a change of totals"))) {
      queue(monitor, record);
    }
    work.retry(monitor);
  }

  // Changes are sums, so one that waits may be added after later ones.
  private void queue(String monitor, byte[] record) {
    long turn =
        1 + Objects.requireNonNullElse(records.get(RegionKeys.key('t'), ByteReader::i64), 0L);
    records.put(RegionKeys.key('t'), out -> out.i64(turn));
    records.put(RegionKeys.key('q', monitor, "" + turn), out -> out.rest(record));
  }

  private void add(TotalsChange change) {
    String monitor = change.monitor();
    int oldestKept = RegionKeys.NEVER;
    int oldestEmptied = RegionKeys.NEVER;
    for (Map.Entry<UnitTotals.Slot, PixelSums> entry : change.tally().slots.entrySet()) {
      UnitTotals.Slot slot = entry.getKey();
      UnitKey unit = new UnitKey(monitor, slot.detector(), slot.unit());
      byte[] key = RegionKeys.dated(unit.totalsKey(slot.perYear()), slot.start());
      PixelSums sum =
          Objects.requireNonNullElse(records.get(key, PixelSums::read), new PixelSums());
      sum.add(entry.getValue(), 1);
      if (sum.isZero()) {
        records.delete(key);
        oldestEmptied = Math.min(oldestEmptied, slot.start());
      } else {
        records.put(key, sum::write);
        oldestKept = Math.min(oldestKept, slot.start());
      }
      markStale(unit.key('d'), slot.start());
    }
    if (new MonitorReach(records, monitor).follow(change, oldestKept, oldestEmptied)) {
      markStale(RegionKeys.key('u', monitor), RegionKeys.EVER);
    }
  }

  /** Has {@link #settle} give the last record of every standing summary again, as it was. */
  public void republish() {
    for (byte[] key : records.keys(RegionKeys.key('m'))) {
      beginWalk('g', monitorOf(key));
    }
  }

  /** Has {@link #settle} take back all summaries of a monitor and delete their state. */
  public void remove(String monitor) {
    "milwuvg".chars().forEach(kind -> records.delete(RegionKeys.key((char) kind, monitor)));
    records.keys(RegionKeys.key('q', monitor)).forEach(records::delete);
    beginWalk('x', monitor);
    work.retry(monitor);
  }

  /** The pieces whose results are out of date, because a step has failed. */
  public List<Guard.Piece> setAside() {
    return work.setAside();
  }

  /** Whether there is work, apart from what is set aside. */
  public boolean hasPending() {
    return work.hasPending();
  }

  /** Works for as long as {@code keepGoing} allows, and does at least one step. True if done. */
  public boolean settle(BooleanSupplier keepGoing, Sink out) {
    return settle(keepGoing, out, out);
  }

  /** The same, where {@code noNews} takes the records of a republishing or a removal. */
  public boolean settle(BooleanSupplier keepGoing, Sink out, Sink noNews) {
    return work.work(keepGoing, key -> step(key, out, noNews));
  }

  private void step(byte[] key, Sink out, Sink noNews) {
    MonitorReach reach = new MonitorReach(records, monitorOf(key));
    switch (key[1]) {
      case 'x' -> removeSome(key, noNews);
      case 'q' -> addQueued(key);
      case 'm' -> adoptSettings(reach);
      case 'l' -> {
        if (reach.lookOn()) {
          markStale(RegionKeys.key('u', reach.monitor()), RegionKeys.EVER);
        }
      }
      case 'w' -> moveNewest(key, reach);
      case 'u' -> markAllUnits(key);
      case 'v' -> walkOn(key, unit -> markStale(unit.key('d'), RegionKeys.EVER));
      case 'd' -> publish(key, out);
      default ->
          walkOn(key, unit -> sent.repeat(unit, periods(unit, RegionKeys.EVER).due(), noNews));
    }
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
    String monitor = monitorOf(chore);
    List<byte[]> keys = sent.removeSome(monitor, records.require(chore, ByteReader::rest), out);
    if (!keys.isEmpty()) {
      records.put(chore, bytes -> bytes.rest(keys.get(keys.size() - 1)));
    } else if (!RegionKeys.deleteSome(records, monitor, "dna")) {
      records.delete(chore);
    }
  }

  private void beginWalk(char chore, String monitor) {
    records.put(RegionKeys.key(chore, monitor), out -> out.rest(RegionKeys.key('p', monitor)));
  }

  /** Visits the next unit that has had summaries, and ends the chore after the last. */
  private void walkOn(byte[] chore, Consumer<UnitKey> visitor) {
    byte[] all = RegionKeys.key('p', monitorOf(chore));
    byte[] key = records.firstKey(all, records.require(chore, ByteReader::rest));
    if (key == null) {
      records.delete(chore);
    } else {
      UnitKey unit = UnitKey.of(key);
      visitor.accept(unit);
      records.put(chore, bytes -> bytes.rest(unit.beyond('p')));
    }
  }

  private boolean hasOtherSettings(MonitorReach reach) {
    return reach.span().fingerprint() != fingerprints.getOrDefault(reach.monitor(), 0L);
  }

  private void adoptSettings(MonitorReach reach) {
    reach.inherit();
    if (hasOtherSettings(reach)) {
      MonitorReach.Span span = reach.span();
      long fingerprint = fingerprints.getOrDefault(reach.monitor(), 0L);
      reach.keep(new MonitorReach.Span(span.first(), span.newest(), fingerprint));
      markStale(RegionKeys.key('u', reach.monitor()), RegionKeys.EVER);
      beginWalk('v', reach.monitor());
    }
  }

  private void moveNewest(byte[] mark, MonitorReach reach) {
    MonitorReach.Span span = reach.span();
    int newest = reach.newest();
    if (newest != span.newest()) {
      reach.keep(new MonitorReach.Span(span.first(), newest, span.fingerprint()));
      markStale(RegionKeys.key('u', reach.monitor()), Math.min(newest, span.newest()));
    }
    records.delete(mark);
  }

  private void markAllUnits(byte[] mark) {
    String monitor = monitorOf(mark);
    int fromDay = records.require(mark, ByteReader::i32);
    Watched own = watched.get(monitor);
    if (own != null) {
      for (NamedDetector detector : own.monitor().detectors()) {
        for (AdminUnits.Unit unit : own.units().all()) {
          markStale(new UnitKey(monitor, detector.name(), unit.id()).key('d'), fromDay);
        }
      }
    }
    records.delete(mark);
  }

  private void markStale(byte[] key, int fromDay) {
    Integer already = records.get(key, ByteReader::i32);
    if (already == null || fromDay < already) {
      records.put(key, out -> out.i32(fromDay));
    }
  }

  private void publish(byte[] staleKey, Sink out) {
    UnitKey unit = UnitKey.of(staleKey);
    // A month holds the dekad that went stale.
    int from = Calendar.MONTHLY.stepStart(records.require(staleKey, ByteReader::i32));
    UnitPeriods periods = periods(unit, from);
    sent.update(unit, from, periods.due(), out);
    Summary newest = periods.newestObserved();
    out.newestObserved(unit, newest == null ? null : sent.asSent(unit, newest));
    records.delete(staleKey);
  }

  private UnitPeriods periods(UnitKey unit, int from) {
    return UnitPeriods.of(records, watched.get(unit.monitor()), unit, from);
  }

  private static String monitorOf(byte[] key) {
    return RegionKeys.textsOf(key, 1).get(0);
  }

  private static Guard.Piece piece(String monitor, String place) {
    return new Guard.Piece(Guard.Feature.REGIONS, monitor, place);
  }

  private final class RegionWork implements WorkList.Meaning {
    @Override
    public boolean isDue(byte[] key) {
      if (key[1] == 'm') {
        MonitorReach reach = new MonitorReach(records, monitorOf(key));
        return reach.isFromRelease1() || hasOtherSettings(reach);
      }
      // A monitor waits for its removal, also while that is set aside.
      return key[1] == 'x' || !records.has(RegionKeys.key('x', monitorOf(key)));
    }

    @Override
    public Guard.Piece describe(byte[] key) {
      if (key[1] == 'd') {
        UnitKey unit = UnitKey.of(key);
        return piece(
            unit.monitor(), "detector %s, unit '%s'".formatted(unit.detector(), unit.unit()));
      }
      return piece(monitorOf(key), key[1] == 'q' ? "a change of totals" : "all units");
    }
  }
}
