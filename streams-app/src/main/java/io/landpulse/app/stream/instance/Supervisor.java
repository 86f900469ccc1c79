package io.landpulse.app.stream.instance;

import io.landpulse.app.stream.logging.Errors;
import io.landpulse.app.stream.metrics.Metrics;
import io.landpulse.app.stream.store.RocksMemory;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.CloseOptions.GroupMembershipOperation;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps Kafka Streams running. Streams rides out most trouble, but ends a thread when an outage
 * lasts or catches it at a bad moment. The whole client is then replaced, and not the thread alone,
 * because a new thread could get another number and with it another name in the group.
 */
public final class Supervisor implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Supervisor.class);
  // Inside the 30 s that process managers usually allow, with time left for the broker.
  private static final Duration STOP_WITHIN = Duration.ofSeconds(20);
  private static final Duration SUSPEND_WITHIN = Duration.ofSeconds(2);
  private static final int PAUSE_SECONDS = 2;

  /** Hears of each change of state, and of the error after which there is no further start. */
  public record Listener(Consumer<KafkaStreams.State> changed, Consumer<Throwable> failed) {}

  private final Supplier<KafkaStreams> clients;
  private final RocksMemory memory;
  private final boolean staysInGroup;
  private final Metrics metrics;
  private final Listener listener;
  private final RestartPolicy policy = new RestartPolicy();
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "landpulse-restart"));
  private @Nullable KafkaStreams streams;
  private volatile boolean closed;
  private volatile boolean suspended;

  /** The supervisor owns {@code memory} from now on, and frees it on closing. */
  public Supervisor(
      Supplier<KafkaStreams> clients,
      RocksMemory memory,
      boolean staysInGroup,
      Metrics metrics,
      Listener listener) {
    this.clients = clients;
    this.memory = memory;
    this.staysInGroup = staysInGroup;
    this.metrics = metrics;
    this.listener = listener;
  }

  public synchronized void start() {
    if (closed) {
      return;
    }
    KafkaStreams client = clients.get();
    streams = client;
    AtomicReference<@Nullable Throwable> first = new AtomicReference<>();
    client.setGlobalStateRestoreListener(metrics.restores());
    client.setUncaughtExceptionHandler(
        error -> {
          first.compareAndSet(null, error);
          return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
        });
    client.setStateListener(
        (now, before) -> {
          listener.changed().accept(now);
          if (now == KafkaStreams.State.PENDING_ERROR) {
            Throwable error = first.get();
            ended(
                error == null ? new IllegalStateException("every stream thread has ended") : error);
          }
        });
    client.start();
  }

  /**
   * Has the client stop, and starts no other until {@link #resume}.
   *
   * @param force frees the client's threads if they do not stop soon by themselves
   */
  public synchronized void suspend(Runnable force) {
    suspended = true;
    if (streams != null && !streams.close(SUSPEND_WITHIN)) {
      force.run();
    }
  }

  public synchronized void resume() {
    suspended = false;
    restart();
  }

  @SuppressWarnings("FutureReturnValueIgnored")
  private void ended(Throwable error) {
    if (closed || suspended) {
      return;
    }
    if (policy.allows(error, System.nanoTime())) {
      LOG.warn("Processing starts again from the last commit, after: {}", Errors.describe(error));
      LOG.debug("The error in full", error);
      timer.schedule(this::restart, PAUSE_SECONDS, TimeUnit.SECONDS);
    } else {
      listener.failed().accept(error);
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored")
  private synchronized void restart() {
    if (closed || suspended || (streams != null && streams.state().isRunningOrRebalancing())) {
      return;
    }
    // The old client holds the state folder until it is through, which an outage can delay.
    if (streams != null && !streams.state().hasCompletedShutdown()) {
      timer.schedule(this::restart, PAUSE_SECONDS, TimeUnit.SECONDS);
      return;
    }
    try {
      metrics.restarted();
      start();
    } catch (RuntimeException | Error e) {
      listener.failed().accept(e);
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    timer.shutdownNow();
    GroupMembershipOperation membership =
        staysInGroup
            ? GroupMembershipOperation.REMAIN_IN_GROUP
            : GroupMembershipOperation.LEAVE_GROUP;
    if (streams == null
        || streams.close(CloseOptions.groupMembershipOperation(membership).withTimeout(STOP_WITHIN))
        || streams.state().hasCompletedShutdown()) {
      memory.close();
    } else {
      // A thread that still runs may open a store, which must not find its cache freed.
      LOG.warn("Stopping without a last commit. The next start repeats the uncommitted work.");
    }
  }
}
