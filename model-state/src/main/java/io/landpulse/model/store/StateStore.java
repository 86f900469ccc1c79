package io.landpulse.model.store;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/** A sorted key-value store whose values have passed their checksums. */
public interface StateStore extends StateFaults {
  byte @Nullable [] get(byte[] key);

  void put(byte[] key, byte[] value);

  void delete(byte[] key);

  /** Visits keys and values in unsigned order until the visitor says false. It must not write. */
  void scan(byte[] from, byte[] toInclusive, BiPredicate<byte[], byte[]> visitor);

  /** Visits the records whose keys start with a prefix, from the key {@code from} on. */
  default void scanPrefix(byte[] prefix, byte[] from, BiPredicate<byte[], byte[]> visitor) {
    // The prefix with its last byte raised is the first key beyond it. Bytes of 255 carry over.
    int length = prefix.length;
    while (prefix[length - 1] == (byte) 0xFF) {
      length--;
    }
    byte[] beyond = Arrays.copyOf(prefix, length);
    beyond[length - 1]++;
    scan(from, beyond, (key, value) -> !Arrays.equals(key, beyond) && visitor.test(key, value));
  }

  /** At most so many keys that start with a prefix, from the key {@code from} on. */
  default List<byte[]> keys(byte[] prefix, byte[] from, int most) {
    List<byte[]> keys = new ArrayList<>();
    scanPrefix(prefix, from, (key, value) -> keys.add(key) && keys.size() < most);
    return keys;
  }

  /** All keys that start with a prefix. */
  default List<byte[]> keys(byte[] prefix) {
    return keys(prefix, prefix, Integer.MAX_VALUE);
  }

  /** The least key that sorts after a key. */
  static byte[] next(byte[] key) {
    return Arrays.copyOf(key, key.length + 1);
  }
}
