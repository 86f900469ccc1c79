package io.landpulse.app.cli.demo;

import io.landpulse.app.stream.broker.Ports;
import io.landpulse.model.failure.Failure;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The whole service on a simulated landscape, with nothing to set up. */
@Command(
    name = "demo",
    subcommands = FeedCommand.class,
    description = {
      "Starts everything, streams simulated scenes through Kafka and prints the alerts.",
      "The landscape is a forest with seasons, noise and clouds, a clearing and an area of drought."
          + " At the end, maps compare the alerts with the simulated truth, and the patches are listed."
          + " Alerts are short lines on a terminal, and otherwise JSON Lines. The broker takes a free port, and its data"
          + " is removed on exit.",
      ""
    })
public final class DemoCommand implements Callable<Integer> {
  private static final int USUAL_PORT = 8080;

  @SuppressWarnings("NullAway.Init")
  @Spec
  private CommandSpec spec;

  @Option(
      names = "--exit",
      description = "Stops when the landscape is through. Otherwise the service runs until Ctrl-C.")
  private boolean exit;

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "The HTTP port; 0 picks a free one. Default: 8080 if that is free.")
  private @Nullable Integer port;

  @Override
  public Integer call() throws InterruptedException {
    Demo demo = new Demo(spec.commandLine().getOut(), spec.commandLine().getErr(), onTerminal());
    demo.run(port == null ? defaultPort() : port, exit);
    return 0;
  }

  private static int defaultPort() {
    try {
      return Ports.free("127.0.0.1", USUAL_PORT, "");
    } catch (Failure taken) {
      return 0;
    }
  }

  @SuppressWarnings("SystemConsoleNull") // The launcher keeps this true on Java 22 to 24.
  private static boolean onTerminal() {
    return System.console() != null;
  }
}
