package io.landpulse.app.kafka;

import io.landpulse.schemas.Topics;
import picocli.CommandLine.Option;

/** The {@code --bootstrap} option of the commands that are clients, as a picocli mixin. */
public final class BootstrapOption {
  @Option(
      names = "--bootstrap",
      paramLabel = "HOST:PORT",
      description = "The Kafka brokers, with commas between. Default: ${DEFAULT-VALUE}.")
  private String bootstrap = "127.0.0.1:9092";

  public Cluster connect(Topics topics) {
    return Cluster.connect(bootstrap, topics);
  }
}
