package io.landpulse.app.cli.repair;

import io.landpulse.app.cli.options.BootstrapOption;
import io.landpulse.app.cli.options.PrefixOptions;
import io.landpulse.app.stream.client.ServiceOrders;
import io.landpulse.app.stream.grid.GridHistory;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.model.failure.Failure;
import io.landpulse.schemas.Limits;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Clears away a monitor that has left the settings. */
@Command(
    name = "remove-monitor",
    description = {
      "Retracts a monitor's results, and deletes its state for good.",
      "First take the monitor out of the settings, and restart the service. Its alerts and patches"
          + " are retracted and its summaries removed, with no notice.",
      ""
    },
    footer = {
      "",
      "Example:",
      "  landpulse remove-monitor --config forest.yaml --monitor trial --wait"
    })
public final class RemoveMonitorCommand implements Callable<Integer> {
  @SuppressWarnings("NullAway.Init")
  @Spec
  private CommandSpec spec;

  @Option(
      names = "--monitor",
      required = true,
      paramLabel = "NAME",
      description = "The monitor to remove.")
  private String monitor = "";

  @Mixin private BootstrapOption bootstrap = new BootstrapOption();

  @Mixin private PrefixOptions prefix = new PrefixOptions();

  @Option(names = "--wait", description = "Returns once the service has committed the removal.")
  private boolean waitForResults;

  @Override
  public Integer call() {
    if (monitor.isBlank() || monitor.length() > Limits.NAME_LENGTH) {
      throw Failure.badInput("--monitor needs 1 to " + Limits.NAME_LENGTH + " characters");
    }
    PrintWriter err = spec.commandLine().getErr();
    try (Cluster cluster = bootstrap.connect(prefix.topics());
        ServiceOrders service = new ServiceOrders(cluster, null)) {
      boolean hadState = service.removeMonitor(monitor);
      GridHistory.forget(cluster, monitor);
      if (waitForResults) {
        service.awaitResults().requireNoFailure(monitor);
      }
      if (hadState) {
        err.printf(
            "The service %s monitor %s.%n",
            waitForResults ? "has removed" : "is removing", monitor);
      } else {
        err.printf("warning: the service has no state of a monitor named %s.%n", monitor);
      }
    }
    return 0;
  }
}
