package io.landpulse.app.testing;

import io.landpulse.app.cli.serve.Service;
import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.stream.broker.EmbeddedBroker;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.common.utils.Utils;

/** One real broker for all tests in this JVM. Each test keeps to a topic prefix of its own. */
public final class TestBroker {
  private static final AtomicInteger PREFIXES = new AtomicInteger();
  private static EmbeddedBroker broker;

  private TestBroker() {}

  /** Starts the broker on first use. */
  public static synchronized String bootstrap() {
    if (broker == null) {
      try {
        Path directory = Files.createTempDirectory("landpulse-test-broker");
        broker = EmbeddedBroker.start(directory, 0);
        Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(directory)));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return broker.bootstrap();
  }

  /** The settings with a {@code service} section added: a new prefix, then the given keys. */
  public static String isolated(String yaml, String... keys) {
    return "%s\nservice: {prefix: test%d, %s}\n"
        .formatted(yaml, PREFIXES.incrementAndGet(), String.join(", ", keys));
  }

  /** Starts a service on the shared broker. */
  public static Service serve(Settings settings, Path dataDir) {
    return Service.start(settings, new Service.Site(dataDir, 0, bootstrap(), 0));
  }

  private static void stop(Path directory) {
    broker.close();
    try {
      Utils.delete(directory.toFile());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
