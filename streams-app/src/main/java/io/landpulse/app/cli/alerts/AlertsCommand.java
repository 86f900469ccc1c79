package io.landpulse.app.cli.alerts;

import io.landpulse.app.cli.options.BootstrapOption;
import io.landpulse.app.cli.options.PrefixOptions;
import io.landpulse.app.stream.client.AlertReader;
import io.landpulse.app.stream.kafka.Cluster;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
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

  @Mixin private PrefixOptions prefix = new PrefixOptions();

  @Override
  public Integer call() {
    PrintWriter out = spec.commandLine().getOut();
    Consumer<String> print = line -> out.print(line + "\n");
    try (Cluster cluster = bootstrap.connect(prefix.topics());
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
}
