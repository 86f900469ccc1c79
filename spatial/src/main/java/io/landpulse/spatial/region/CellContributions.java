package io.landpulse.spatial.region;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.engine.ByteStore;
import io.landpulse.model.engine.Census;
import io.landpulse.model.engine.Monitor;
import io.landpulse.model.series.Calendar;
import io.landpulse.model.store.RecordFormat;
import io.landpulse.model.store.VersionedRecords;
import io.landpulse.spatial.region.TotalsChange.Progress;
import io.landpulse.spatial.work.Guard;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Remembers what each cell has added to the summaries, so that after any change, a retraction or a
 * late scene included, the difference can be sent. It lives in the engine's store.
 *
 * <pre>
 * 'rs' monitor, cell          i32 frozen before, i32 the first day of the period that the cell has
 *                             reached (in version 1, that of its newest event), UnitTotals of steps
 * 'rb' monitor, cell          a count failed, so the next must cover all periods
 * 'ro' monitor, cell, day     UnitTotals of what was observed in the period from that day
 * </pre>
 */
public final class CellContributions {
  private record Steps(int frozenBefore, int reached, boolean counted, UnitTotals tally) {
    static Steps read(ByteReader in) {
      return new Steps(in.i32(), in.i32(), in.version() > 1, UnitTotals.read(in));
    }
  }

  private final VersionedRecords records;
  private final VersionedRecords steps;
  private final Guard guard;
  // Null until the store has been asked.
  private @Nullable Boolean anyOwed;

  public CellContributions(ByteStore store) {
    this(store, Guard.NONE);
  }

  /** A guard of the store sets aside a count that fails, until its cell next changes. */
  public CellContributions(ByteStore store, Guard guard) {
    records = RegionKeys.open(store);
    steps = new VersionedRecords(records.store(), new RecordFormat(1, 2), records.subject());
    this.guard = guard;
  }

  /**
   * Counts a cell again, and returns the records for {@link Summaries#accept}; none if it is the
   * same.
   */
  public List<byte[]> recount(Census census, Monitor monitor, AdminUnits units) {
    String cell = census.key().id() + "/" + census.key().pixels();
    byte[] owedKey = RegionKeys.key('b', monitor.name(), cell);
    List<byte[]> changes = new ArrayList<>();
    Runnable step =
        () -> {
          if (anyOwed == null) {
            anyOwed = records.firstKey(RegionKeys.key('b'), RegionKeys.key('b')) != null;
          }
          boolean owed = anyOwed && records.has(owedKey);
          if (owed) {
            records.delete(owedKey);
          }
          changes.addAll(count(census, cell, owed, monitor, units));
        };
    String place = "the count of '" + census.key().id() + "'";
    if (guard.attempt(step, () -> new Guard.Piece(Guard.Feature.REGIONS, monitor.name(), place))) {
      return changes;
    }
    records.mark(owedKey);
    anyOwed = true;
    return List.of();
  }

  private List<byte[]> count(
      Census census, String cell, boolean owed, Monitor monitor, AdminUnits units) {
    Calendar period = units.settings().period();
    CellCounter counter = new CellCounter(census, units, monitor.detectors());
    int frozen = census.frozenBefore();
    UnitTotals change = new UnitTotals();

    byte[] stepsKey = RegionKeys.key('s', monitor.name(), cell);
    Steps before = steps.get(stepsKey, Steps::read);
    int reachedDay = census.reachedDay();
    int reached = reachedDay == Census.NOT_YET ? RegionKeys.EVER : period.stepStart(reachedDay);
    Steps now = new Steps(frozen, reached, true, counter.steps());
    // The engine forgets very old alerts, which must not change the periods that they were in.
    change.add(now.tally(), 1, before == null ? Integer.MIN_VALUE : before.frozenBefore());
    if (before != null) {
      change.add(before.tally(), -1, before.frozenBefore());
    }
    Progress progress =
        before == null
            ? new Progress(RegionKeys.EVER, true, reached, true)
            : before.counted() && before.reached() == reached
                ? Progress.NONE
                : new Progress(before.reached(), before.counted(), reached, true);
    boolean moved = !progress.equals(Progress.NONE);
    if (moved || before == null || before.frozenBefore() != frozen || !change.isZero()) {
      steps.put(stepsKey, out -> now.tally().write(out.i32(frozen).i32(reached)));
    }

    byte[] prefix = RegionKeys.key('o', monitor.name(), cell);
    int changedFrom = owed ? frozen : census.changedFrom();
    int from = period.stepStart(changedFrom);
    Set<Integer> starts = new TreeSet<>();
    Arrays.stream(census.days(from)).map(period::stepStart).forEach(starts::add);
    Set<Integer> counted = Set.copyOf(starts);
    // A withdrawal can leave the period of the change with no event.
    starts.add(from);
    if (before != null && (changedFrom == frozen || before.frozenBefore() != frozen)) {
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
        : new TotalsChange(monitor.name(), progress, change).records();
  }

  /**
   * Deletes what a monitor's cells have added, for as long as {@code keepGoing} allows, and at
   * least some. True if nothing is left; otherwise call it again. It sends no change of totals.
   */
  public boolean remove(String monitor, BooleanSupplier keepGoing) {
    while (RegionKeys.deleteSome(records, monitor, "obs")) {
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
