package io.landpulse.model.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.engine.CheckedStore;
import io.landpulse.model.engine.MemoryStore;
import io.landpulse.model.engine.StateFormatException;
import java.util.Arrays;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class RecordFormatTest {
  private final StateStore store = new CheckedStore(new MemoryStore());

  private VersionedRecords release(int oldest, int newest) {
    return new VersionedRecords(store, new RecordFormat(oldest, newest), "sample");
  }

  @Test
  void aLaterReleaseReadsEachVersionInItsRangeByItsOwnLayout() {
    release(1, 1).put(new byte[] {1}, out -> out.i32(7));
    release(1, 2).put(new byte[] {2}, out -> out.i32(7).i32(5));
    Function<ByteReader, Integer> sum = in -> in.i32() + (in.version() >= 2 ? in.i32() : 0);

    assertThat(release(1, 2).get(new byte[] {1}, sum)).isEqualTo(7);
    assertThat(release(1, 2).get(new byte[] {2}, sum)).isEqualTo(12);
    assertThatThrownBy(() -> release(1, 1).get(new byte[] {2}, sum))
        .isInstanceOf(StateFormatException.class)
        .hasMessageContaining("sample has format version 2, and this release reads version 1");
    assertThatThrownBy(() -> release(2, 3).get(new byte[] {1}, sum))
        .hasMessageContaining("versions 2 to 3");
  }

  @Test
  void aPrefixFindsJustTheKeysThatStartWithIt() {
    Random random = new Random(1);
    byte[] letters = {0, 1, -2, -1};
    Set<byte[]> all = new TreeSet<>(Arrays::compareUnsigned);
    for (int i = 0; i < 500; i++) {
      byte[] key = new byte[1 + random.nextInt(4)];
      for (int j = 0; j < key.length; j++) {
        key[j] = letters[random.nextInt(j == 0 ? 3 : 4)];
      }
      all.add(key);
      store.put(key, key);
    }
    for (byte[] prefix : all) {
      assertThat(store.keys(prefix))
          .containsExactlyElementsOf(
              all.stream()
                  .filter(
                      key ->
                          Arrays.equals(
                              Arrays.copyOf(key, Math.min(key.length, prefix.length)), prefix))
                  .toList());
    }
  }
}
