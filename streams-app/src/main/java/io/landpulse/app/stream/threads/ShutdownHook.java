package io.landpulse.app.stream.threads;

import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs a clean-up if the process is told to end, as by Ctrl-C, while the hook is in place. */
public final class ShutdownHook {
  private static final Logger LOG = LoggerFactory.getLogger(ShutdownHook.class);

  private final Thread thread;

  public ShutdownHook(String name, Runnable cleanUp) {
    thread = new Thread(cleanUp, "landpulse-" + name);
  }

  public void add() {
    Runtime.getRuntime().addShutdownHook(thread);
  }

  /**
   * Takes the hook away without running it. It is safe to call this twice, or before {@link #add}.
   */
  public void remove() {
    try {
      Runtime.getRuntime().removeShutdownHook(thread);
    } catch (IllegalStateException e) {
      LOG.debug("The process is already ending", e);
    }
  }
}
