package io.landpulse.app.stream.instance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.testing.Logged;
import java.util.Set;
import org.junit.jupiter.api.Test;

class HeapCheckTest {
  private static final long HEAP = 228L << 20;

  private static void check(String monitor, String service, boolean builtIn, String... withScenes) {
    Settings settings =
        Settings.parse(
            "monitors: {forest: {%s}}\nservice: {%s}".formatted(monitor, service), "test");
    new HeapCheck(HEAP, HEAP / 24, builtIn)
        .require(settings.service(), settings.served(), Set.of(withScenes));
  }

  @Test
  void theDefaultsFitASmallHeapEvenWithTheLargestBlocks() {
    try (Logged logged = new Logged()) {
      check("blockSize: 128", "threads: 2", true, "forest");
      assertThat(logged.containing("heap")).isEmpty();
    }
  }

  @Test
  void tooManyPartitionsOrThreadsAreRefused() {
    assertThatThrownBy(() -> check("", "partitions: 64, threads: 2", true, "forest"))
        .hasMessageContainingAll("monitor forest", "64 partitions", "JAVA_OPTS=-Xmx");
    assertThatThrownBy(() -> check("blockSize: 128", "partitions: 8, threads: 8", false))
        .hasMessageContaining("8 threads");
  }

  @Test
  void whatMayNeverHappenIsOnlyAWarning() {
    try (Logged logged = new Logged()) {
      // The first may get only pixels, and the second may share the partitions with others.
      check("", "partitions: 64, threads: 2", true);
      check("", "partitions: 64, threads: 2", false, "forest");
      assertThat(logged.containing("If this instance gets scenes on all partitions")).hasSize(2);
    }
  }
}
