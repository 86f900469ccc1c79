package io.landpulse.app.cli.options;

import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.kafka.KafkaSettings;
import io.landpulse.schemas.Topics;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How the commands that are clients reach Kafka, as a picocli mixin. */
public final class BootstrapOption {
  private static final String LOCAL = "127.0.0.1:9092";

  @Option(
      names = "--bootstrap",
      paramLabel = "HOST:PORT",
      description =
          "The Kafka brokers, with commas between. Default: LANDPULSE_BOOTSTRAP, then "
              + LOCAL
              + ".")
  private @Nullable String bootstrap;

  @Mixin private KafkaConfigOption properties = new KafkaConfigOption();

  /** The brokers that the option, the environment or the properties name, in that order. */
  public static @Nullable String choose(@Nullable String option, KafkaSettings settings) {
    if (option != null) {
      return option;
    }
    String variable = System.getenv("LANDPULSE_BOOTSTRAP");
    return variable == null || variable.isBlank() ? settings.bootstrap() : variable.strip();
  }

  public Cluster connect(Topics topics) {
    KafkaSettings settings = properties.load();
    String brokers = Objects.requireNonNullElse(choose(bootstrap, settings), LOCAL);
    return Cluster.connect(brokers, topics, settings);
  }
}
