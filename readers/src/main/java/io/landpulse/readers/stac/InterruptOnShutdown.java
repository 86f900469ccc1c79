package io.landpulse.readers.stac;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Turns Ctrl-C into an interrupt of the calling thread, and holds the exit until it is done. */
final class InterruptOnShutdown implements AutoCloseable {
  private static final int PATIENCE_SECONDS = 10;

  private final Thread worker = Thread.currentThread();
  private final Thread hook = new Thread(this::stop, "stop-ingest");
  private final CountDownLatch finished = new CountDownLatch(1);
  private volatile boolean signalled;

  InterruptOnShutdown() {
    Runtime.getRuntime().addShutdownHook(hook);
  }

  boolean happened() {
    return signalled || worker.isInterrupted();
  }

  private void stop() {
    signalled = true;
    worker.interrupt();
    try {
      finished.await(PATIENCE_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    finished.countDown();
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException e) {
      // The JVM is already shutting down, so the hook cannot be removed and need not be.
    }
  }
}
