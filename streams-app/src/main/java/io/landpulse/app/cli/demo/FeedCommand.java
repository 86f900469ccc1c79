package io.landpulse.app.cli.demo;

import io.landpulse.app.cli.options.BootstrapOption;
import io.landpulse.app.cli.options.ConfigOption;
import io.landpulse.app.cli.settings.MonitorSettings;
import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.stream.client.RefusedRecords;
import io.landpulse.app.stream.client.Sender;
import io.landpulse.app.stream.grid.GridHistory;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.model.failure.Failure;
import java.io.PrintWriter;
import java.time.LocalDate;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The demo's scenes alone, for a service that runs elsewhere. */
@Command(
    name = "feed",
    description = {
      "Sends the demo's simulated scenes to a service that is already running.",
      "They go to the monitor named 'simulated' and to no other, so they cannot mix with real"
          + " data. It returns once the service has committed the results.",
      ""
    })
final class FeedCommand implements Callable<Integer> {
  private static final String MONITOR = "simulated";
  private static final int LONGEST_PAUSE = 3600;

  @SuppressWarnings("NullAway.Init")
  @Spec
  private CommandSpec spec;

  @Mixin private ConfigOption config = new ConfigOption();

  @Mixin private BootstrapOption bootstrap = new BootstrapOption();

  @Option(
      names = "--pause",
      paramLabel = "SECONDS",
      description =
          "The pause before each scene of the last year; the history goes at once. Default:"
              + " ${DEFAULT-VALUE}.")
  private double pause = 0.5;

  @Override
  public Integer call() throws InterruptedException {
    if (!(pause >= 0 && pause <= LONGEST_PAUSE)) {
      throw Failure.badInput("--pause is in seconds, from 0 to " + LONGEST_PAUSE);
    }
    Settings settings = config.load();
    if (settings.monitors().stream().noneMatch(monitor -> monitor.name().equals(MONITOR))) {
      throw Failure.badInput(
              "%s has no monitor '%s', the only one that takes simulated scenes."
                  .formatted(config.file(), MONITOR))
          .and("Add the one in docs/running.md#compose, and restart the service.");
    }
    MonitorSettings monitor = settings.select(MONITOR);
    try (Cluster cluster = bootstrap.connect(settings.service().topics());
        Sender sender = new Sender(cluster)) {
      GridHistory.forSender(cluster, monitor.served());
      send(sender, monitor.scenes().blockSize(), spec.commandLine().getErr());
    }
    return 0;
  }

  private void send(Sender sender, int blockSize, PrintWriter err) throws InterruptedException {
    Landscape landscape = new Landscape(Demo.SEED);
    err.printf(
        "Sending %d simulated scenes of a forest: history from %s, monitoring from %s.%n",
        landscape.dates().size(), Landscape.START, Landscape.MONITOR_FROM);
    for (LocalDate date : landscape.dates()) {
      if (!date.isBefore(Landscape.MONITOR_FROM)) {
        Thread.sleep(Math.round(pause * 1000));
      }
      SimulatedScenes.pass(landscape, MONITOR, date, blockSize).forEach(sender::send);
    }
    RefusedRecords refusals = sender.awaitResults(done -> {});
    if (refusals.count() > 0) {
      throw Failure.badInput("the service refused a simulated scene: " + refusals.first());
    }
    err.printf(Locale.ROOT, "Processed %,d simulated observations.%n", sender.stored());
  }
}
