package io.landpulse.app.stream.instance;

import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.logging.Errors;
import io.landpulse.app.stream.topics.LoggedStore;
import io.landpulse.model.engine.StateFormatException;
import io.landpulse.model.failure.Failure;
import java.nio.file.Path;
import org.apache.kafka.common.errors.FencedInstanceIdException;
import org.apache.kafka.streams.errors.StreamsException;
import org.rocksdb.RocksDBException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Puts an error that ended the processing into words: where it struck, why, and what to do. The
 * troubleshooting page has each of them.
 *
 * @param stateFolder the folder of local state
 * @param instanceId this instance's name in the group
 */
public record StopMessages(Cluster cluster, DiskWatch disk, Path stateFolder, String instanceId) {
  private static final Logger LOG = LoggerFactory.getLogger(StopMessages.class);

  public Failure explain(Throwable error) {
    LOG.debug("The error that stopped the service", error);
    Failure full = disk.shortage();
    if (full != null) {
      return full;
    }
    if (Errors.causedBy(error, FencedInstanceIdException.class)) {
      return Failure.of(
          ("the service stopped: another instance has joined as '%s'.\nGive each its own"
                  + " --instance-id, and a --data-dir that is not a copy of another's.")
              .formatted(instanceId),
          error);
    }
    String denial = cluster.denial(error);
    if (denial != null) {
      return Failure.of("the service stopped: " + denial, error);
    }
    // The innermost cause of damage is only the decoder's complaint, which names no record.
    Throwable unreadable = Errors.find(error, StateFormatException.class);
    String cause = unreadable == null ? Errors.describe(error) : unreadable.getMessage();
    return Failure.of("the service stopped " + place(error) + ": " + cause, error)
        .and(wayOut(error, String.valueOf(cause)));
  }

  private String place(Throwable error) {
    String record = Errors.recordPlace(error);
    if (record != null) {
      return "at " + record;
    }
    StreamsException streams = Errors.find(error, StreamsException.class);
    for (LoggedStore store : LoggedStore.values()) {
      if (streams != null
          && streams.taskId().filter(id -> id.subtopology() == store.subtopology()).isPresent()) {
        return "in the state of %s-%d"
            .formatted(
                store.changelog(cluster.topics()), streams.taskId().orElseThrow().partition());
      }
    }
    return "while it read the topics " + cluster.topics().prefix() + ".*";
  }

  private String wayOut(Throwable error, String cause) {
    if (Errors.causedBy(error, OutOfMemoryError.class)) {
      return "Its heap of %d MB is too small. Raise it, as with JAVA_OPTS=-Xmx%dm, or lower service.threads."
          .formatted(
              Runtime.getRuntime().maxMemory() >> 20, Runtime.getRuntime().maxMemory() >> 19);
    }
    if (cause.contains("has format version")) {
      return "The state has not been changed.";
    }
    if (Errors.causedBy(error, StateFormatException.class)
        || Errors.causedBy(error, RocksDBException.class)) {
      return ("Delete %s and start again, which restores it from Kafka. If the fault returns,"
              + " restore a backup, or send the input again under another service.prefix.")
          .formatted(stateFolder);
    }
    return "Nothing half done was committed, so a restart goes on from the last commit. If it stops"
        + " there again, report it with a log taken under LANDPULSE_LOG=DEBUG.";
  }
}
