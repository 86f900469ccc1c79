package io.landpulse.spatial.region;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.engine.ByteStore;
import io.landpulse.model.engine.Census;
import io.landpulse.model.engine.Monitor;
import io.landpulse.model.series.Calendar;
import io.landpulse.model.store.VersionedRecords;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;

/**
 * Remembers what each cell has added to the summaries, so that after any change, a retraction or a
 * late scene included, the difference can be sent. It lives in the engine's store.
 *
 * <pre>
 * 'rs' monitor, cell          i32 frozen before, i32 the newest period's first day, UnitTotals of steps
 * 'ro' monitor, cell, day     Tally of what was observed in the period from that day
 * </pre>
 */
public final class CellContributions {
  private record Steps(int frozenBefore, int newest, UnitTotals tally) {
    static Steps read(ByteReader in) {
      return new Steps(in.i32(), in.i32(), UnitTotals.read(in));
    }
  }

  private final VersionedRecords records;

  public CellContributions(ByteStore store) {
    records = RegionKeys.open(store);
  }

  /**
   * Counts a cell again, and returns the records for {@link Summaries#accept}; none if it is the
   * same.
   */
  public List<byte[]> recount(Census census, Monitor monitor, AdminUnits units) {
    String cell = census.key().id() + "/" + census.key().pixels();
    Calendar period = units.settings().period();
    CellCounter counter = new CellCounter(census, units, monitor.detectors());
    int frozen = census.frozenBefore();
    UnitTotals change = new UnitTotals();

    byte[] stepsKey = RegionKeys.key('s', monitor.name(), cell);
    Steps before = records.get(stepsKey, Steps::read);
    Steps now = new Steps(frozen, period.stepStart(census.newestDay()), counter.steps());
    // The engine forgets very old alerts, which must not change the periods that they were in.
    change.add(now.tally(), 1, before == null ? Integer.MIN_VALUE : before.frozenBefore());
    if (before != null) {
      change.add(before.tally(), -1, before.frozenBefore());
    }
    boolean moved =
        before == null || before.newest() != now.newest() || before.frozenBefore() != frozen;
    if (moved || !change.isZero()) {
      records.put(stepsKey, out -> now.tally().write(out.i32(frozen).i32(now.newest())));
    }

    byte[] prefix = RegionKeys.key('o', monitor.name(), cell);
    int from = period.stepStart(census.changedFrom());
    Set<Integer> starts = new TreeSet<>();
    Arrays.stream(census.days(from)).map(period::stepStart).forEach(starts::add);
    Set<Integer> counted = Set.copyOf(starts);
    if (before != null && (census.changedFrom() == frozen || before.frozenBefore() != frozen)) {
      // Only after a replay can there be periods of other settings, or any to let go of.
      for (byte[] key : records.keys(prefix)) {
        if (RegionKeys.dayOf(key) < frozen) {
          records.delete(key);
        } else if (RegionKeys.dayOf(key) >= from) {
          starts.add(RegionKeys.dayOf(key));
        }
      }
    }
    for (int start : starts) {
      replace(
          RegionKeys.dated(prefix, start),
          counted.contains(start) ? counter.observed(start) : new UnitTotals(),
          change);
    }
    boolean same = change.isZero();
    return same && !moved
        ? List.of()
        : new TotalsChange(monitor.name(), census.newestDay(), change).records();
  }

  /**
   * Deletes what a monitor's cells have added, for as long as {@code keepGoing} allows, and at
   * least some. True if nothing is left; otherwise call it again. It sends no change of totals.
   */
  public boolean remove(String monitor, BooleanSupplier keepGoing) {
    while (RegionKeys.deleteSome(records, monitor, "os")) {
      if (!keepGoing.getAsBoolean()) {
        return false;
      }
    }
    return true;
  }

  private void replace(byte[] key, UnitTotals now, UnitTotals change) {
    UnitTotals difference = new UnitTotals();
    difference.add(now, 1, Integer.MIN_VALUE);
    UnitTotals before = records.get(key, UnitTotals::read);
    if (before != null) {
      difference.add(before, -1, Integer.MIN_VALUE);
    }
    if (difference.isZero()) {
      return;
    }
    change.add(difference, 1, Integer.MIN_VALUE);
    if (now.isZero()) {
      records.delete(key);
    } else {
      records.put(key, now::write);
    }
  }
}
