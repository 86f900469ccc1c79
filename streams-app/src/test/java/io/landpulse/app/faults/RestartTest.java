package io.landpulse.app.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.stream.client.Sender;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.testing.Clearings;
import io.landpulse.app.testing.TestBroker;
import io.landpulse.schemas.Observation;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Map;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** One instance, as a real process, that is stopped at a bad time. */
@DisabledOnOs(OS.WINDOWS)
@Timeout(value = 600, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@Tag("slow")
class RestartTest {
  // The write buffers hold up to 90,000 of these, so the state must be over twice that.
  private static final int PIXELS = Integer.getInteger("landpulse.pixels", 300_000);
  private static final String RESTORED = "landpulse_restored_records_total";

  @TempDir Path directory;

  private Object[] serve(String yaml, String flag, Object value) throws Exception {
    Path config = Files.writeString(directory.resolve("forest.yaml"), yaml);
    Path data = directory.resolve("data");
    return new Object[] {"serve", "--config", config, "--data-dir", data, "--port", 0, flag, value};
  }

  @Test
  void afterACrashItWaitsForNoSessionAndRestoresOnlyTheTail() throws Exception {
    // A start that waited for this session to end would run out the test's patience.
    String yaml =
        TestBroker.isolated(
            Clearings.SETTINGS,
            "sessionTimeoutSeconds: 1800",
            "rocksdbMegabytes: 16",
            "threads: 2");
    Object[] serve = serve(yaml, "--bootstrap", TestBroker.bootstrap());
    try (Children children = new Children(directory);
        Cluster cluster =
            Cluster.connect(
                TestBroker.bootstrap(), Settings.parse(yaml, "test").service().topics())) {
      Child first = ready(children, "first", serve);
      try (Sender sender = new Sender(cluster)) {
        for (int pixel = 0; pixel < PIXELS; pixel++) {
          LocalDate date = LocalDate.of(2016, 1, 1);
          sender.send(Observation.of("forest", "p" + pixel, date, Map.of("ndvi", 0.8)));
        }
        sender.awaitResults(done -> {});
      }
      children.kill(first);

      Child crashed = ready(children, "crashed", serve);
      long tail = crashed.metric(RESTORED);
      children.kill(crashed);
      Utils.delete(directory.resolve("data/state").toFile());
      long all = ready(children, "wiped", serve).metric(RESTORED);
      assertThat(all).isGreaterThanOrEqualTo(PIXELS);
      assertThat(tail).isBetween(0L, all / 2);
    }
  }

  private static Child ready(Children children, String name, Object[] serve) throws Exception {
    long start = System.nanoTime();
    Child child = children.start(name, serve);
    children.awaitLog(child, "Ready");
    System.out.printf(
        "%s: ready after %.1f s, %d records restored%n",
        name, (System.nanoTime() - start) / 1e9, child.metric(RESTORED));
    return child;
  }

  @Test
  void aSignalWhileTheBrokerStartsEndsItQuietly() throws Exception {
    Object[] serve = serve(Clearings.SETTINGS, "--broker-port", 0);
    try (Children children = new Children(directory)) {
      Child child = children.start("early", serve);
      children.await(
          "the broker's folder",
          () -> Files.exists(directory.resolve("data/broker/meta.properties")));
      // Java treats Ctrl-C alike, but a child of a background job ignores that one.
      children.terminate(child);
      assertThat(child.log()).isEmpty();
    }
  }
}
