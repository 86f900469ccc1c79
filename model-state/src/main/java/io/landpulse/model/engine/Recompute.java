package io.landpulse.model.engine;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.codec.ByteWriter;
import io.landpulse.model.codec.Hashes;
import java.nio.BufferUnderflowException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The walk over every cell that follows a change of settings. Its place is stored with the settings
 * it is for, so a further change, even one back, starts it again.
 *
 * <pre>
 * 'F': u8 version 1, i64 fingerprint of all monitors, bytes (the last head visited; empty if done)
 * </pre>
 */
final class Recompute {
  private static final byte[] KEY = {Keys.SETTINGS};
  private static final byte[] START = {Keys.HEAD};
  private static final byte[] DONE = {};

  private final ByteStore store;
  private final long fingerprint;
  private boolean announced;

  Recompute(List<Monitor> monitors, ByteStore store) {
    this.store = store;
    fingerprint =
        Hashes.fingerprint(
            monitors.stream()
                .map(m -> m.name() + " " + m.fingerprint)
                .sorted()
                .toArray(String[]::new));
  }

  boolean isUnfinished() {
    return place().length > 0;
  }

  /** Records these settings before any cell is written under them. */
  void announce() {
    if (!announced) {
      moveTo(place());
      announced = true;
    }
  }

  /** The next heads to visit. With none left, the walk is done. */
  List<byte[]> next(int most) {
    byte[] place = place();
    List<byte[]> heads = place.length == 0 ? List.of() : headsAfter(place, most);
    if (heads.isEmpty() && place.length > 0) {
      moveTo(DONE);
    }
    return heads;
  }

  void moveTo(byte[] head) {
    store.put(KEY, new ByteWriter(64).u8(Cell.VERSION).i64(fingerprint).bytes(head).toBytes());
  }

  private byte[] place() {
    byte[] stored = stored();
    if (stored != null) {
      return stored;
    }
    return headsAfter(START, 1).isEmpty() ? DONE : START;
  }

  private byte @Nullable [] stored() {
    byte[] value = store.get(KEY);
    if (value == null) {
      return null;
    }
    try {
      ByteReader in = new ByteReader(value);
      Cell.requireVersion(in.u8(), () -> "the settings");
      return in.i64() == fingerprint ? checked(in.bytes()) : null;
    } catch (BufferUnderflowException | IllegalArgumentException e) {
      throw new StateFormatException("The stored record of the settings is damaged", e);
    }
  }

  private static byte[] checked(byte[] place) {
    if (place.length > 0
        && (place[0] != Keys.HEAD || Arrays.compareUnsigned(place, Keys.after(START)) > 0)) {
      throw new IllegalArgumentException("the place is not the key of a head");
    }
    return place;
  }

  private List<byte[]> headsAfter(byte[] after, int most) {
    List<byte[]> heads = new ArrayList<>();
    store.scan(
        after,
        Keys.after(START),
        (key, value) -> Arrays.equals(key, after) || (heads.add(key) && heads.size() < most));
    return heads;
  }
}
