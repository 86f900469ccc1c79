package io.landpulse.app.cli.export;

import io.landpulse.app.analysis.export.Export;
import io.landpulse.app.analysis.export.ServiceExport;
import io.landpulse.app.cli.options.AreaOption;
import io.landpulse.app.cli.options.BootstrapOption;
import io.landpulse.app.cli.options.ConfigOption;
import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.model.engine.Monitor;
import io.landpulse.model.engine.NamedDetector;
import io.landpulse.model.failure.Failure;
import io.landpulse.model.settings.Spelling;
import io.landpulse.spatial.geo.Area;
import java.io.PrintWriter;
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

/** Exports what a service has committed. */
@Command(
    name = "export",
    description = {
      "Writes the service's results as maps, tables and a picture.",
      "Each detector gets GeoJSON and CSV of its alerts and patches and, for scenes, GeoTIFF maps"
          + " and a PNG quick look. The paths go to stdout. See docs/results.md.",
      ""
    },
    footer = {"", "Example:", "  landpulse export --config forest.yaml maps"})
public final class ExportCommand implements Callable<Integer> {
  @SuppressWarnings("NullAway.Init")
  @Spec
  private CommandSpec spec;

  @Mixin private ConfigOption config = new ConfigOption();

  @Option(
      names = "--monitor",
      paramLabel = "NAME",
      description = "The monitor to export. Needed if the settings have several.")
  private @Nullable String monitorName;

  @Mixin private BootstrapOption bootstrap = new BootstrapOption();

  @Option(
      names = "--detector",
      paramLabel = "NAME",
      description = "Only this detector; may be repeated. Default: all of the monitor's.")
  private List<String> detectorNames = new ArrayList<>();

  @Mixin private AreaOption area = new AreaOption();

  @Parameters(
      paramLabel = "DIR",
      description = "The folder to write to. Files of an earlier export are replaced.")
  private Path folder = Path.of("");

  @Override
  public Integer call() throws InterruptedException {
    Settings settings = config.load();
    Monitor monitor = settings.select(monitorName).monitor();
    List<NamedDetector> detectors = detectors(monitor);
    Area within = area.load();
    Export.check(folder);
    PrintWriter err = spec.commandLine().getErr();
    try (Cluster cluster = bootstrap.connect(settings.service().topics())) {
      Export.Outcome outcome =
          new ServiceExport(monitor, detectors, within, config.file(), err).write(cluster, folder);
      outcome.tell(err);
      outcome.files().forEach(file -> spec.commandLine().getOut().print(file + "\n"));
    }
    return 0;
  }

  private List<NamedDetector> detectors(Monitor monitor) {
    List<String> known = monitor.detectors().stream().map(NamedDetector::name).toList();
    for (String name : detectorNames) {
      if (!known.contains(name)) {
        throw Failure.badInput(
            "monitor %s has no detector '%s'; %s"
                .formatted(monitor.name(), name, Spelling.hint(name, known)));
      }
    }
    return monitor.detectors().stream()
        .filter(detector -> detectorNames.isEmpty() || detectorNames.contains(detector.name()))
        .toList();
  }
}
