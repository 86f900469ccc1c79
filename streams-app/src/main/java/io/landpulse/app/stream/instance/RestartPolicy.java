package io.landpulse.app.stream.instance;

import io.landpulse.app.stream.logging.Errors;
import io.landpulse.model.engine.StateFormatException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.apache.kafka.common.errors.ApplicationRecoverableException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.FencedInstanceIdException;
import org.apache.kafka.common.errors.InvalidTxnStateException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TransactionAbortableException;
import org.rocksdb.RocksDBException;

/** Decides whether an error that ended a stream thread is worth another start. */
final class RestartPolicy {
  private static final int TRIES = 3;
  private static final Duration WINDOW = Duration.ofMinutes(10);

  private static final List<Class<? extends Throwable>> LASTING =
      List.of(
          Error.class,
          StateFormatException.class,
          RocksDBException.class,
          AuthorizationException.class,
          // Joining again would only push the other instance out in turn.
          FencedInstanceIdException.class);

  /** The errors that pass by themselves: an outage, or a transaction that the broker gave up on. */
  private static final List<Class<? extends Throwable>> PASSING =
      List.of(
          RetriableException.class,
          ApplicationRecoverableException.class,
          TransactionAbortableException.class,
          InvalidTxnStateException.class);

  private final Deque<Long> unexplained = new ArrayDeque<>();

  /** An error of no known kind gets a few tries, since outages also surface as odd states. */
  boolean allows(Throwable error, long nanoTime) {
    if (LASTING.stream().anyMatch(kind -> Errors.causedBy(error, kind))) {
      return false;
    }
    if (PASSING.stream().anyMatch(kind -> Errors.causedBy(error, kind))) {
      return true;
    }
    unexplained.removeIf(then -> nanoTime - then > WINDOW.toNanos());
    unexplained.add(nanoTime);
    return unexplained.size() <= TRIES;
  }
}
