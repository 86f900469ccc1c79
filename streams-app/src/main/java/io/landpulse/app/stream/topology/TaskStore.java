package io.landpulse.app.stream.topology;

import io.landpulse.app.stream.store.SplitValues;
import io.landpulse.model.engine.ByteStore;
import io.landpulse.spatial.work.GuardedStore;
import java.util.function.BiPredicate;
import java.util.function.LongSupplier;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * A task's store, as every feature sees it: with values of any size. It also remembers whether an
 * exception may be blamed on the record in hand: not if the store failed, and not if part of the
 * record has been written.
 */
final class TaskStore implements ByteStore {
  private final KeyValueStore<Bytes, byte[]> store;
  private final ByteStore whole = new SplitValues(new Records());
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
    return whole.get(key);
  }

  @Override
  public void put(byte[] key, byte[] value) {
    whole.put(key, value);
  }

  @Override
  public void delete(byte[] key) {
    whole.delete(key);
  }

  @Override
  public void scan(byte[] from, byte[] toInclusive, BiPredicate<byte[], byte[]> visitor) {
    whole.scan(from, toInclusive, visitor);
  }

  /**
   * A view in which a step of patches or regions that fails is counted, logged and set aside. If
   * the store itself fails, the transaction must be aborted, so that exception goes through.
   */
  GuardedStore guarded(MonitorProcessor.SharedByTasks shared, LongSupplier clock) {
    return new GuardedStore(
        this,
        (piece, fault) -> {
          if (failedToRead()) {
            throw fault;
          }
          shared.metrics().setAside(piece.feature());
          String feature = piece.feature().label();
          String message =
              "Set aside a part of the %s of monitor %s (%s): %s. It is out of date, and is tried again later"
                  .formatted(feature, piece.monitor(), piece.place(), fault.getMessage());
          shared
              .warnings()
              .warn(feature + " " + piece.monitor(), clock.getAsLong(), message, fault);
        });
  }

  /** The records as Kafka Streams holds them. */
  private final class Records implements ByteStore {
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
}
