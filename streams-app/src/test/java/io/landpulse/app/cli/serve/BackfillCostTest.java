package io.landpulse.app.cli.serve;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.testing.Blocks;
import io.landpulse.app.testing.Clearings;
import io.landpulse.app.testing.TestBroker;
import io.landpulse.app.testing.Traffic;
import io.landpulse.schemas.BlockFormat;
import io.landpulse.schemas.ObservationJson;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/**
 * A benchmark: what a simulated backfill costs newest first, against oldest first. It prints the
 * times, and asserts only that the alerts are the same.
 *
 * <pre>
 * mvn test -Dquick -pl streams-app -am -Dtest=BackfillCostTest -Dlandpulse.benchmark=true
 * </pre>
 */
@EnabledIfSystemProperty(named = "landpulse.benchmark", matches = "true")
@SuppressWarnings("FutureReturnValueIgnored")
class BackfillCostTest {
  private static final int ROUNDS = Integer.getInteger("landpulse.rounds", 3);
  private static final long PAUSE_MILLIS = Long.getLong("landpulse.pauseMs", 2200);

  private enum Pace {
    AT_ONCE,
    /** With pauses longer than the first lulls that a sweep waits for. */
    TRICKLING,
    /** The worst case: the sender asks for the results after every date. */
    WAITING
  }

  private record Layout(String name, boolean blocks, List<Map.Entry<String, byte[]>> events) {}

  private record Cost(double cpu, double wall, List<String> alerts) {}

  @TempDir Path folder;

  @Test
  void newestFirstAgainstOldestFirst() throws Exception {
    List<Layout> layouts =
        List.of(
            new Layout(
                "2,000 pixels",
                false,
                Clearings.observations(2000).stream()
                    .map(o -> Map.entry(o.pixel(), ObservationJson.write(o)))
                    .toList()),
            new Layout(
                "16 blocks",
                true,
                Blocks.scenes(16, 64, Clearings.DATES).stream()
                    .map(b -> Map.entry(b.key().toString(), BlockFormat.write(b)))
                    .toList()));
    for (int round = 0; round <= ROUNDS; round++) {
      for (Layout layout : layouts) {
        Cost sorted = run(layout, Pace.AT_ONCE, false);
        Cost reversed = run(layout, Pace.AT_ONCE, true);
        report(layout.name() + (round == 0 ? ", warming up" : ", AT_ONCE"), sorted, reversed);
      }
    }
    // These mostly wait, so they run side by side, and only their CPU times tell.
    ExecutorService pool = Executors.newCachedThreadPool();
    try {
      for (Pace pace : List.of(Pace.TRICKLING, Pace.WAITING)) {
        List<Future<Cost>> runs = new ArrayList<>();
        for (Layout layout : layouts) {
          runs.add(pool.submit(() -> run(layout, pace, false)));
          runs.add(pool.submit(() -> run(layout, pace, true)));
        }
        for (int i = 0; i < layouts.size(); i++) {
          report(
              layouts.get(i).name() + ", " + pace,
              runs.get(2 * i).get(),
              runs.get(2 * i + 1).get());
        }
      }
    } finally {
      pool.shutdownNow();
    }
  }

  private Cost run(Layout layout, Pace pace, boolean newestFirst) throws Exception {
    Settings settings = Settings.parse(TestBroker.isolated(Clearings.SETTINGS), "test");
    var events = new ArrayList<>(layout.events());
    if (newestFirst) {
      Collections.reverse(events);
    }
    String group = settings.service().topics().group();
    try (Service service = TestBroker.serve(settings, folder.resolve(group));
        var producer = service.cluster().producer()) {
      Cluster cluster = service.cluster();
      String topic = layout.blocks() ? cluster.topics().blocks() : cluster.topics().observations();
      service.awaitReady();
      Traffic.awaitResults(cluster);
      double cpu = cpuSeconds(group);
      long start = System.nanoTime();
      int each = events.size() / Clearings.DATES;
      for (int from = 0; from < events.size(); from += each) {
        for (var event : events.subList(from, from + each)) {
          producer.send(
              new ProducerRecord<>(topic, event.getKey().getBytes(UTF_8), event.getValue()));
        }
        if (pace == Pace.TRICKLING) {
          Thread.sleep(PAUSE_MILLIS);
        } else if (pace == Pace.WAITING) {
          producer.flush();
          Traffic.awaitResults(cluster);
        }
      }
      producer.flush();
      Traffic.awaitResults(cluster);
      return new Cost(
          cpuSeconds(group) - cpu, (System.nanoTime() - start) / 1e9, Traffic.standing(cluster));
    }
  }

  /** Of the service's Java threads. The broker, the collector and RocksDB's threads are shared. */
  private static double cpuSeconds(String group) {
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().contains(group))
        .mapToDouble(thread -> Math.max(0, threads.getThreadCpuTime(thread.getId())) / 1e9)
        .sum();
  }

  private static void report(String name, Cost sorted, Cost reversed) {
    System.out.printf(
        Locale.ROOT,
        "Backfill of %-26s CPU %5.1f s against %5.1f s (%.2f), wall %5.1f s against %5.1f s (%.2f)%n",
        name,
        reversed.cpu(),
        sorted.cpu(),
        reversed.cpu() / sorted.cpu(),
        reversed.wall(),
        sorted.wall(),
        reversed.wall() / sorted.wall());
    assertThat(reversed.alerts()).isNotEmpty().isEqualTo(sorted.alerts());
  }
}
