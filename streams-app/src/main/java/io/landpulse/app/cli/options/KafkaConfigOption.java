package io.landpulse.app.cli.options;

import io.landpulse.app.stream.kafka.KafkaSettings;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The {@code --kafka-config} option, as a picocli mixin. */
public final class KafkaConfigOption {
  @Option(
      names = "--kafka-config",
      paramLabel = "FILE",
      description =
          "A properties file for the Kafka clients, as for TLS and a login. Default:"
              + " LANDPULSE_KAFKA_CONFIG. A variable such as LANDPULSE_KAFKA_SECURITY_PROTOCOL"
              + " outranks it.")
  private @Nullable Path file;

  public KafkaSettings load() {
    return KafkaSettings.load(file, System.getenv());
  }
}
