package io.landpulse.app.web.pixel;

import io.landpulse.model.engine.ByteStore;
import io.landpulse.model.engine.StateFormatException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiPredicate;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.ReadOnlyKeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * The stores of this instance's tasks as one, for one query, while the tasks go on writing. A scan
 * goes through them in turn.
 */
final class LiveStore implements ByteStore {
  // The engine splits a larger value into parts of this size.
  private static final int PART_BYTES = 64 << 10;

  @SuppressWarnings("ArrayRecordComponent")
  private record ValuePart(Bytes key, byte[] checksum) {}

  private final ReadOnlyKeyValueStore<Bytes, byte[]> store;
  private final List<ValuePart> parts = new ArrayList<>();

  LiveStore(ReadOnlyKeyValueStore<Bytes, byte[]> store) {
    this.store = store;
  }

  @Override
  public byte @Nullable [] get(byte[] key) {
    byte[] value = store.get(Bytes.wrap(key));
    if (value != null && value.length >= PART_BYTES) {
      parts.add(new ValuePart(Bytes.wrap(key), checksum(value)));
    }
    return value;
  }

  /**
   * Fails if a large value changed during the query. Its parts from before and after a commit would
   * each pass their checksum, and could decode to nonsense.
   */
  void requireUnmixed() {
    for (ValuePart part : parts) {
      byte[] now = store.get(part.key());
      if (now == null || !Arrays.equals(checksum(now), part.checksum())) {
        throw new StateFormatException("a record changed while it was read", null);
      }
    }
  }

  private static byte[] checksum(byte[] value) {
    return Arrays.copyOfRange(value, Math.max(0, value.length - Integer.BYTES), value.length);
  }

  @Override
  public void scan(byte[] from, byte[] toInclusive, BiPredicate<byte[], byte[]> visitor) {
    try (KeyValueIterator<Bytes, byte[]> entries =
        store.range(Bytes.wrap(from), Bytes.wrap(toInclusive))) {
      while (entries.hasNext()) {
        KeyValue<Bytes, byte[]> entry = entries.next();
        if (!visitor.test(entry.key.get(), entry.value)) {
          return;
        }
      }
    }
  }

  @Override
  public void put(byte[] key, byte[] value) {
    throw new UnsupportedOperationException("a query never writes");
  }

  @Override
  public void delete(byte[] key) {
    throw new UnsupportedOperationException("a query never writes");
  }
}
