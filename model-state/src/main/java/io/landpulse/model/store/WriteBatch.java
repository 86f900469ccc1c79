package io.landpulse.model.store;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/** The writes of one call, held back so that a call that fails leaves nothing. */
public final class WriteBatch {
  // This is small enough that some parts of a snapshot hold only what seldom changes.
  private static final int PART_BYTES = 64 * 1024;

  private final StateStore store;
  private final Map<byte[], byte @Nullable []> writes = new TreeMap<>(Arrays::compareUnsigned);
  // The full parts that were read, which need not be written back as they are.
  private final Map<byte[], byte[]> fullParts = new TreeMap<>(Arrays::compareUnsigned);

  public WriteBatch(StateStore store) {
    this.store = store;
  }

  public byte @Nullable [] get(byte[] key) {
    return writes.containsKey(key) ? writes.get(key) : store.get(key);
  }

  public void put(byte[] key, byte[] value) {
    writes.put(key, value);
  }

  public void delete(byte[] key) {
    writes.put(key, null);
  }

  /** Visits the keys with a prefix, as they were before this batch. */
  public void scan(byte[] prefix, BiPredicate<byte[], byte[]> visitor) {
    store.scanPrefix(prefix, prefix, visitor);
  }

  /** Reads a value that {@link #putLarge} wrote. */
  public byte[] getLarge(byte[] key) {
    return getLarge(key, false);
  }

  /** The same for a value that may be written back, whose unchanged parts are then left alone. */
  public byte[] getLargeToRewrite(byte[] key) {
    return getLarge(key, true);
  }

  private byte[] getLarge(byte[] key, boolean remember) {
    byte[] part = part(key, 0, remember);
    if (part.length < PART_BYTES) {
      return part;
    }
    List<byte[]> parts = new ArrayList<>(List.of(part));
    while (part.length == PART_BYTES) {
      part = part(key, parts.size(), remember);
      parts.add(part);
    }
    ByteBuffer whole = ByteBuffer.allocate((parts.size() - 1) * PART_BYTES + part.length);
    parts.forEach(whole::put);
    return whole.array();
  }

  /** Writes a value of any size as numbered parts. Only the last is short, and may be empty. */
  public void putLarge(byte[] key, byte[] value) {
    deleteParts(key, putFirstLarge(key, value));
  }

  /** The same for a new key, which spares the search for old parts. Returns the number of parts. */
  public int putFirstLarge(byte[] key, byte[] value) {
    int parts = value.length / PART_BYTES + 1;
    for (int i = 0; i < parts; i++) {
      int end = Math.min(value.length, (i + 1) * PART_BYTES);
      byte[] name = partKey(key, i);
      byte[] stored = writes.containsKey(name) ? null : fullParts.get(name);
      if (stored == null || !Arrays.equals(stored, 0, PART_BYTES, value, i * PART_BYTES, end)) {
        put(name, parts == 1 ? value : Arrays.copyOfRange(value, i * PART_BYTES, end));
      }
    }
    return parts;
  }

  public void deleteLarge(byte[] key) {
    deleteParts(key, 0);
  }

  private static byte[] partKey(byte[] key, int number) {
    return ByteBuffer.allocate(key.length + 2).put(key).putShort((short) number).array();
  }

  private void deleteParts(byte[] key, int from) {
    for (int i = from; get(partKey(key, i)) != null; i++) {
      delete(partKey(key, i));
    }
  }

  private byte[] part(byte[] key, int number, boolean remember) {
    byte[] name = partKey(key, number);
    byte[] part = get(name);
    if (part == null) {
      throw store.unreadable("Stored state is damaged: a record is missing", null);
    }
    if (remember && part.length == PART_BYTES) {
      fullParts.put(name, part);
    }
    return part;
  }

  public void commit() {
    writes.forEach(
        (key, value) -> {
          if (value == null) {
            store.delete(key);
          } else {
            store.put(key, value);
          }
        });
  }
}
