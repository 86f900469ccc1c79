package io.landpulse.spatial.work;

import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.model.engine.ByteStore;
import io.landpulse.model.engine.MemoryStore;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class GuardedStoreTest {
  private static final Guard.Piece PIECE = new Guard.Piece(Guard.Feature.PATCHES, "m", "here");

  @Test
  void aStepReadsItsOwnWritesAndOneThatFailsLeavesNothing() {
    Random random = new Random(1);
    MemoryStore stored = new MemoryStore();
    List<RuntimeException> faults = new ArrayList<>();
    GuardedStore guarded = new GuardedStore(stored, (piece, fault) -> faults.add(fault));
    for (int round = 0; round < 200; round++) {
      MemoryStore plain = new MemoryStore();
      read(stored, 0, 30, 99).forEach(pair -> plain.put(bytes(pair / 100), bytes(pair % 100)));
      List<Integer> before = read(stored, 0, 30, 99);
      List<String> sent = new ArrayList<>();
      boolean fails = round % 2 == 1;
      Runnable step =
          () -> {
            for (int i = 0; i < 10; i++) {
              byte[] key = bytes(random.nextInt(30));
              byte[] value = bytes(random.nextInt(100));
              for (ByteStore store : List.of(guarded, plain)) {
                if (value[0] < 40) {
                  store.delete(key);
                } else {
                  store.put(key, value);
                }
              }
              int from = random.nextInt(15);
              int most = 1 + random.nextInt(12);
              assertThat(guarded.get(key)).isEqualTo(plain.get(key));
              assertThat(read(guarded, from, from + 12, most))
                  .isEqualTo(read(plain, from, from + 12, most));
            }
            guarded.onSuccess(() -> sent.add("record"));
            if (fails) {
              throw new IllegalStateException("a planted bug");
            }
          };
      assertThat(guarded.attempt(step, () -> PIECE)).isEqualTo(!fails);
      assertThat(read(stored, 0, 30, 99)).isEqualTo(fails ? before : read(plain, 0, 30, 99));
      assertThat(sent).hasSize(fails ? 0 : 1);
    }
    assertThat(faults).hasSize(100);
  }

  private static byte[] bytes(int only) {
    return new byte[] {(byte) only};
  }

  private static List<Integer> read(ByteStore store, int from, int to, int most) {
    List<Integer> pairs = new ArrayList<>();
    store.scan(
        bytes(from),
        bytes(to),
        (key, value) -> pairs.add(100 * key[0] + value[0]) && pairs.size() < most);
    return pairs;
  }
}
