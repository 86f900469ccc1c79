package io.landpulse.app.stream.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.landpulse.model.engine.ByteStore;
import io.landpulse.model.engine.MemoryStore;
import io.landpulse.model.engine.StateFormatException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SplitValuesTest {
  private static final int PART = SplitValues.PART_BYTES;
  private static final int[] SIZES = {
    0, 1, 2, 4, 100, PART, PART + 1, PART + 2, 2 * PART, 3 * PART + 7
  };

  private final MemoryStore stored = new MemoryStore();

  @Test
  void readersSeeWholeValuesWhileNoRecordPassesTheLimitOrIsLeftBehind() {
    Random random = new Random(1);
    MemoryStore plain = new MemoryStore();
    ByteStore split = new SplitValues(stored);
    for (int i = 0; i < 150; i++) {
      split = i % 7 == 0 ? new SplitValues(stored) : split;
      // Each key starts with the one before, as the keys of parts do.
      byte[] key = new byte[1 + random.nextInt(5)];
      byte[] value = new byte[SIZES[random.nextInt(SIZES.length)]];
      random.nextBytes(value);
      for (ByteStore store : List.of(split, plain)) {
        if (i % 5 == 4) {
          store.delete(key);
        } else {
          store.put(key, value);
        }
      }
      int most = 1 + random.nextInt(6);
      assertThat(read(split, most).equals(read(plain, most))).isTrue();
      assertThat(split.get(key)).isEqualTo(plain.get(key));
      assertThat(read(stored, 99)).allMatch(bytes -> bytes.remaining() <= PART);
    }
    for (int length = 1; length <= 5; length++) {
      split.delete(new byte[length]);
    }
    assertThat(read(stored, 99)).isEmpty();
  }

  @Test
  void aValueThatWasStoredWholeStaysValidAndALostPartIsDamage() {
    byte[] key = {'C'};
    stored.put(key, new byte[1_000_000]);
    assertThat(new SplitValues(stored).get(key)).hasSize(1_000_000);
    new SplitValues(stored).put(key, new byte[1_400_000]);
    byte[] part = {(byte) 0xFF, 'C', 0, 1};
    assertThat(SplitValues.owner(part)).isEqualTo(key);
    stored.delete(part);
    assertThatThrownBy(() -> new SplitValues(stored).get(key))
        .isInstanceOf(StateFormatException.class);
  }

  /** The first keys and values, in turn. */
  private static List<ByteBuffer> read(ByteStore store, int most) {
    List<ByteBuffer> all = new ArrayList<>();
    store.scan(
        new byte[0],
        new byte[] {-1, -1},
        (key, value) ->
            all.addAll(List.of(ByteBuffer.wrap(key), ByteBuffer.wrap(value)))
                && all.size() < 2 * most);
    return all;
  }
}
