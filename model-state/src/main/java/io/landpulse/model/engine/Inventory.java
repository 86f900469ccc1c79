package io.landpulse.model.engine;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.codec.ByteWriter;
import io.landpulse.model.log.ObservationLog;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The totals over one monitor's cells in one store. Once an engine has given it out, it never
 * changes. A cell that awaits a replay counts as it stood before.
 *
 * <p>Counts are kept apart by the settings that made them, so a cell need not name its detectors.
 *
 * <pre>
 * u8 version 1, i32 newest day, i64 pending cells, then for each fingerprint of settings in use:
 * i64 fingerprint, varint detectors, text name[detectors], i64 pixels[detectors][PixelState]
 * </pre>
 */
public final class Inventory {
  static final int STATES = PixelState.values().length;

  @SuppressWarnings("ArrayRecordComponent")
  private record Edition(List<String> detectors, long[] pixels) {}

  private final String monitor;
  private final Map<Long, Edition> editions = new TreeMap<>();
  int newestDay = ObservationLog.EMPTY;
  private long pendingCells;

  Inventory(String monitor) {
    this.monitor = monitor;
  }

  public String monitor() {
    return monitor;
  }

  /** The date of the newest event, with or without a valid value. Null before the first. */
  public @Nullable LocalDate newest() {
    return newestDay == ObservationLog.EMPTY ? null : LocalDate.ofEpochDay(newestDay);
  }

  /** The pixels of tables, and the blocks, that have had an event which awaits their replay. */
  public long pendingCells() {
    return pendingCells;
  }

  @SuppressWarnings("EnumOrdinal") // The order is part of the stored format.
  public long pixels(String detector, PixelState state) {
    long sum = 0;
    for (Edition edition : editions.values()) {
      int rank = edition.detectors().indexOf(detector);
      sum += rank < 0 ? 0 : edition.pixels()[rank * STATES + state.ordinal()];
    }
    return sum;
  }

  /** Takes out what a cell was when it was opened, and puts in what it is. */
  void update(Cell cell) {
    newestDay = Math.max(newestDay, cell.log.newestDay());
    pendingCells += Boolean.compare(cell.isPending(), cell.opened.pending());
    if (cell.fingerprint == cell.monitor.fingerprint) {
      editions.computeIfAbsent(
          cell.fingerprint,
          unused -> {
            List<String> names =
                cell.monitor.detectors().stream().map(NamedDetector::name).sorted().toList();
            return new Edition(names, new long[names.size() * STATES]);
          });
    }
    add(cell.opened.fingerprint(), cell.opened.counts(), -1);
    add(cell.fingerprint, cell.counts, 1);
    editions.values().removeIf(edition -> Arrays.stream(edition.pixels()).allMatch(n -> n == 0));
  }

  private void add(long fingerprint, int[] counts, long sign) {
    Edition edition = editions.get(fingerprint);
    if (edition != null && edition.pixels().length == counts.length) {
      Arrays.setAll(edition.pixels(), i -> edition.pixels()[i] + sign * counts[i]);
    }
  }

  byte[] toBytes() {
    ByteWriter out = new ByteWriter(128).u8(Cell.VERSION).i32(newestDay).i64(pendingCells);
    editions.forEach(
        (fingerprint, edition) -> {
          out.i64(fingerprint).varint(edition.detectors().size());
          edition.detectors().forEach(out::text);
          Arrays.stream(edition.pixels()).forEach(out::i64);
        });
    return out.toBytes();
  }

  void read(ByteReader in) {
    Cell.requireVersion(in.u8(), () -> "the totals of monitor " + monitor);
    newestDay = in.i32();
    pendingCells = in.i64();
    while (in.hasMore()) {
      long fingerprint = in.i64();
      List<String> names = Stream.generate(in::text).limit(in.count()).toList();
      long[] pixels = new long[names.size() * STATES];
      Arrays.setAll(pixels, i -> in.i64());
      editions.put(fingerprint, new Edition(names, pixels));
    }
  }
}
