package io.landpulse.app.stream.instance;

import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.model.failure.Failure;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.apache.kafka.common.errors.RetriableException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Waits for a cluster that starts later than the service, as under Compose or Kubernetes. */
public final class BrokerWait {
  private static final Logger LOG = LoggerFactory.getLogger(BrokerWait.class);
  private static final Duration PAUSE = Duration.ofSeconds(1);

  private BrokerWait() {}

  /**
   * Connects, or gives null if the service is told to stop first. An error that waiting cannot
   * cure, such as a wrong password, is thrown at once.
   */
  public static @Nullable Cluster connect(
      Supplier<Cluster> attempt, Duration patience, BooleanSupplier stopping) {
    long start = System.nanoTime();
    String said = "";
    while (!stopping.getAsBoolean()) {
      try {
        return attempt.get();
      } catch (Failure e) {
        if (stopping.getAsBoolean()) {
          break;
        }
        if (!(e.getCause() instanceof RetriableException) || patience.isZero()) {
          throw e;
        }
        String fault = e.getMessage().lines().findFirst().orElse("");
        long left = patience.minusNanos(System.nanoTime() - start).toMillis();
        if (left <= 0 || Thread.currentThread().isInterrupted()) {
          throw Failure.of(
              "%s\nGave up after %d s. Check --bootstrap and the broker's advertised.listeners, or allow more with --broker-wait."
                  .formatted(fault, patience.toSeconds()),
              e.getCause());
        }
        if (!fault.equals(said)) {
          LOG.warn("The service {} It keeps trying for {} s.", fault, (left + 999) / 1000);
          said = fault;
        }
        LockSupport.parkNanos(PAUSE.toNanos());
      }
    }
    return null;
  }
}
