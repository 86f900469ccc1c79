package io.landpulse.app.stream.metrics;

import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.metrics.Backlog.Lag;
import io.landpulse.app.stream.topics.ServiceTopics;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Measures the {@link Backlog} on a thread of its own, so that a scrape never waits for Kafka. */
public final class LagWatch implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(LagWatch.class);
  private static final int FIRST_SECONDS = 3;
  private static final int EVERY_SECONDS = 10;

  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(
          task -> {
            Thread thread = new Thread(task, "landpulse-lag");
            thread.setDaemon(true);
            return thread;
          });
  private volatile Map<String, Lag> lags = Map.of();

  @SuppressWarnings("FutureReturnValueIgnored")
  public LagWatch(Cluster cluster, Metrics metrics) {
    List<String> inputs = ServiceTopics.inputs(cluster.topics());
    MeterFactory meters = metrics.meters();
    for (String topic : inputs) {
      Supplier<Lag> lag = () -> lags.getOrDefault(topic, Lag.UNMEASURED);
      String[] labels = {"topic", topic};
      meters.gauge(
          "lag.records",
          "Records that the whole group has still to process",
          () -> lag.get().records(),
          labels);
      meters.gauge(
          "lag.seconds",
          "How long the group's next record has waited",
          () -> lag.get().seconds(),
          labels);
      meters.gauge(
          "stalled.seconds",
          "Longest time for which a partition has had records waiting and no commit",
          () -> lag.get().stalledSeconds(),
          labels);
    }
    Backlog backlog = new Backlog(cluster, inputs);
    timer.scheduleWithFixedDelay(
        () -> measure(backlog), FIRST_SECONDS, EVERY_SECONDS, TimeUnit.SECONDS);
  }

  private void measure(Backlog backlog) {
    try {
      lags = backlog.measure(System.currentTimeMillis());
    } catch (RuntimeException | OutOfMemoryError e) {
      // A lost broker is logged elsewhere, and so is a record that does not fit the heap.
      LOG.debug("The lag could not be measured", e);
      lags = Map.of();
    }
  }

  /** A measurement that is under way ends by itself. Interrupted, its consumer would log errors. */
  @Override
  public void close() {
    timer.shutdown();
  }
}
