package io.landpulse.model.store;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.codec.ByteWriter;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One feature's records in a store. Each value is a version, the content and a checksum.
 *
 * @param subject completes "The stored ... is damaged"
 */
public record VersionedRecords(StateStore store, RecordFormat format, String subject) {
  /** A record's content, or null if there is no such record. */
  public <T> @Nullable T get(byte[] key, Function<ByteReader, T> decoder) {
    byte[] record = store.get(key);
    return record == null ? null : format.decode(record, decoder, () -> subject, store);
  }

  /** The content of a record that must exist. */
  public <T> T require(byte[] key, Function<ByteReader, T> decoder) {
    T content = get(key, decoder);
    if (content == null) {
      throw damaged("a record is missing");
    }
    return content;
  }

  public boolean has(byte[] key) {
    return get(key, in -> true) != null;
  }

  public void put(byte[] key, Consumer<ByteWriter> encoder) {
    store.put(key, format.encode(encoder));
  }

  /** Writes a record with no content, whose key says it all. */
  public void mark(byte[] key) {
    put(key, out -> {});
  }

  public void delete(byte[] key) {
    store.delete(key);
  }

  /** All keys that start with a prefix. */
  public List<byte[]> keys(byte[] prefix) {
    return store.keys(prefix);
  }

  /**
   * The first key that starts with a prefix, from the key {@code from} on; null if there is none.
   */
  public byte @Nullable [] firstKey(byte[] prefix, byte[] from) {
    List<byte[]> keys = store.keys(prefix, from, 1);
    return keys.isEmpty() ? null : keys.get(0);
  }

  /** The exception for records that contradict each other. */
  public RuntimeException damaged(String how) {
    return store.unreadable("The stored " + subject + " is damaged: " + how, null);
  }
}
