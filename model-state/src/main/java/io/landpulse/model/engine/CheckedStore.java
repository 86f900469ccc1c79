package io.landpulse.model.engine;

import io.landpulse.model.store.StateStore;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.function.BiPredicate;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * A view of a store that throws {@link StateFormatException} for a damaged record. Most damage to a
 * model would decode cleanly, and then give wrong alerts with no sign of a fault.
 *
 * <pre>
 * the value, then i32 (little-endian) CRC-32C of the key followed by the value
 * </pre>
 *
 * <p>The version lies inside the value, so this wrapping is the same for every version.
 */
public final class CheckedStore implements ByteStore, StateStore {
  private static final int SHOWN_KEY_BYTES = 120;

  private final ByteStore store;

  public CheckedStore(ByteStore store) {
    this.store = store;
  }

  @Override
  public byte @Nullable [] get(byte[] key) {
    byte[] stored = store.get(key);
    return stored == null ? null : open(key, stored);
  }

  @Override
  public void put(byte[] key, byte[] value) {
    byte[] stored = Arrays.copyOf(value, value.length + Integer.BYTES);
    littleEndian(stored).putInt(value.length, checksum(key, value, value.length));
    store.put(key, stored);
  }

  @Override
  public void delete(byte[] key) {
    store.delete(key);
  }

  @Override
  public void scan(byte[] from, byte[] toInclusive, BiPredicate<byte[], byte[]> visitor) {
    store.scan(from, toInclusive, (key, stored) -> visitor.test(key, open(key, stored)));
  }

  @Override
  public StateFormatException unreadable(String message, @Nullable Throwable cause) {
    return new StateFormatException(message, cause);
  }

  private static byte[] open(byte[] key, byte[] stored) {
    int length = stored.length - Integer.BYTES;
    if (length < 0 || littleEndian(stored).getInt(length) != checksum(key, stored, length)) {
      String name =
          new String(key, 0, Math.min(key.length, SHOWN_KEY_BYTES), StandardCharsets.UTF_8)
              .replaceAll("[\\p{Cc}\\uFFFD]+", " ")
              .strip();
      throw new StateFormatException(
          "The stored record '" + name + "' is damaged: its checksum does not match", null);
    }
    return Arrays.copyOf(stored, length);
  }

  private static int checksum(byte[] key, byte[] value, int length) {
    CRC32C crc = new CRC32C();
    crc.update(key);
    crc.update(value, 0, length);
    return (int) crc.getValue();
  }

  private static ByteBuffer littleEndian(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
