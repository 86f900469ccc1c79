package io.landpulse.app.cli.demo;

import io.landpulse.app.cli.serve.Service;
import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.stream.threads.ShutdownHook;
import io.landpulse.model.failure.Failure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A service and broker in a temporary folder, which is removed on closing and on Ctrl-C. */
final class ThrowawayService implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ThrowawayService.class);

  private final ShutdownHook hook = new ShutdownHook("demo-stop", this::stop);
  private @Nullable Path folder;
  private @Nullable Service service;
  private volatile boolean stopping;

  // This is synchronized with remove, so that Ctrl-C waits for the start and then clears up.
  synchronized Service start(Settings settings, int httpPort) {
    hook.add();
    try {
      folder = Files.createTempDirectory("landpulse-demo-");
    } catch (IOException e) {
      throw Failure.of("cannot make a temporary folder: " + e.getMessage(), e);
    }
    Service.Site site = new Service.Site(folder, httpPort, null, 0);
    service = Service.start(settings, site);
    return service;
  }

  /** Whether the process has been told to end. */
  boolean stopping() {
    return stopping;
  }

  @Override
  public void close() {
    remove();
    hook.remove();
  }

  private void stop() {
    stopping = true;
    remove();
  }

  private synchronized void remove() {
    if (service != null) {
      service.close();
    }
    try {
      if (folder != null) {
        Utils.delete(folder.toFile());
      }
    } catch (IOException e) {
      LOG.warn("Cannot remove {}: {}", folder, e.getMessage());
    }
  }
}
