package io.landpulse.app.stream.threads;

import io.landpulse.app.stream.logging.Errors;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A background thread that reads from Kafka beside detection, and starts its work again after any
 * fault.
 */
public final class RetryingThread implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(RetryingThread.class);
  private static final Duration PAUSE = Duration.ofSeconds(5);
  // Closing gives the work this long to end by itself, which is enough for one poll.
  private static final Duration GRACE = Duration.ofSeconds(1);

  private final String name;
  private final Thread thread;
  private volatile boolean running = true;

  /** The work goes on while the supplier that it is given says true. */
  public RetryingThread(String name, Consumer<BooleanSupplier> work) {
    this.name = name;
    thread = new Thread(() -> run(work), "landpulse-" + name);
    thread.setDaemon(true);
  }

  public void start() {
    thread.start();
  }

  private void run(Consumer<BooleanSupplier> work) {
    String lastFault = "";
    while (running) {
      try {
        work.accept(() -> running);
      } catch (RuntimeException e) {
        String fault = Errors.describe(e);
        if (running && !fault.equals(lastFault)) {
          LOG.warn("The {} stopped, and will try again: {}", name, fault);
        }
        lastFault = fault;
        try {
          TimeUnit.MILLISECONDS.sleep(running ? PAUSE.toMillis() : 0);
        } catch (InterruptedException stopped) {
          return;
        }
      }
    }
  }

  @Override
  public void close() {
    running = false;
    try {
      thread.join(GRACE.toMillis());
      thread.interrupt();
      thread.join(GRACE.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
