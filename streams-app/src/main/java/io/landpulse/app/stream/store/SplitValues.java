package io.landpulse.app.stream.store;

import io.landpulse.model.engine.ByteStore;
import io.landpulse.model.engine.StateFormatException;
import io.landpulse.model.store.StateStore;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A view of a store that takes values of any size, and keeps each record small enough for a
 * changelog. A large value is stored as a head and parts, which its readers never see.
 *
 * <pre>
 * key                       the value itself, or a head: u16 count of parts
 * 0xFF, key, u16 number     a part
 * </pre>
 *
 * <p>Any stored value of two bytes is a head, so a real one of that length is split too. Release 1
 * stored none, since each of its values ends in a checksum of four bytes. Numbers are big-endian.
 */
public final class SplitValues implements ByteStore {
  /** No record's value is larger. The engine's own values are smaller, and stay whole. */
  public static final int PART_BYTES = 640 << 10;

  private static final byte PART = (byte) 0xFF;
  private static final byte[] FIRST_PART = {PART};
  // No key is text that starts with 0xFF, which UTF-8 never has.
  private static final byte[] LAST_PART = {PART, PART};

  private final ByteStore store;
  // Most stores have no part, and their writes then need no look at the old value. Null until the
  // store has been asked.
  private @Nullable Boolean hasParts;

  public SplitValues(ByteStore store) {
    this.store = store;
  }

  /** The key of the value that a stored record belongs to. */
  public static byte[] owner(byte[] storedKey) {
    return isPart(storedKey)
        ? Arrays.copyOfRange(storedKey, 1, storedKey.length - Short.BYTES)
        : storedKey;
  }

  /** Whether a stored record is a head or a part, and so means nothing alone. */
  public static boolean isFragment(byte[] storedKey, byte[] storedValue) {
    return isPart(storedKey) || isHead(storedValue);
  }

  @Override
  public byte @Nullable [] get(byte[] key) {
    byte[] stored = store.get(key);
    return stored != null && isHead(stored) ? join(key, stored) : stored;
  }

  @Override
  public void put(byte[] key, byte[] value) {
    if (isPart(key)) {
      throw new IllegalArgumentException("a key may not start with 0xFF");
    }
    if (value.length <= PART_BYTES && !isHead(value)) {
      deleteParts(key, 0);
      store.put(key, value);
      return;
    }
    int parts = (value.length - 1) / PART_BYTES + 1;
    deleteParts(key, parts);
    for (int part = 0; part < parts; part++) {
      int from = part * PART_BYTES;
      int length = Math.min(PART_BYTES, value.length - from);
      store.put(partKey(key, part), Arrays.copyOfRange(value, from, from + length));
    }
    store.put(key, ByteBuffer.allocate(Short.BYTES).putShort((short) parts).array());
    hasParts = true;
  }

  @Override
  public void delete(byte[] key) {
    deleteParts(key, 0);
    store.delete(key);
  }

  @Override
  public void scan(byte[] from, byte[] toInclusive, BiPredicate<byte[], byte[]> visitor) {
    // The scan pauses at a head, since a read can make Kafka's cache evict what a scan has yet to
    // visit.
    List<byte[]> heads = new ArrayList<>(1);
    for (byte[] next = from; Arrays.compareUnsigned(next, toInclusive) <= 0; ) {
      store.scan(
          next,
          toInclusive,
          (key, stored) -> {
            if (!isPart(key) && isHead(stored)) {
              heads.add(key);
            }
            return !isFragment(key, stored) && visitor.test(key, stored);
          });
      if (heads.isEmpty()) {
        return;
      }
      byte[] key = heads.remove(0);
      byte[] value = get(key);
      if (value != null && !visitor.test(key, value)) {
        return;
      }
      next = StateStore.next(key);
    }
  }

  private byte[] join(byte[] key, byte[] head) {
    ByteArrayOutputStream whole = new ByteArrayOutputStream();
    for (int part = 0; part < partsOf(head); part++) {
      byte[] bytes = store.get(partKey(key, part));
      if (bytes == null) {
        throw new StateFormatException("Stored state is damaged: a record's part is missing", null);
      }
      whole.writeBytes(bytes);
    }
    return whole.toByteArray();
  }

  private void deleteParts(byte[] key, int from) {
    if (hasParts == null) {
      List<byte[]> found = new ArrayList<>(1);
      store.scan(FIRST_PART, LAST_PART, (partKey, bytes) -> !found.add(partKey));
      hasParts = !found.isEmpty();
    }
    byte[] old = hasParts ? store.get(key) : null;
    for (int part = from; old != null && isHead(old) && part < partsOf(old); part++) {
      store.delete(partKey(key, part));
    }
  }

  private static boolean isPart(byte[] key) {
    return key.length > 0 && key[0] == PART;
  }

  private static boolean isHead(byte[] stored) {
    return stored.length == Short.BYTES;
  }

  private static int partsOf(byte[] head) {
    return Short.toUnsignedInt(ByteBuffer.wrap(head).getShort());
  }

  private static byte[] partKey(byte[] key, int part) {
    return ByteBuffer.allocate(1 + key.length + Short.BYTES)
        .put(PART)
        .put(key)
        .putShort((short) part)
        .array();
  }
}
