package io.landpulse.app.stream.instance;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.app.stream.logging.HeapErrors;
import io.landpulse.model.failure.Failure;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import org.apache.kafka.common.Metric;
import org.apache.kafka.streams.KafkaStreams;
import org.jspecify.annotations.Nullable;

/**
 * Ends a service that is beyond help: one in which any thread ran out of heap, since that thread
 * may have died or left its work half done, and one whose stream thread hangs.
 */
public final class LivenessWatch implements AutoCloseable {
  private static final Duration CHECK_EVERY = Duration.ofSeconds(2);
  // Checks are counted, so that a machine that was suspended does not look hung when it wakes.
  private static final int CHECKS_UNTIL_HUNG = 300;
  private static final int CHECKS_UNTIL_HALT = 30;
  private static final double LONG_SILENCE_SECONDS = 60;

  private final HeapErrors heapErrors = new HeapErrors();
  private final DoubleSupplier silence;
  private final Consumer<Failure> fail;
  private final Consumer<byte[]> halt;
  private final Duration checkEvery;
  // These are made beforehand, as there may be no room for them when they are needed.
  private final Ending outOfHeap =
      new Ending(
          ("the service stopped: it ran out of its heap of %d MB.\nRaise that, as with"
                  + " JAVA_OPTS=-Xmx%dm. A restart goes on from the last commit.")
              .formatted(
                  Runtime.getRuntime().maxMemory() >> 20, Runtime.getRuntime().maxMemory() >> 19));
  private final Ending hung =
      new Ending(
          "the service stopped: a processing thread has read no input for over ten minutes, though"
              + " the broker answers.\nA restart goes on from the last commit. If it hangs again,"
              + " check the disk and the heap, and report it with what jstack prints.");
  private volatile boolean closed;

  @SuppressWarnings("ArrayRecordComponent")
  private record Ending(Failure failure, byte[] lastWords) {
    Ending(String message) {
      this(Failure.of(message, null), ("landpulse: " + message + "\n").getBytes(UTF_8));
    }
  }

  /**
   * @param silence the seconds since the idlest stream thread last asked for input, or 0 while
   *     there is a reason for it not to
   * @param fail is asked to end the service. The process is halted if that takes over a minute
   */
  public LivenessWatch(DoubleSupplier silence, Consumer<Failure> fail) {
    this(silence, fail, LivenessWatch::halt, CHECK_EVERY);
  }

  LivenessWatch(
      DoubleSupplier silence, Consumer<Failure> fail, Consumer<byte[]> halt, Duration checkEvery) {
    this.silence = silence;
    this.fail = fail;
    this.halt = halt;
    this.checkEvery = checkEvery;
    Thread thread = new Thread(this::watch, "landpulse-liveness");
    thread.setDaemon(true);
    thread.start();
  }

  /** The seconds since the idlest of a client's threads last polled for input. */
  public static double silenceOf(@Nullable KafkaStreams client) {
    double longest = 0;
    if (client != null && client.state().isRunningOrRebalancing()) {
      for (Metric metric : client.metrics().values()) {
        if (metric.metricName().name().equals("last-poll-seconds-ago")
            && !metric
                .metricName()
                .tags()
                .getOrDefault("client-id", "")
                .endsWith("restore-consumer")
            && metric.metricValue() instanceof Number seconds) {
          longest = Math.max(longest, seconds.doubleValue());
        }
      }
    }
    return longest;
  }

  private void watch() {
    try {
      Ending ending = awaitTrouble();
      if (ending != null) {
        // A stream thread that ran out of heap gets time to say so itself, with its record.
        Thread.sleep(checkEvery.toMillis());
        fail.accept(ending.failure());
        Thread.sleep(checkEvery.toMillis() * CHECKS_UNTIL_HALT);
        if (!closed) {
          halt.accept(ending.lastWords());
        }
      }
    } catch (OutOfMemoryError e) {
      halt.accept(outOfHeap.lastWords());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private @Nullable Ending awaitTrouble() throws InterruptedException {
    int silentChecks = 0;
    while (!closed) {
      if (heapErrors.any()) {
        return outOfHeap;
      }
      silentChecks = isSilent() ? silentChecks + 1 : 0;
      if (silentChecks >= CHECKS_UNTIL_HUNG) {
        return hung;
      }
      Thread.sleep(checkEvery.toMillis());
    }
    return null;
  }

  private boolean isSilent() {
    try {
      return silence.getAsDouble() > LONG_SILENCE_SECONDS;
    } catch (RuntimeException clientIsChanging) {
      return false;
    }
  }

  private static void halt(byte[] lastWords) {
    try {
      System.err.write(lastWords, 0, lastWords.length);
    } finally {
      Runtime.getRuntime().halt(1);
    }
  }

  /** Close it after all other parts, so that it still ends a process whose stop hangs. */
  @Override
  public void close() {
    closed = true;
    heapErrors.close();
  }
}
