package io.landpulse.model.cell;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.codec.ByteWriter;
import io.landpulse.model.lifecycle.MonitorRules;
import io.landpulse.model.log.ObservationLog;
import io.landpulse.model.monitor.MonitorPlan;
import io.landpulse.model.store.RecordFormat;
import io.landpulse.model.store.StateFaults;
import io.landpulse.model.store.StateStore;
import io.landpulse.model.store.WriteBatch;
import io.landpulse.schemas.Alert;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/**
 * The stored state of one pixel or block, opened for one call. Its head is little-endian:
 *
 * <pre>
 * u8    format version, 1; it covers every record of the cell
 * u8    flags: 1 a replay is pending, 2 alerts were sent
 * i64   fingerprint of the monitor's settings that made the snapshot
 * i32   the last day that the snapshot has taken in; later ones are stepped again from the log
 * i32   the first day that the base has not taken in
 * i32   the day of the last late observation
 * the CellExtent
 * bytes the snapshot of a pixel; a block's has records of its own
 * the log's index
 * varint n, varint counts[n]: the pixels in each PixelState, for each detector in order of name
 * </pre>
 */
public final class Cell {
  /** The format of a head, whose version covers every record of its cell. */
  private static final RecordFormat FORMAT = new RecordFormat(1, 1);

  private static final int PENDING = 1;
  private static final int ALERTED = 2;
  private static final int[] UNCOUNTED = {};
  private static final byte[] NO_SNAPSHOT = {};

  /** What the cell had added to its {@link MonitorTotals} when it was opened. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Opened(long fingerprint, boolean pending, int[] counts) {}

  public final CellId id;
  public final MonitorPlan monitor;
  public final ObservationLog log;
  public final CellExtent extent;
  public final PixelPlaces places;
  public final FingerprintAliases aliases;

  /** The last day that the snapshot has taken in. */
  public int snapshotDay = MonitorRules.DAWN;

  /** The first day that the base has not taken in. */
  public int baseDay = MonitorRules.DAWN;

  /** The day of the last late observation, by which the retractions that it causes are dated. */
  public int lateDay = MonitorRules.DAWN;

  /** The pixels in each state as of the last step. The array is replaced, and never altered. */
  public int[] counts = UNCOUNTED;

  final CellKeys keys;
  final WriteBatch batch;
  final AlertPages sent = new AlertPages(this);
  final Opened opened;

  /** The alert records that go out once the batch has been written. */
  final List<Alert> outbox = new ArrayList<>();

  long fingerprint;
  boolean alerted;
  private final StateFaults faults;
  private boolean pending;
  private int headBytes;
  private byte[] inlineSnapshot = NO_SNAPSHOT;

  Cell(
      CellId id,
      MonitorPlan monitor,
      StateStore store,
      FingerprintAliases aliases,
      PixelPlaces.Locator locator) {
    this.id = id;
    this.monitor = monitor;
    this.aliases = aliases;
    faults = store;
    keys = new CellKeys(id);
    batch = new WriteBatch(store);
    extent = new CellExtent(id.pixels());
    places = new PixelPlaces(id, extent, locator);
    log = new ObservationLog(new StoredChunks(), id.pixels(), monitor.calendar, monitor.validRange);
    fingerprint = monitor.fingerprint;
    byte[] head = batch.get(keys.of(CellKeys.HEAD));
    if (head != null) {
      headBytes = head.length;
      FORMAT.decode(head, this::read, this::describe, faults);
    }
    opened = new Opened(fingerprint, pending, counts);
  }

  private Cell read(ByteReader in) {
    int flags = in.u8();
    pending = (flags & PENDING) != 0;
    alerted = (flags & ALERTED) != 0;

    fingerprint = aliases.current(in.i64());
    snapshotDay = in.i32();
    baseDay = in.i32();
    lateDay = in.i32();
    extent.read(in);
    inlineSnapshot = in.bytes();
    log.read(in);
    counts = new int[in.count()];
    for (int i = 0; i < counts.length; i++) {
      counts[i] = (int) in.varint();
    }
    return this;
  }

  /** Adds the head, and what has changed in the log and the alerts, to the batch. */
  public void save() {
    sent.save();
    ByteWriter out = FORMAT.start(headBytes + 64);
    out.u8((pending ? PENDING : 0) | (alerted ? ALERTED : 0));
    out.i64(fingerprint).i32(snapshotDay).i32(baseDay).i32(lateDay);
    extent.write(out);
    out.bytes(inlineSnapshot);
    log.write(out);
    out.varint(counts.length);
    for (int count : counts) {
      out.varint(count);
    }
    batch.put(keys.of(CellKeys.HEAD), out.toBytes());
  }

  /** Runs a decoder, and names this cell if the bytes are not what the layout says. */
  public <T> T decoding(Supplier<T> decoder) {
    return faults.decoding(this::describe, decoder);
  }

  /** Whether the cell was last stepped under the settings and revisions that are in force. */
  public boolean hasCurrentSettings() {
    return fingerprint == monitor.fingerprint;
  }

  /** Whether any alert record of this cell has ever been sent. */
  public boolean hasAlerted() {
    return alerted;
  }

  /** Whether the cell adds to its monitor's totals just what it did when it was opened. */
  boolean countsAsOpened() {
    return fingerprint == opened.fingerprint()
        && pending == opened.pending()
        && Arrays.equals(counts, opened.counts());
  }

  /** Whether the cell awaits a replay. */
  public boolean isPending() {
    return pending;
  }

  public void setPending(boolean now) {
    if (now && !pending) {
      batch.put(keys.of(CellKeys.PENDING), CellKeys.MARK);
    } else if (pending && !now) {
      batch.delete(keys.of(CellKeys.PENDING));
    }
    pending = now;
  }

  public byte[] snapshot() {
    return id.pixels() == 1 || snapshotDay == MonitorRules.DAWN
        ? inlineSnapshot
        : batch.getLarge(keys.of(CellKeys.SNAPSHOT));
  }

  public void setSnapshot(byte[] bytes, int throughDay) {
    if (id.pixels() == 1) {
      inlineSnapshot = bytes;
    } else {
      batch.putLarge(keys.of(CellKeys.SNAPSHOT), bytes);
    }
    snapshotDay = throughDay;
    fingerprint = monitor.fingerprint;
  }

  public byte[] base() {
    return baseDay == MonitorRules.DAWN ? NO_SNAPSHOT : batch.getLarge(keys.of(CellKeys.BASE));
  }

  public void setBase(byte[] bytes, int beforeDay) {
    batch.putLarge(keys.of(CellKeys.BASE), bytes);
    baseDay = beforeDay;
  }

  private String describe() {
    return "state of '" + id.id() + "' in monitor " + id.monitor();
  }

  private final class StoredChunks implements ObservationLog.Chunks {
    // A stored chunk is always read before it is changed.
    private final List<Integer> read = new ArrayList<>();

    @Override
    public byte[] get(int chunk) {
      read.add(chunk);
      return batch.getLarge(keys.chunk(chunk));
    }

    @Override
    public void decode(Runnable decoder) {
      decoding(
          () -> {
            decoder.run();
            return true;
          });
    }

    @Override
    public void put(int chunk, byte[] bytes) {
      if (read.contains(chunk)) {
        batch.putLarge(keys.chunk(chunk), bytes);
      } else {
        batch.putFirstLarge(keys.chunk(chunk), bytes);
      }
    }

    @Override
    public void delete(int chunk) {
      batch.deleteLarge(keys.chunk(chunk));
    }
  }
}
