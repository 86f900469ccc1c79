package io.landpulse.spatial.region;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.codec.ByteWriter;
import io.landpulse.model.engine.ByteStore;
import io.landpulse.model.engine.CheckedStore;
import io.landpulse.model.engine.StateFormatException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The regions' part of a store. A key is 'r', a letter for its kind, texts (each a big-endian u16
 * length and UTF-8) and perhaps a day. A value starts with the version, 1, and ends in the checksum
 * of {@link CheckedStore}.
 */
record RegionStore(ByteStore store) {
  private static final int VERSION = 1;
  // Days before 1970 are negative, and keys sort unsigned.
  private static final int DAY_SHIFT = 1 << 24;

  RegionStore {
    store = new CheckedStore(store);
  }

  static byte[] key(char kind, String... texts) {
    ByteBuffer key =
        ByteBuffer.allocate(2 + Arrays.stream(texts).mapToInt(text -> 2 + 3 * text.length()).sum());
    key.put((byte) 'r').put((byte) kind);
    for (String text : texts) {
      byte[] bytes = text.getBytes(UTF_8);
      key.putShort((short) bytes.length).put(bytes);
    }
    return Arrays.copyOf(key.array(), key.position());
  }

  static byte[] dated(byte[] key, int day) {
    return ByteBuffer.allocate(key.length + 4).put(key).putInt(day + DAY_SHIFT).array();
  }

  static int dayOf(byte[] key) {
    return ByteBuffer.wrap(key).getInt(key.length - 4) - DAY_SHIFT;
  }

  /** The first texts of a key. */
  static List<String> textsOf(byte[] key, int count) {
    ByteBuffer in = ByteBuffer.wrap(key).position(2);
    List<String> texts = new ArrayList<>();
    while (texts.size() < count) {
      byte[] bytes = new byte[in.getShort()];
      in.get(bytes);
      texts.add(new String(bytes, UTF_8));
    }
    return texts;
  }

  <T> @Nullable T get(byte[] key, Function<ByteReader, T> reader) {
    byte[] value = store.get(key);
    return value == null ? null : decode(value, reader);
  }

  static <T> T decode(byte[] value, Function<ByteReader, T> reader) {
    try {
      ByteReader in = new ByteReader(value);
      if (in.u8() != VERSION) {
        throw new IllegalArgumentException("unknown version");
      }
      return reader.apply(in);
    } catch (BufferUnderflowException | IllegalArgumentException e) {
      throw new StateFormatException(
          "the stored regional totals are damaged, or a newer release of landpulse wrote them", e);
    }
  }

  void put(byte[] key, Consumer<ByteWriter> writer) {
    store.put(key, encode(writer));
  }

  static byte[] encode(Consumer<ByteWriter> writer) {
    ByteWriter out = new ByteWriter(128).u8(VERSION);
    writer.accept(out);
    return out.toBytes();
  }

  /**
   * At most so many keys with a prefix, from {@code from} on. What follows a prefix is never 255.
   */
  List<byte[]> keys(byte[] prefix, byte[] from, int most) {
    byte[] last = Arrays.copyOf(prefix, prefix.length + 1);
    last[prefix.length] = (byte) 0xFF;
    List<byte[]> keys = new ArrayList<>();
    store.scan(from, last, (key, value) -> keys.add(key) && keys.size() < most);
    return keys;
  }

  List<byte[]> keys(byte[] prefix) {
    return keys(prefix, prefix, Integer.MAX_VALUE);
  }
}
