package io.landpulse.app.stream.topology;

import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs when this instance begins and ends recomputing, however many of its tasks take part. */
final class RecomputeLog {
  private static final Logger LOG = LoggerFactory.getLogger(RecomputeLog.class);

  private final Set<Object> tasks = new HashSet<>();
  private boolean announced;
  private long began;

  synchronized void begin(Object task) {
    tasks.add(task);
    if (!announced) {
      announced = true;
      began = System.nanoTime();
      LOG.info(
          "The settings have changed, or a detector has a new revision. Recomputing alerts from the log of observations.");
    }
  }

  synchronized void end(Object task) {
    if (tasks.remove(task) && tasks.isEmpty()) {
      announced = false;
      long seconds = TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - began);
      LOG.info("Recomputed the alerts of this instance's partitions in {} s.", seconds);
    }
  }

  /** The task has closed, and its next owner goes on with what is left. */
  synchronized void leave(Object task) {
    tasks.remove(task);
  }
}
