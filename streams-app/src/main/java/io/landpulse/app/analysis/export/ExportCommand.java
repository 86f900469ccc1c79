package io.landpulse.app.analysis.export;

import io.landpulse.app.analysis.output.ParallelInOrder;
import io.landpulse.app.cli.options.AreaOption;
import io.landpulse.app.cli.options.BootstrapOption;
import io.landpulse.app.cli.options.ConfigOption;
import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.stream.client.CommittedResults;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.store.ScratchStore;
import io.landpulse.app.stream.topics.ResultTopic;
import io.landpulse.model.engine.CellKey;
import io.landpulse.model.engine.Monitor;
import io.landpulse.model.engine.NamedDetector;
import io.landpulse.model.engine.Replay;
import io.landpulse.model.engine.StateFormatException;
import io.landpulse.model.failure.Failure;
import io.landpulse.model.settings.Spelling;
import io.landpulse.readers.progress.Progress;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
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
    AreaSelection selection = new AreaSelection(area.load());
    Export.check(folder);
    PrintWriter err = spec.commandLine().getErr();
    try (Cluster cluster = bootstrap.connect(settings.service().topics());
        Export export = new Export(monitor.name(), detectors)) {
      gather(new CommittedResults(cluster), monitor, selection, export);
      Export.Outcome outcome = export.write(folder);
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

  private void gather(
      CommittedResults service, Monitor monitor, AreaSelection selection, Export export)
      throws InterruptedException {
    PrintWriter err = spec.commandLine().getErr();
    try (ScratchStore state = new ScratchStore()) {
      // All are read before the slow part, so that they are as near in time as can be.
      service.copyState(
          cell ->
              cell.monitor().equals(monitor.name()) && cell.isBlock() && selection.mayHold(cell),
          state);
      service.read(ResultTopic.ALERTS, alert -> export.addAlert(alert, selection.holds(alert)));
      service.read(ResultTopic.PATCHES, patch -> export.addPatch(patch, selection.meets(patch)));

      service.readChanges(ResultTopic.REGIONS, export::addSummary);

      Replay replay = new Replay(List.of(monitor), state);
      List<CellKey> cells = replay.cells();
      if (!cells.stream().allMatch(replay::sharesSettings)) {
        err.println(
            "warning: the service monitored some pixels under other settings than those in "
                + config.file()
                + ". The maps of state, history and sigma follow this file; the rest is the service's");
      }
      try (Progress progress =
          new Progress(err, Progress.stderrIsTerminal(), "Mapping", cells.size(), "", 1)) {
        ParallelInOrder.map(
            cells,
            1,
            cell ->
                Map.entry(cell, selection.inside(cell.block(), replay.run(cell, false).reports())),
            done -> {
              export.addReports(done.getKey(), done.getValue());
              progress.step();
            });
      }
    } catch (StateFormatException e) {
      throw Failure.of(String.valueOf(e.getMessage()), e);
    }
  }
}
