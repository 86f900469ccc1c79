package io.landpulse.app.stream.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.landpulse.model.engine.ByteStore;
import io.landpulse.model.engine.MemoryStore;
import io.landpulse.model.failure.Failure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ScratchStoreTest {
  private final Random random = new Random(3);

  @Test
  void behavesAsTheMemoryStoreBeforeAndAfterItSpills() {
    MemoryStore plain = new MemoryStore();
    ScratchStore store = new ScratchStore(200_000);
    try (store) {
      for (int step = 0; step < 600; step++) {
        byte[] key = key();
        if (random.nextInt(4) == 0) {
          plain.delete(key);
          store.delete(key);
        } else {
          byte[] value = new byte[random.nextInt(9000)];
          random.nextBytes(value);
          plain.put(key, value);
          store.put(key, value);
        }
        byte[] from = key();
        byte[] to = {(byte) 240, 7};
        assertThat(store.get(from)).isEqualTo(plain.get(from));
        assertThat(scan(store, from, to)).isEqualTo(scan(plain, from, to));
      }
      assertThat(store.hasSpilled()).isTrue();
    }
    assertThatThrownBy(() -> store.get(key())).isInstanceOf(Failure.class);
  }

  @Test
  void overwritingTakesNoMoreRoom() {
    try (ScratchStore store = new ScratchStore(10_000)) {
      for (int i = 0; i < 100; i++) {
        store.put(new byte[] {'A'}, new byte[1000]);
      }
      assertThat(store.hasSpilled()).isFalse();
    }
  }

  private byte[] key() {
    return new byte[] {(byte) (16 * random.nextInt(16)), (byte) random.nextInt(8)};
  }

  private static List<String> scan(ByteStore store, byte[] from, byte[] to) {
    List<String> seen = new ArrayList<>();
    store.scan(
        from,
        to,
        (key, value) -> seen.add(Arrays.toString(key) + Arrays.hashCode(value)) && seen.size() < 9);
    return seen;
  }
}
