package io.landpulse.app.stream.instance;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleSupplier;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

class LivenessWatchTest {
  private final List<String> events = new CopyOnWriteArrayList<>();

  private LivenessWatch watch(DoubleSupplier silence) {
    return new LivenessWatch(
        silence,
        failure -> events.add(failure.getMessage()),
        words -> events.add(new String(words, UTF_8)),
        Duration.ZERO);
  }

  @Test
  void anErrorThatALibraryOnlyLogsEndsTheServiceAndThenTheProcess() {
    try (LivenessWatch unused = watch(() -> 0)) {
      // This logger is turned off, and the error is not the first argument.
      LoggerFactory.getLogger("org.apache.kafka.clients.Metadata")
          .error("Uncaught in {}", "a thread", new IllegalStateException(new OutOfMemoryError()));
      await().until(() -> events.size() == 2);
    }
    assertThat(events).allMatch(text -> text.contains("out of its heap") && text.contains("-Xmx"));
  }

  @Test
  void onlyAnUnbrokenSilenceIsAHang() {
    AtomicInteger checks = new AtomicInteger();
    try (LivenessWatch unused = watch(() -> checks.incrementAndGet() == 250 ? 0 : 100)) {
      LoggerFactory.getLogger(getClass()).debug("Dealt with", new OutOfMemoryError());
      await().until(() -> !events.isEmpty());
    }
    assertThat(checks).hasValue(550);
    assertThat(events.get(0)).contains("has read no input");
  }
}
