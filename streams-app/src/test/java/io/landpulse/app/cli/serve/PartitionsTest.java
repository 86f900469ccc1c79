package io.landpulse.app.cli.serve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.testing.Blocks;
import io.landpulse.app.testing.Clearings;
import io.landpulse.app.testing.TestBroker;
import io.landpulse.app.testing.Traffic;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.Observation;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.concurrent.CompletableFuture;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The same simulated pixels over few and over many partitions. */
@Timeout(value = 400, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@Tag("slow")
class PartitionsTest {
  private static final long BUDGET = 16 << 20;

  private final List<Observation> pixels = Clearings.observations(64);
  // Their log alone is half as much again as the budget.
  private final List<Block> blocks = Blocks.scenes(64, 32, 96);

  /** One of RocksDB's own figures over all stores, as Kafka Streams publishes it. */
  private static LongSummaryStatistics figure(Settings settings, String name) throws JMException {
    MBeanServer beans = ManagementFactory.getPlatformMBeanServer();
    LongSummaryStatistics figures = new LongSummaryStatistics();
    for (ObjectName store :
        beans.queryNames(new ObjectName("kafka.streams:type=stream-state-metrics,*"), null)) {
      if (store.getKeyProperty("thread-id").startsWith(settings.service().topics().group())) {
        figures.accept(((Number) beans.getAttribute(store, name)).longValue());
      }
    }
    return figures;
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 64})
  void giveTheSameAlertsWithinOneMemoryBudget(int partitions, @TempDir Path folder)
      throws Exception {
    String yaml = Clearings.SETTINGS.replaceFirst(" *mosum:.*\n", "") + "    blockSize: 32";
    Settings settings =
        Settings.parse(
            TestBroker.isolated(yaml, "partitions: " + partitions, "rocksdbMegabytes: 16"), "test");
    List<String> expected = new ArrayList<>(Clearings.replayed(settings, pixels));
    expected.addAll(Blocks.replayed(settings, blocks));
    LongSummaryStatistics cache = new LongSummaryStatistics();
    LongSummaryStatistics writeBuffers = new LongSummaryStatistics();
    try (Service service = TestBroker.serve(settings, folder)) {
      assertThat(service.awaitReady()).isTrue();
      var sending =
          CompletableFuture.runAsync(() -> Traffic.send(service.cluster(), pixels, blocks));
      await()
          .pollInterval(Duration.ofMillis(200))
          .forever()
          .until(
              () -> {
                cache.accept(figure(settings, "block-cache-usage").getMax());
                writeBuffers.accept(figure(settings, "size-all-mem-tables").getSum());
                return sending.isDone();
              });
      sending.join();
      assertThat(Traffic.standing(service.cluster()))
          .hasSizeGreaterThan(500)
          .isEqualTo(Clearings.standing(expected));

      LongSummaryStatistics capacity = figure(settings, "block-cache-capacity");
      assertThat(capacity.getCount()).isEqualTo(2L * partitions);
      assertThat(capacity.getMax()).isEqualTo(capacity.getMin()).isLessThanOrEqualTo(BUDGET);
    }
    System.out.printf(
        "%d partitions: at most %d kB in the cache, and %d kB in write buffers%n",
        partitions, cache.getMax() >> 10, writeBuffers.getMax() >> 10);
    // The cache's figure includes the write buffers, which are charged to it.
    assertThat(cache.getMax()).isBetween(BUDGET / 2, BUDGET);
    assertThat(writeBuffers.getMax()).isBetween(BUDGET / 8, BUDGET);
  }
}
