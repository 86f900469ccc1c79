package io.landpulse.model.cell;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.codec.ByteWriter;
import io.landpulse.model.lifecycle.MonitorRules;
import io.landpulse.model.lifecycle.StateCounts;
import io.landpulse.model.log.ObservationLog;
import io.landpulse.model.monitor.MonitorPlan;
import io.landpulse.model.store.RecordFormat;
import io.landpulse.model.store.WriteBatch;
import io.landpulse.schemas.Alert;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;

/**
 * The stored state of one pixel or block, opened for one call. Its head is little-endian:
 *
 * <pre>
 * u8    format version, 2; it covers every record of the cell
 * u8    flags: 1 a replay is pending, 2 alerts were sent
 * i64   fingerprint of the monitor's settings that made the snapshot
 * i32   the last day that the snapshot has taken in; later ones are stepped again from the log
 * i32   the first day that the base has not taken in
 * i32   the day of the last late observation
 * the CellExtent
 * bytes the snapshot of a pixel; a block's has records of its own
 * the log's index
 * varint n, varint counts[n]: the StateCounts for each detector in order of name
 * from version 2 on: varint, the first pixel whose alerts a pending replay has yet to revise
 * </pre>
 */
public final class Cell {
  /** The format of a head, whose version covers every record of its cell. */
  private static final RecordFormat FORMAT = new RecordFormat(1, 2);

  private static final int PENDING = 1;
  private static final int ALERTED = 2;
  private static final int[] UNCOUNTED = {};
  private static final byte[] NO_SNAPSHOT = {};

  /** What the cell had added to its {@link MonitorTotals} when it was opened. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Opened(long fingerprint, boolean pending, int[] counts, int newestDay) {}

  public final CellId id;
  public final MonitorPlan monitor;
  public final ObservationLog log;
  public final CellExtent extent;
  public final PixelPlaces places;

  /** The last day that the snapshot has taken in. */
  public int snapshotDay = MonitorRules.DAWN;

  /** The first day that the base has not taken in. */
  public int baseDay = MonitorRules.DAWN;

  /** The day of the last late observation, by which the retractions that it causes are dated. */
  public int lateDay = MonitorRules.DAWN;

  /** The pixels in each state as of the last step. The array is replaced, and never altered. */
  public int[] counts = UNCOUNTED;

  /**
   * A replay with very many alerts takes several passes. Earlier pixels than this have had theirs.
   */
  public int replayFromPixel;

  /** The store that the cell was opened from. */
  final CellStore home;

  final CellKeys keys;
  final WriteBatch batch;
  final AlertPages sent = new AlertPages(this);
  final Opened opened;

  /** The alert records that go out once the batch has been written. */
  final List<Alert> outbox = new ArrayList<>();

  long fingerprint;
  boolean alerted;

  private boolean pending;
  private int headBytes;
  private byte[] inlineSnapshot = NO_SNAPSHOT;

  Cell(CellId id, MonitorPlan monitor, CellStore home) {
    this.id = id;
    this.monitor = monitor;
    this.home = home;
    keys = new CellKeys(id);
    batch = new WriteBatch(home.store);
    extent = new CellExtent(id.pixels());
    places = new PixelPlaces(id, extent, home.locator);
    log =
        new ObservationLog(
            new StoredChunks(), id.pixels(), monitor.calendar, monitor.validRange, home.budget);
    fingerprint = monitor.fingerprint;
    byte[] head = batch.get(keys.of(CellKeys.HEAD));
    if (head != null) {
      headBytes = head.length;
      FORMAT.decode(head, this::read, this::describe, home.store);
    }
    opened = new Opened(fingerprint, pending, counts, log.newestDay());
  }

  private Cell read(ByteReader in) {
    int flags = in.u8();
    pending = (flags & PENDING) != 0;
    alerted = (flags & ALERTED) != 0;

    fingerprint = currentFingerprint(in.i64());
    snapshotDay = in.i32();
    baseDay = in.i32();
    lateDay = in.i32();
    extent.read(in);
    inlineSnapshot = in.bytes();
    log.read(in);
    int stored = StateCounts.storedIn(in.version());
    counts = new int[in.count() / stored * StateCounts.STORED];
    Arrays.setAll(counts, i -> i % StateCounts.STORED < stored ? (int) in.varint() : 0);
    replayFromPixel = in.version() >= 2 ? Objects.checkIndex((int) in.varint(), id.pixels()) : 0;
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
    out.varint(replayFromPixel);
    batch.put(keys.of(CellKeys.HEAD), out.toBytes());
  }

  /** Runs a decoder, and names this cell if the bytes are not what the layout says. */
  public <T> T decoding(Supplier<T> decoder) {
    return home.store.decoding(this::describe, decoder);
  }

  /** The fingerprint that today's code gives to what a stored one stands for. */
  public long currentFingerprint(long stored) {
    return home.aliases.current(stored);
  }

  /** Whether the cell was last stepped under the settings and revisions that are in force. */
  public boolean hasCurrentSettings() {
    return fingerprint == monitor.fingerprint;
  }

  public int newestDayAtOpening() {
    return opened.newestDay();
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

  /** Asks for a replay of all pixels. */
  public void requestReplay() {
    if (!pending) {
      batch.put(keys.of(CellKeys.PENDING), PendingMark.heldBy(PendingMark.NO_BATCH));
    }
    pending = true;
    replayFromPixel = 0;
  }

  /** Asks for a replay that waits until a sender's batch of events has ended. */
  public void requestReplayAfter(String senderBatch) {
    requestReplay();
    batch.put(keys.of(CellKeys.PENDING), PendingMark.heldBy(senderBatch));
  }

  /**
   * Notes how far a pass of a replay has come.
   *
   * @param nextPixel the first pixel that is left for a further pass, or the cell's size for none
   */
  public void replayedUpTo(int nextPixel) {
    if (nextPixel < id.pixels()) {
      requestReplay();
      replayFromPixel = nextPixel;
    } else {
      batch.delete(keys.of(CellKeys.PENDING));
      pending = false;
      replayFromPixel = 0;
    }
  }

  public byte[] snapshot() {
    return id.pixels() == 1 || snapshotDay == MonitorRules.DAWN
        ? inlineSnapshot
        : batch.getLargeToRewrite(keys.of(CellKeys.SNAPSHOT));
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

  private final class StoredChunks implements ObservationLog.ChunkStore {
    // A stored chunk is always read before it is changed.
    private final Set<Integer> read = new HashSet<>();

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
