package io.landpulse.model.engine;

import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The sorted key-value store that holds all of an engine's state. The engine's keys start with an
 * upper-case ASCII letter, so the owner may keep others beside them. Values stay under 600 kB.
 */
public interface ByteStore {
  byte @Nullable [] get(byte[] key);

  void put(byte[] key, byte[] value);

  void delete(byte[] key);

  /** Visits keys and values in unsigned order until the visitor says false. It never writes. */
  void scan(byte[] from, byte[] toInclusive, BiPredicate<byte[], byte[]> visitor);
}
