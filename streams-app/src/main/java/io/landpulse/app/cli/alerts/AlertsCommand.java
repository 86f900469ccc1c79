package io.landpulse.app.cli.alerts;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.app.cli.options.BootstrapOption;
import io.landpulse.app.cli.options.PrefixOptions;
import io.landpulse.app.stream.client.AlertReader;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.web.format.AlertWords;
import io.landpulse.model.failure.Failure;
import io.landpulse.readers.progress.Progress;
import io.landpulse.schemas.AlertJson;
import io.landpulse.schemas.InvalidEventException;
import java.io.PrintWriter;
import java.util.List;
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
      "Prints the service's committed alert records: short lines on a terminal, and otherwise JSON Lines.",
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

  @Option(names = "--json", description = "Prints JSON Lines on a terminal too.")
  private boolean json;

  @Option(names = "--text", description = "Prints short lines to a file or a pipe too.")
  private boolean text;

  @Mixin private PrefixOptions prefix = new PrefixOptions();

  @Override
  public Integer call() {
    PrintWriter out = spec.commandLine().getOut();
    if (json && text) {
      throw Failure.badInput("give --json or --text, not both");
    }
    boolean inWords = text || (!json && Progress.stdoutIsTerminal());
    Consumer<String> print = event -> out.print((inWords ? words(event) : event) + "\n");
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

  private static String words(String event) {
    try {
      return AlertWords.line(AlertJson.read(event.getBytes(UTF_8)), List.of());
    } catch (InvalidEventException e) {
      throw Failure.of(
          "a record is no alert: " + e.getMessage() + ". --json prints it as it is.", e);
    }
  }
}
