package io.landpulse.spatial.region;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.model.engine.ByteStore;
import io.landpulse.model.engine.CheckedStore;
import io.landpulse.model.store.RecordFormat;
import io.landpulse.model.store.VersionedRecords;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The keys of the regions' records in a store. A key is 'r', a letter for its kind, texts (each a
 * big-endian u16 length and UTF-8) and perhaps a day. A value starts with its version, and ends in
 * the checksum of {@link CheckedStore}.
 */
final class RegionKeys {
  static final RecordFormat FORMAT = new RecordFormat(1, 1);

  /** A day before all dates. */
  static final int EVER = -100_000;

  /** A day after all dates. */
  static final int NEVER = 200_000;

  private static final int DELETIONS_A_STEP = 5000;

  // Days before 1970 are negative, and keys sort unsigned.
  private static final int DAY_SHIFT = 1 << 24;

  private RegionKeys() {}

  static VersionedRecords open(ByteStore store) {
    return new VersionedRecords(new CheckedStore(store), FORMAT, "state of the regional totals");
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

  /** Deletes some of a monitor's records of some kinds. False if there were none left. */
  static boolean deleteSome(VersionedRecords records, String monitor, String kinds) {
    for (int i = 0; i < kinds.length(); i++) {
      byte[] prefix = key(kinds.charAt(i), monitor);
      List<byte[]> keys = records.store().keys(prefix, prefix, DELETIONS_A_STEP);
      if (!keys.isEmpty()) {
        keys.forEach(records::delete);
        return true;
      }
    }
    return false;
  }

  static byte[] dated(byte[] key, int day) {
    return ByteBuffer.allocate(key.length + 4).put(key).putInt(day + DAY_SHIFT).array();
  }

  static byte[] undated(byte[] key) {
    return Arrays.copyOf(key, key.length - 4);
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
}
