package io.landpulse.app.alerts;

import io.landpulse.app.failure.Failure;
import io.landpulse.app.kafka.BootstrapOption;
import io.landpulse.app.kafka.Cluster;
import io.landpulse.app.settings.Settings;
import io.landpulse.schemas.Topics;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Prints the alerts topic. */
@Command(
    name = "alerts",
    description = {
      "Prints the service's committed alert records as JSON Lines.",
      "It reads from the start and stops at the end. An alert can have several records; the one"
          + " with the highest revision is its current state.",
      ""
    },
    footer = {
      "",
      "Example:",
      "  landpulse alerts --follow | jq 'select(.status == \"confirmed\")'"
    })
public final class AlertsCommand implements Callable<Integer> {
  @SuppressWarnings("NullAway.Init")
  @Spec
  private CommandSpec spec;

  @Mixin private BootstrapOption bootstrap = new BootstrapOption();

  @Option(names = "--follow", description = "Keeps printing new records until Ctrl-C.")
  private boolean follow;

  @Option(
      names = "--prefix",
      paramLabel = "NAME",
      description = "The topics' prefix. Default: " + Topics.DEFAULT_PREFIX + ".")
  private @Nullable String prefix;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "Takes the prefix from these settings.")
  private @Nullable Path config;

  @Override
  public Integer call() {
    PrintWriter out = spec.commandLine().getOut();
    Consumer<String> print = line -> out.print(line + "\n");
    try (Cluster cluster = bootstrap.connect(topics());
        AlertReader reader = new AlertReader(cluster)) {
      if (!follow) {
        reader.readToEnd(print);
      }
      while (follow) {
        reader.poll(print);
        out.flush();
      }
    }
    return 0;
  }

  private Topics topics() {
    if (config != null) {
      if (prefix != null) {
        throw Failure.badInput("--prefix and --config both name the topics; give only one");
      }
      return Settings.load(config).service().topics();
    }
    try {
      return new Topics(prefix == null ? Topics.DEFAULT_PREFIX : prefix);
    } catch (IllegalArgumentException e) {
      throw Failure.badInput("--prefix " + e.getMessage());
    }
  }
}
