package io.landpulse.model.engine;

import io.landpulse.model.codec.Input;
import io.landpulse.model.codec.Output;
import io.landpulse.model.lifecycle.Rules;
import io.landpulse.model.log.Log;
import java.nio.BufferUnderflowException;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * The stored state of one pixel or block, opened for one call. Its head is little-endian:
 *
 * <pre>
 * u8    format version, 1; it covers every record of the cell
 * u8    flags: 1 a replay is pending, 2 alerts were sent, 4 the position is known
 * i64   fingerprint of the monitor's settings that made the snapshot
 * i32   the last day that the snapshot has taken in; later ones are stepped again from the log
 * i32   the first day that the base has not taken in
 * i32   the day of the last late observation
 * i32 day, f64 lon, f64 lat    only if the position is known
 * bytes the snapshot of a pixel; a block's has records of its own
 * the log's index
 * </pre>
 */
final class Cell {
  static final int VERSION = 1;

  private static final int PENDING = 1;
  private static final int ALERTED = 2;
  private static final int LOCATED = 4;

  final CellKey key;
  final Monitor monitor;
  final Keys keys;
  final Batch batch;
  final Log log;
  long fingerprint;
  int snapshotDay = Rules.DAWN;
  int baseDay = Rules.DAWN;
  int lateDay = Rules.DAWN;
  boolean alerted;
  private boolean pending;
  private boolean located;
  private int locatedDay;
  private double lon;
  private double lat;
  private byte[] inlineSnapshot = Tracks.NO_SNAPSHOT;

  Cell(CellKey key, Monitor monitor, ByteStore store) {
    this.key = key;
    this.monitor = monitor;
    keys = new Keys(key);
    batch = new Batch(store);
    log = new Log(new StoredChunks(), key.pixels(), monitor.calendar, monitor.validity);
    fingerprint = monitor.fingerprint;
    byte[] head = batch.get(keys.of(Keys.HEAD));
    if (head != null) {
      decoding(() -> read(new Input(head)));
    }
  }

  private Cell read(Input in) {
    int version = in.u8();
    if (version != VERSION) {
      throw new StateFormatException(
          "The state of %s has format version %d, and this release reads version %d. Run the release that wrote it, or a later one."
              .formatted(describe(), version, VERSION),
          null);
    }
    int flags = in.u8();
    pending = (flags & PENDING) != 0;
    alerted = (flags & ALERTED) != 0;
    located = (flags & LOCATED) != 0;
    fingerprint = in.i64();
    snapshotDay = in.i32();
    baseDay = in.i32();
    lateDay = in.i32();
    if (located) {
      locatedDay = in.i32();
      lon = in.f64();
      lat = in.f64();
    }
    inlineSnapshot = in.bytes();
    log.read(in);
    return this;
  }

  /** Adds the head and the log's changes to the batch. */
  void save() {
    Output out = new Output(inlineSnapshot.length + 512);
    out.u8(VERSION).u8((pending ? PENDING : 0) | (alerted ? ALERTED : 0) | (located ? LOCATED : 0));
    out.i64(fingerprint).i32(snapshotDay).i32(baseDay).i32(lateDay);
    if (located) {
      out.i32(locatedDay).f64(lon).f64(lat);
    }
    out.bytes(inlineSnapshot);
    log.write(out);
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

  /** What an observation's position did to the pixel's. */
  enum Located {
    SAME,
    NOTED,
    MOVED
  }

  /** Keeps the position of the earliest observation, so that order does not matter. */
  Located locate(int day, double newLon, double newLat) {
    int order = Integer.compare(day, locatedDay);
    order = order != 0 ? order : Double.compare(newLon, lon);
    order = order != 0 ? order : Double.compare(newLat, lat);
    if (located && order >= 0) {
      return Located.SAME;
    }
    boolean moved = !located || newLon != lon || newLat != lat;
    located = true;
    locatedDay = day;
    lon = newLon;
    lat = newLat;
    return moved ? Located.MOVED : Located.NOTED;
  }

  Places places() {
    return pixel ->
        new Places.Place(key.id(), located ? lon : null, located ? lat : null, null, null);
  }

  byte[] snapshot() {
    return key.pixels() == 1 || snapshotDay == Rules.DAWN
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
    return baseDay == Rules.DAWN ? Tracks.NO_SNAPSHOT : batch.getLarge(keys.of(Keys.BASE));
  }

  void setBase(byte[] bytes, int beforeDay) {
    batch.putLarge(keys.of(Keys.BASE), bytes);
    baseDay = beforeDay;
  }

  private String describe() {
    return "'" + key.id() + "' in monitor " + key.monitor();
  }

  private final class StoredChunks implements Log.Chunks {
    @Override
    public <T> T read(int chunk, Function<byte[], T> decoder) {
      byte[] bytes = batch.getLarge(keys.chunk(chunk));
      return decoding(() -> decoder.apply(bytes));
    }

    @Override
    public void put(int chunk, byte[] bytes) {
      batch.putLarge(keys.chunk(chunk), bytes);
    }

    @Override
    public void delete(int chunk) {
      batch.deleteLarge(keys.chunk(chunk));
    }
  }
}
