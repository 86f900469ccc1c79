package io.landpulse.app.ingest;

import io.landpulse.app.kafka.BootstrapOption;
import io.landpulse.app.kafka.Cluster;
import io.landpulse.app.settings.ConfigOption;
import io.landpulse.app.settings.MonitorSettings;
import io.landpulse.app.settings.Settings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Sends files to a running service. */
@Command(
    name = "ingest",
    description = {
      "Sends tables of observations to the service.",
      "Every file is checked first, so a bad line means that nothing is sent. Rows may come in any"
          + " order, and sending a file again changes nothing.",
      ""
    },
    footer = {"", "Example:", "  landpulse ingest --config forest.yaml --wait ndvi.csv"})
public final class IngestCommand implements Callable<Integer> {
  @SuppressWarnings("NullAway.Init")
  @Spec
  private CommandSpec spec;

  @Mixin private ConfigOption config = new ConfigOption();

  @Option(
      names = "--monitor",
      paramLabel = "NAME",
      description = "The monitor that the input belongs to. Needed if the settings have several.")
  private @Nullable String monitor;

  @Mixin private BootstrapOption bootstrap = new BootstrapOption();

  @Option(
      names = "--wait",
      description =
          "Returns once the service has committed the results, and fails if it refused any row.")
  private boolean waitForResults;

  @Parameters(
      arity = "1..*",
      paramLabel = "INPUT",
      description =
          "Tables with pixel, time and a column per band: CSV, TSV or JSON Lines, plain or gzipped."
              + " - is stdin.")
  private List<Path> inputs = new ArrayList<>();

  @Override
  public Integer call() {
    Settings settings = config.load();
    MonitorSettings selected = settings.select(monitor);
    try (Cluster cluster = bootstrap.connect(settings.service().topics());
        Ingest ingest = new Ingest(selected, cluster, spec.commandLine().getErr())) {
      ingest.check(inputs);
      ingest.send();
      if (waitForResults) {
        ingest.awaitResults();
      }
    }
    return 0;
  }
}
