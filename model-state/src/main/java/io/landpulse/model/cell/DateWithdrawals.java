package io.landpulse.model.cell;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.codec.Hashes;
import io.landpulse.model.lifecycle.PixelPlace;
import io.landpulse.model.log.LogChange;
import io.landpulse.model.log.LoggedEvent;
import io.landpulse.model.store.RecordFormat;
import io.landpulse.model.store.StateStore;
import io.landpulse.model.store.VersionedRecords;
import io.landpulse.schemas.DateWithdrawal;
import io.landpulse.schemas.InvalidEventException;
import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The withdrawals of whole dates that a store has had. Each becomes an ordinary withdrawal in the
 * log of a cell, either when a walk reaches the cell or just before the cell's next event of that
 * date.
 *
 * <pre>
 * 'X' u8 length, monitor, i64 hash of the id:
 * u8 version 1, text id, i32 day, i64 revision (-1 for none), text source, text pixel,
 * u8 1 and four f64 for a box or u8 0, i64 pixels that have lost a value
 * </pre>
 */
public final class DateWithdrawals {
  private static final long HIGHEST_PRESENT = -1;

  private record Stored(DateWithdrawal withdrawal, long pixels) {}

  private final VersionedRecords records;
  // Every event asks, and nearly always in vain, so the answers are kept on the heap.
  private final Map<String, Map<Integer, List<DateWithdrawal>>> byMonitorAndDay = new HashMap<>();

  public DateWithdrawals(StateStore store) {
    records = new VersionedRecords(store, new RecordFormat(1, 1), "record of a withdrawal");
  }

  /** Stores a withdrawal. False if one with its id is there already. */
  public boolean add(DateWithdrawal withdrawal) {
    if (find(withdrawal.monitor(), withdrawal.id()) != null) {
      return false;
    }
    put(withdrawal, 0);
    byMonitorAndDay.remove(withdrawal.monitor());
    return true;
  }

  public @Nullable DateWithdrawal find(String monitor, String id) {
    Stored stored = records.get(key(monitor, id), in -> read(monitor, in));
    return stored == null ? null : stored.withdrawal();
  }

  /** The number of pixels that have lost a value to a withdrawal so far. */
  public long pixels(String monitor, String id) {
    Stored stored = records.get(key(monitor, id), in -> read(monitor, in));
    return stored == null ? 0 : stored.pixels();
  }

  /** Adds to the count of {@link #pixels}. */
  public void count(DateWithdrawal withdrawal, int pixels) {
    if (pixels > 0) {
      put(withdrawal, pixels(withdrawal.monitor(), withdrawal.id()) + pixels);
    }
  }

  /** A monitor's withdrawals of one day. */
  public List<DateWithdrawal> of(String monitor, int day) {
    return byMonitorAndDay.computeIfAbsent(monitor, this::readAll).getOrDefault(day, List.of());
  }

  /**
   * Puts a withdrawal into a cell's log, unless it is there already or concerns no pixel of the
   * cell.
   */
  public static LogChange applyTo(Cell cell, DateWithdrawal withdrawal)
      throws InvalidEventException {
    int day = dayOf(withdrawal);
    long command = Hashes.fingerprint(withdrawal.id());
    if (cell.log.hasWithdrawal(day, command)) {
      return LogChange.NONE;
    }
    BitSet pixels = new BitSet();
    IntStream.range(0, cell.id.pixels())
        .filter(pixel -> concerns(withdrawal, cell, pixel))
        .forEach(pixels::set);
    if (pixels.isEmpty()) {
      return LogChange.NONE;
    }
    String source = IncomingEvent.sourceName(withdrawal.source());
    long revision =
        withdrawal.revision() != null
            ? withdrawal.revision()
            : Math.max(0, cell.log.highestRevision(day, source));
    return cell.log.add(
        LoggedEvent.withdrawing(
            day, revision, source, new LoggedEvent.Withdrawal(pixels, command)));
  }

  public static int dayOf(DateWithdrawal withdrawal) {
    return (int) withdrawal.date().toEpochDay();
  }

  private static boolean concerns(DateWithdrawal withdrawal, Cell cell, int pixel) {
    if (withdrawal.pixel() != null && !withdrawal.pixel().equals(cell.places.named(pixel).id())) {
      return false;
    }
    if (withdrawal.box() == null) {
      return true;
    }
    PixelPlace place = cell.places.of(pixel);
    return place.lon() != null
        && place.lat() != null
        && withdrawal.box().holds(place.lon(), place.lat());
  }

  private Map<Integer, List<DateWithdrawal>> readAll(String monitor) {
    return records.keys(CellKeys.ofMonitor(CellKeys.DATE_WITHDRAWAL, monitor)).stream()
        .map(key -> records.require(key, in -> read(monitor, in)).withdrawal())
        .collect(Collectors.groupingBy(DateWithdrawals::dayOf));
  }

  private static byte[] key(String monitor, String id) {
    byte[] prefix = CellKeys.ofMonitor(CellKeys.DATE_WITHDRAWAL, monitor);
    return ByteBuffer.allocate(prefix.length + Long.BYTES)
        .put(prefix)
        .putLong(Hashes.fingerprint(id))
        .array();
  }

  private void put(DateWithdrawal withdrawal, long pixels) {
    records.put(
        key(withdrawal.monitor(), withdrawal.id()),
        out -> {
          out.text(withdrawal.id()).i32(dayOf(withdrawal));
          out.i64(Objects.requireNonNullElse(withdrawal.revision(), HIGHEST_PRESENT));
          out.text(Objects.requireNonNullElse(withdrawal.source(), ""));
          out.text(Objects.requireNonNullElse(withdrawal.pixel(), ""));
          DateWithdrawal.Box box = withdrawal.box();
          out.u8(box == null ? 0 : 1);
          if (box != null) {
            out.f64(box.west()).f64(box.south()).f64(box.east()).f64(box.north());
          }
          out.i64(pixels);
        });
  }

  private static Stored read(String monitor, ByteReader in) {
    String id = in.text();
    LocalDate date = LocalDate.ofEpochDay(in.i32());
    long revision = in.i64();
    String source = in.text();
    String pixel = in.text();
    DateWithdrawal.Box box =
        in.u8() == 0 ? null : new DateWithdrawal.Box(in.f64(), in.f64(), in.f64(), in.f64());
    return new Stored(
        new DateWithdrawal(
            id,
            monitor,
            date,
            revision == HIGHEST_PRESENT ? null : revision,
            source.isEmpty() ? null : source,
            pixel.isEmpty() ? null : pixel,
            box),
        in.i64());
  }
}
