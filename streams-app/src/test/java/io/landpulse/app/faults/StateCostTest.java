package io.landpulse.app.faults;

import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.testing.TestBroker;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** Prints what {@code service.transactionalState} costs on Linux. It must change no result. */
@EnabledIfSystemProperty(named = "landpulse.measure", matches = "true")
class StateCostTest {
  @TempDir Path directory;

  @Test
  void withAndWithout() throws Exception {
    for (int round = 0; round < 2; round++) {
      Results without = run(false, directory.resolve("off" + round));
      run(true, directory.resolve("on" + round)).assertSameAs(without);
    }
  }

  private Results run(boolean transactional, Path data) throws Exception {
    String yaml = TestBroker.isolated(Load.MONITORS, "transactionalState: " + transactional);
    Path config = Files.writeString(directory.resolve("cost.yaml"), yaml);
    Load load = new Load(1, Settings.parse(yaml, "test").service().topics());
    String bootstrap = TestBroker.bootstrap();
    Object[] serve = {
      "serve", "--config", config, "--data-dir", data, "--port", 0, "--bootstrap", bootstrap
    };
    try (Children children = new Children(directory);
        Cluster cluster = Cluster.connect(bootstrap, load.topics());
        Feed feed = new Feed(cluster, load)) {
      Child service = children.start("service", serve);
      children.awaitLog(service, "Ready");
      Duration before = cpu(service);
      feed.send(load.cohort(true));
      feed.send(load.cohort(false));
      feed.sendUpTo(600);
      feed.drain(children);
      String status = Files.readString(Path.of("/proc/" + service.process.pid() + "/status"));
      System.out.printf(
          "transactionalState %b: %d observations, %.1f s of CPU, %s kB resident at most%n",
          transactional,
          service.observations(),
          cpu(service).minus(before).toMillis() / 1e3,
          status.replaceFirst("(?s).*VmHWM:\\s*(\\d+).*", "$1"));
      return new Results(cluster);
    }
  }

  private static Duration cpu(Child child) {
    return child.process.info().totalCpuDuration().orElseThrow();
  }
}
