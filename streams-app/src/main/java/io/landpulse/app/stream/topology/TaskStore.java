package io.landpulse.app.stream.topology;

import io.landpulse.model.engine.ByteStore;
import java.util.function.BiPredicate;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * A task's store, as the engine sees it. It also remembers whether an exception may be blamed on
 * the record in hand: not if the store failed, and not if part of the record has been written.
 */
final class TaskStore implements ByteStore {
  private final KeyValueStore<Bytes, byte[]> store;
  private boolean written;
  private boolean reading;

  TaskStore(KeyValueStore<Bytes, byte[]> store) {
    this.store = store;
  }

  void beginRecord() {
    written = false;
    reading = false;
  }

  /** Whether, since {@link #beginRecord}, no write has begun and every read has returned. */
  boolean untouched() {
    return !written && !reading;
  }

  /** Whether the last read threw. */
  boolean failedToRead() {
    return reading;
  }

  @Override
  public byte @Nullable [] get(byte[] key) {
    reading = true;
    byte[] value = store.get(Bytes.wrap(key));
    reading = false;
    return value;
  }

  @Override
  public void put(byte[] key, byte[] value) {
    written = true;
    store.put(Bytes.wrap(key), value);
  }

  @Override
  public void delete(byte[] key) {
    written = true;
    // The store's own delete would first read the old value.
    store.put(Bytes.wrap(key), null);
  }

  @Override
  public void scan(byte[] from, byte[] toInclusive, BiPredicate<byte[], byte[]> visitor) {
    reading = true;
    try (KeyValueIterator<Bytes, byte[]> entries =
        store.range(Bytes.wrap(from), Bytes.wrap(toInclusive))) {
      boolean more = true;
      while (more && entries.hasNext()) {
        KeyValue<Bytes, byte[]> entry = entries.next();
        reading = false;
        more = visitor.test(entry.key.get(), entry.value);
        reading = true;
      }
    }
    reading = false;
  }
}
