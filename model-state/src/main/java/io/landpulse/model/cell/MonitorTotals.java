package io.landpulse.model.cell;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.lifecycle.StateCounts;
import io.landpulse.model.log.ObservationLog;
import io.landpulse.model.monitor.DetectorPlan;
import io.landpulse.model.store.RecordFormat;
import io.landpulse.model.store.StateStore;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * The totals over one monitor's cells in one store. A cell that awaits a replay counts as it stood
 * before. Counts are kept apart by the settings that made them, so a cell need not name its
 * detectors.
 *
 * <pre>
 * u8 version 2, i32 newest day, i64 pending cells, then for each fingerprint of settings in use:
 * i64 fingerprint, varint detectors, text name[detectors], i64 pixels[detectors][StateCounts]
 * </pre>
 */
public final class MonitorTotals {
  private static final RecordFormat FORMAT = new RecordFormat(1, 2);

  @SuppressWarnings("ArrayRecordComponent")
  private record Counts(List<String> detectors, long[] pixels) {
    static Counts zero(List<String> detectors) {
      return new Counts(detectors, new long[detectors.size() * StateCounts.STORED]);
    }
  }

  private final String monitor;
  private final Map<Long, Counts> byFingerprint = new TreeMap<>();
  private int newestDay = ObservationLog.EMPTY;
  private long pendingCells;

  private MonitorTotals(String monitor) {
    this.monitor = monitor;
  }

  static MonitorTotals load(String monitor, StateStore store, FingerprintAliases aliases) {
    MonitorTotals totals = new MonitorTotals(monitor);
    byte[] stored = store.get(CellKeys.totals(monitor));
    return stored == null
        ? totals
        : FORMAT.decode(
            stored,
            in -> totals.read(in, aliases),
            () -> "record of the totals of monitor " + monitor,
            store);
  }

  public String monitor() {
    return monitor;
  }

  /** The day of the newest event, or {@link ObservationLog#EMPTY} before the first. */
  public int newestDay() {
    return newestDay;
  }

  public long pendingCells() {
    return pendingCells;
  }

  /** A detector's pixels in one state, which is given by its place in {@link StateCounts}. */
  public long pixels(String detector, int state) {
    long sum = 0;
    for (Counts counts : byFingerprint.values()) {
      int rank = counts.detectors().indexOf(detector);
      sum += rank < 0 ? 0 : counts.pixels()[rank * StateCounts.STORED + state];
    }
    return sum;
  }

  /** Takes out what a cell was when it was opened, and puts in what it is. */
  void update(Cell cell) {
    newestDay = Math.max(newestDay, cell.log.newestDay());
    pendingCells += cell.isPending() ? 1 : 0;
    if (cell.hasCurrentSettings()) {
      byFingerprint.computeIfAbsent(
          cell.fingerprint,
          unused ->
              Counts.zero(
                  cell.monitor.detectors.stream().map(DetectorPlan::name).sorted().toList()));
    }
    add(cell.fingerprint, cell.counts, 1);
    takeOut(cell);
  }

  /** Takes out what a cell was when it was opened. */
  void takeOut(Cell cell) {
    pendingCells -= cell.opened.pending() ? 1 : 0;
    add(cell.opened.fingerprint(), cell.opened.counts(), -1);
    byFingerprint.values().removeIf(counts -> Arrays.stream(counts.pixels()).allMatch(n -> n == 0));
  }

  private void add(long fingerprint, int[] ofCell, long sign) {
    Counts counts = byFingerprint.get(fingerprint);
    if (counts != null && counts.pixels().length == ofCell.length) {
      Arrays.setAll(counts.pixels(), i -> counts.pixels()[i] + sign * ofCell[i]);
    }
  }

  void setNewestDay(int day) {
    newestDay = day;
  }

  byte[] toBytes() {
    return FORMAT.encode(
        out -> {
          out.i32(newestDay).i64(pendingCells);
          byFingerprint.forEach(
              (fingerprint, counts) -> {
                out.i64(fingerprint).varint(counts.detectors().size());
                counts.detectors().forEach(out::text);
                Arrays.stream(counts.pixels()).forEach(out::i64);
              });
        });
  }

  private MonitorTotals read(ByteReader in, FingerprintAliases aliases) {
    newestDay = in.i32();
    pendingCells = in.i64();
    while (in.hasMore()) {
      // Two fingerprints of release 1 can stand for one of today, so their counts add up.
      long fingerprint = aliases.current(in.i64());
      List<String> names = Stream.generate(in::text).limit(in.count()).toList();
      long[] pixels =
          byFingerprint.computeIfAbsent(fingerprint, unused -> Counts.zero(names)).pixels();
      int stored = StateCounts.storedIn(in.version());
      Arrays.setAll(pixels, i -> pixels[i] + (i % StateCounts.STORED < stored ? in.i64() : 0));
    }
    return this;
  }
}
