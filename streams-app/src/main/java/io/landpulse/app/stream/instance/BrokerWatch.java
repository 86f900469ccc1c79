package io.landpulse.app.stream.instance;

import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.model.failure.Failure;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Notices a lost cluster. Kafka Streams waits for one to return, and says that it is running. */
public final class BrokerWatch implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(BrokerWatch.class);
  private static final int EVERY_SECONDS = 5;

  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "landpulse-watch"));
  private volatile boolean reachable = true;

  @SuppressWarnings("FutureReturnValueIgnored")
  public BrokerWatch(Cluster cluster) {
    timer.scheduleWithFixedDelay(
        () -> check(cluster), EVERY_SECONDS, EVERY_SECONDS, TimeUnit.SECONDS);
  }

  public boolean reachable() {
    return reachable;
  }

  private void check(Cluster cluster) {
    try {
      cluster.await(cluster.admin().describeCluster().clusterId(), "go on");
      if (!reachable) {
        LOG.info("The broker at {} answers again.", cluster.bootstrap());
      }
      reachable = true;
    } catch (Failure e) {
      if (reachable && !timer.isShutdown()) {
        String fault = e.getMessage().replace('\n', ' ').replaceFirst("\\.$", "");
        LOG.warn("The service {}. It keeps trying.", fault);
      }
      reachable = false;
    }
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }
}
