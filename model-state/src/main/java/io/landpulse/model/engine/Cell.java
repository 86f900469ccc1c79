package io.landpulse.model.engine;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.codec.ByteWriter;
import io.landpulse.model.lifecycle.MonitorRules;
import io.landpulse.model.log.ObservationLog;
import java.nio.BufferUnderflowException;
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
 * the Extent
 * bytes the snapshot of a pixel; a block's has records of its own
 * the log's index
 * varint n, varint counts[n]: the pixels in each PixelState, for each detector in order of name
 * </pre>
 */
final class Cell {
  static final int VERSION = 1;

  private static final int PENDING = 1;
  private static final int ALERTED = 2;
  private static final int[] UNCOUNTED = {};

  /** What the cell had added to its monitor's {@link Inventory} before this call. */
  @SuppressWarnings("ArrayRecordComponent")
  record Opened(long fingerprint, boolean pending, int[] counts) {}

  final CellKey key;
  final Monitor monitor;
  final Keys keys;
  final Batch batch;
  final ObservationLog log;
  final Extent extent;
  final Sent sent = new Sent(this);
  final Opened opened;
  long fingerprint;
  int snapshotDay = MonitorRules.DAWN;
  int baseDay = MonitorRules.DAWN;
  int lateDay = MonitorRules.DAWN;
  boolean alerted;
  private boolean pending;
  private int headBytes;

  /** As of the last step, under the settings of {@link #fingerprint}. Replaced, never altered. */
  int[] counts = UNCOUNTED;

  private byte[] inlineSnapshot = Tracks.NO_SNAPSHOT;

  Cell(CellKey key, Monitor monitor, ByteStore store) {
    this.key = key;
    this.monitor = monitor;
    keys = new Keys(key);
    batch = new Batch(store);
    extent = new Extent(key.pixels());
    log = new ObservationLog(new StoredChunks(), key.pixels(), monitor.calendar, monitor.validity);
    fingerprint = monitor.fingerprint;
    byte[] head = batch.get(keys.of(Keys.HEAD));
    if (head != null) {
      headBytes = head.length;
      decoding(() -> read(new ByteReader(head)));
    }
    opened = new Opened(fingerprint, pending, counts);
  }

  static void requireVersion(int version, Supplier<String> what) {
    if (version != VERSION) {
      throw new StateFormatException(
          "The state of %s has format version %d, and this release reads version %d. Run the release that wrote it, or a later one."
              .formatted(what.get(), version, VERSION),
          null);
    }
  }

  private Cell read(ByteReader in) {
    requireVersion(in.u8(), this::describe);
    int flags = in.u8();
    pending = (flags & PENDING) != 0;
    alerted = (flags & ALERTED) != 0;

    fingerprint = in.i64();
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
  void save() {
    sent.save();
    ByteWriter out = new ByteWriter(headBytes + 64);
    out.u8(VERSION).u8((pending ? PENDING : 0) | (alerted ? ALERTED : 0));
    out.i64(fingerprint).i32(snapshotDay).i32(baseDay).i32(lateDay);
    extent.write(out);
    out.bytes(inlineSnapshot);
    log.write(out);
    out.varint(counts.length);
    for (int count : counts) {
      out.varint(count);
    }
    batch.put(keys.of(Keys.HEAD), out.toBytes());
  }

  /** Runs a decoder, and names this cell if the bytes are not what the layout says. */
  <T> T decoding(Supplier<T> decoder) {
    try {
      return decoder.get();
    } catch (BufferUnderflowException
        | IllegalArgumentException
        | IndexOutOfBoundsException
        | ArithmeticException e) {
      throw new StateFormatException("The stored state of " + describe() + " is damaged", e);
    }
  }

  boolean countsAsOpened() {
    return fingerprint == opened.fingerprint()
        && pending == opened.pending()
        && Arrays.equals(counts, opened.counts());
  }

  boolean isPending() {
    return pending;
  }

  void setPending(boolean now) {
    if (now && !pending) {
      batch.put(keys.of(Keys.PENDING), new byte[] {VERSION});
    } else if (pending && !now) {
      batch.delete(keys.of(Keys.PENDING));
    }
    pending = now;
  }

  byte[] snapshot() {
    return key.pixels() == 1 || snapshotDay == MonitorRules.DAWN
        ? inlineSnapshot
        : batch.getLarge(keys.of(Keys.SNAPSHOT));
  }

  void setSnapshot(byte[] bytes, int throughDay) {
    if (key.pixels() == 1) {
      inlineSnapshot = bytes;
    } else {
      batch.putLarge(keys.of(Keys.SNAPSHOT), bytes);
    }
    snapshotDay = throughDay;
    fingerprint = monitor.fingerprint;
  }

  byte[] base() {
    return baseDay == MonitorRules.DAWN ? Tracks.NO_SNAPSHOT : batch.getLarge(keys.of(Keys.BASE));
  }

  void setBase(byte[] bytes, int beforeDay) {
    batch.putLarge(keys.of(Keys.BASE), bytes);
    baseDay = beforeDay;
  }

  private String describe() {
    return "'" + key.id() + "' in monitor " + key.monitor();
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
