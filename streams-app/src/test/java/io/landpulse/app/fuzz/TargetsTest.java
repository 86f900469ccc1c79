package io.landpulse.app.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.readers.testing.FuzzTarget;
import java.util.Base64;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Keeps the fuzz targets working between long runs. */
@Tag("slow")
class TargetsTest {
  @ParameterizedTest
  @CsvSource({
    "events, 1500",
    "blocks, 1000",
    "state, 600",
    "tables, 2000",
    "tiff, 1000",
    "stac, 2000",
    "settings, 2000"
  })
  void holdsForItsSeedsAndTheirMutations(String name, int mutations) throws Exception {
    FuzzTarget target = Targets.named(name);
    List<byte[]> seeds = target.seeds();
    assertThat(seeds.stream().filter(seed -> run(target, seed)).count())
        .as("seeds that get through, of %d", seeds.size())
        .isGreaterThan(seeds.size() / 4);

    Random random = new Random(4);
    int through = 0;
    for (int i = 0; i < mutations; i++) {
      through += run(target, Mutations.of(seeds.get(i % seeds.size()), random)) ? 1 : 0;
    }
    assertThat(through).as("mutations that get through").isBetween(10, mutations - 10);
  }

  private static boolean run(FuzzTarget target, byte[] input) {
    try {
      return target.run(input);
    } catch (Exception | AssertionError | StackOverflowError e) {
      throw new AssertionError("input in Base64: " + Base64.getEncoder().encodeToString(input), e);
    }
  }
}
