package io.landpulse.app.stream.instance;

import io.landpulse.app.stream.kafka.Cluster;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.Uuid;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Notices that a topic is deleted under a running service. Kafka Streams would wait for it, and say
 * that it is running.
 */
public final class TopicWatch implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(TopicWatch.class);
  private static final int EVERY_SECONDS = 2;

  /** Hears of the topics, on the watch's own thread. */
  public interface Observer {
    /** A topic is gone, or is no longer the one that had its name. */
    void deleted(String topic);

    /** All topics exist again. Returns their ids, or throws to be asked again. */
    Map<String, Uuid> returned();
  }

  private final Cluster cluster;
  private final Observer observer;
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "landpulse-topics"));
  private final Set<String> deleted = new ConcurrentSkipListSet<>();
  private Map<String, Uuid> ids;

  public TopicWatch(Cluster cluster, Map<String, Uuid> ids, Observer observer) {
    this.cluster = cluster;
    this.ids = ids;
    this.observer = observer;
  }

  @SuppressWarnings("FutureReturnValueIgnored")
  public void start() {
    timer.scheduleWithFixedDelay(this::check, EVERY_SECONDS, EVERY_SECONDS, TimeUnit.SECONDS);
  }

  /** The topics that are gone, in order. */
  public List<String> deleted() {
    return List.copyOf(deleted);
  }

  /** Looks at the topics now, and runs the action unless one of them has been deleted. */
  public void unlessDeleted(Runnable action) {
    try {
      timer.execute(
          () -> {
            if (!check()) {
              action.run();
            }
          });
    } catch (RejectedExecutionException e) {
      LOG.debug("The service is already stopping", e);
    }
  }

  /** Returns whether a deleted topic was found. */
  private boolean check() {
    try {
      Map<String, Uuid> now = cluster.ids(ids.keySet());
      ids.forEach(
          (topic, id) -> {
            if (!id.equals(now.get(topic)) && deleted.add(topic)) {
              observer.deleted(topic);
            }
          });
      if (!deleted.isEmpty() && now.size() == ids.size()) {
        ids = observer.returned();
        deleted.clear();
        return true;
      }
    } catch (RuntimeException e) {
      // A lost broker is logged elsewhere.
      LOG.debug("The topics could not be checked", e);
    }
    return !deleted.isEmpty();
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }
}
