package io.landpulse.app.cli.repair;

import io.landpulse.app.cli.options.BootstrapOption;
import io.landpulse.app.cli.options.PrefixOptions;
import io.landpulse.app.stream.client.ServiceOrders;
import io.landpulse.app.stream.kafka.Cluster;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Has the service write its results again. */
@Command(
    name = "republish",
    description = {
      "Publishes all standing alerts, patches and summaries again.",
      "Use it after a topic of results was deleted. The records keep their revisions, and no notice"
          + " is sent. It needs a running service.",
      ""
    },
    footer = {"", "Example:", "  landpulse republish --config forest.yaml --wait"})
public final class RepublishCommand implements Callable<Integer> {
  @SuppressWarnings("NullAway.Init")
  @Spec
  private CommandSpec spec;

  @Mixin private BootstrapOption bootstrap = new BootstrapOption();

  @Mixin private PrefixOptions prefix = new PrefixOptions();

  @Option(names = "--wait", description = "Returns once the service has committed the records.")
  private boolean waitForResults;

  @Override
  public Integer call() {
    PrintWriter err = spec.commandLine().getErr();
    try (Cluster cluster = bootstrap.connect(prefix.topics());
        ServiceOrders service = new ServiceOrders(cluster, null)) {
      service.republish();
      if (waitForResults) {
        service.awaitResults().requireNoFailure(null);
      }
      err.printf(
          "The service %s its alerts, patches and summaries again.%n",
          waitForResults ? "has published" : "is publishing");
    }
    return 0;
  }
}
