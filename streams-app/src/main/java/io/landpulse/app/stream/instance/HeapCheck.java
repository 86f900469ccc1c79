package io.landpulse.app.stream.instance;

import io.landpulse.app.stream.settings.ServedMonitor;
import io.landpulse.app.stream.settings.ServedMonitors;
import io.landpulse.app.stream.settings.ServiceSettings;
import io.landpulse.model.cell.CellStore;
import io.landpulse.model.failure.Failure;
import io.landpulse.readers.settings.SceneSettings;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Estimates the heap that scenes will need, so that settings which cannot fit are refused at the
 * start, and not months later at the first fit.
 *
 * @param heap the most that Java will give, in bytes
 * @param workBudget how much of a cell's log a thread keeps in memory at most
 */
public record HeapCheck(long heap, long workBudget, boolean builtInBroker) {
  private static final Logger LOG = LoggerFactory.getLogger(HeapCheck.class);

  // What an idle instance holds, with room for the buffers of Kafka's clients.
  private static final long SERVICE_BYTES = 48L << 20;
  private static final long BROKER_BYTES = 40L << 20;

  /** A thread holds a cell's log, the history for a fit, and the alerts. */
  private static final int BUDGETS_OF_A_THREAD = 3;

  /** A band of a pixel over 500 dates. A small block never fills a large budget. */
  private static final long LOG_BYTES = 500L * Float.BYTES;

  public static HeapCheck ofThisProcess(boolean builtInBroker) {
    return new HeapCheck(Runtime.getRuntime().maxMemory(), CellStore.usualBudget(), builtInBroker);
  }

  /**
   * Refuses settings that cannot fit, and warns of those that may not.
   *
   * @param withScenes the monitors that have had scenes. Any other may be meant for pixels alone,
   *     unless its blocks were made larger
   */
  public void require(ServiceSettings service, ServedMonitors served, Set<String> withScenes) {
    List<ServedMonitor> certain =
        served.all().stream()
            .filter(
                own ->
                    withScenes.contains(own.monitor().name())
                        || own.scenes().blockSize() > SceneSettings.USUAL_BLOCK_SIZE)
            .toList();
    // Other instances may take most partitions, but not on the built-in broker's loopback port.
    int fewest = builtInBroker ? service.partitions() : service.threads();
    if (!certain.isEmpty() && need(certain, fewest, service.threads()) > heap) {
      throw Failure.badInput(shortage(certain, fewest, service.threads()));
    }
    if (need(served.all(), service.partitions(), service.threads()) > heap) {
      LOG.warn(
          "If this instance gets scenes on all partitions, {}",
          shortage(served.all(), service.partitions(), service.threads()).replace('\n', ' '));
    }
  }

  private long need(List<ServedMonitor> monitors, int partitions, int threads) {
    long log =
        monitors.stream()
            .mapToLong(own -> LOG_BYTES * pixels(own) * own.scenes().bands().size())
            .max()
            .orElse(0);
    return SERVICE_BYTES
        + (builtInBroker ? BROKER_BYTES : 0)
        + partitions * monitors.stream().mapToLong(HeapCheck::modelBytes).sum()
        + Math.min(workBudget, log) * BUDGETS_OF_A_THREAD * threads;
  }

  private String shortage(List<ServedMonitor> monitors, int partitions, int threads) {
    ServedMonitor largest =
        Collections.max(monitors, Comparator.comparingLong(HeapCheck::modelBytes));
    return ("the settings need more than the heap of %d MB: monitor %s keeps %d MB of models for"
            + " each of %d partitions, with blockSize: %d, and there are %d threads.\nStart with"
            + " JAVA_OPTS=-Xmx%dm, or take fewer detectors or service.threads. Before the first"
            + " scene, a smaller blockSize will do too.")
        .formatted(
            heap >> 20,
            largest.monitor().name(),
            Math.max(1, modelBytes(largest) >> 20),
            partitions,
            largest.scenes().blockSize(),
            threads,
            enoughMegabytes(monitors, partitions, threads));
  }

  /** The budget grows with the heap, and the collector keeps up to an eighth of it back. */
  private long enoughMegabytes(List<ServedMonitor> monitors, int partitions, int threads) {
    for (long megabytes = 128; ; megabytes += 128) {
      long usable = (megabytes << 20) / 8 * 7;
      long budget = (long) ((double) workBudget * (megabytes << 20) / heap);
      if (new HeapCheck(usable, budget, builtInBroker).need(monitors, partitions, threads)
          <= usable) {
        return megabytes;
      }
    }
  }

  private static long modelBytes(ServedMonitor own) {
    return own.monitor().modelBytes(pixels(own));
  }

  private static int pixels(ServedMonitor own) {
    return own.scenes().blockSize() * own.scenes().blockSize();
  }
}
