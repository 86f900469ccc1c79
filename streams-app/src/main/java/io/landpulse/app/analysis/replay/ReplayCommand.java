package io.landpulse.app.analysis.replay;

import io.landpulse.app.analysis.export.Export;
import io.landpulse.app.analysis.output.OutputFile;
import io.landpulse.app.analysis.output.ParallelInOrder;
import io.landpulse.app.cli.options.AreaOption;
import io.landpulse.app.cli.options.ConfigOption;
import io.landpulse.app.cli.options.SearchOptions;
import io.landpulse.app.cli.settings.MonitorSettings;
import io.landpulse.app.stream.store.ScratchStore;
import io.landpulse.model.engine.CellKey;
import io.landpulse.model.engine.Replay;
import io.landpulse.model.failure.Failure;
import io.landpulse.readers.input.InputFiles;
import io.landpulse.readers.input.InputReader;
import io.landpulse.readers.progress.Progress;
import io.landpulse.spatial.geo.Area;
import io.landpulse.spatial.geo.Crs;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The service's readers and detectors, run over files with no broker. */
@Command(
    name = "replay",
    description = {
      "Runs the detectors over files, with no broker, and prints the alerts.",
      "Alert records go to stdout as JSON Lines, pixel by pixel. A summary of the pixels' states"
          + " and of dropped values goes to stderr. Rows may come in any order.",
      ""
    },
    footer = {
      "",
      "Example:",
      "  landpulse replay --config forest.yaml --report pixels.csv ndvi.csv > alerts.jsonl"
    })
public final class ReplayCommand implements Callable<Integer> {
  private static final int MOST_FORECAST_DAYS = 731;

  @SuppressWarnings("NullAway.Init")
  @Spec
  private CommandSpec spec;

  @Mixin private ConfigOption config = new ConfigOption();

  @Option(
      names = "--monitor",
      paramLabel = "NAME",
      description = "The monitor that the input belongs to. Needed if the settings have several.")
  private @Nullable String monitor;

  @Mixin private AreaOption clip = new AreaOption();

  @Mixin private SearchOptions search = new SearchOptions();

  @Option(
      names = "--report",
      paramLabel = "FILE",
      description = "Writes a CSV row per pixel and detector: state, history, break and magnitude.")
  private @Nullable Path report;

  @Option(
      names = "--trace",
      paramLabel = "FILE",
      description =
          "Writes a CSV row per monitored observation and band: prediction, statistic and"
              + " threshold.")
  private @Nullable Path trace;

  @Option(
      names = "--export",
      paramLabel = "DIR",
      description =
          "Writes maps, tables of alerts and patches, and a picture; see docs/results.md.")
  private @Nullable Path exportTo;

  @Option(
      names = "--forecast",
      paramLabel = "FILE",
      description =
          "Writes a CSV row per pixel, band and coming date: the expected value and its 95%% interval.")
  private @Nullable Path forecast;

  @Option(
      names = "--forecast-days",
      paramLabel = "N",
      description = "How far --forecast and --plot look ahead. Default: 90.")
  private int forecastDays = 90;

  @Mixin private PlotOptions plot = new PlotOptions();

  @Parameters(arity = "0..*", paramLabel = "INPUT", description = InputFiles.HELP)
  private List<Path> inputs = new ArrayList<>();

  @Override
  public Integer call() throws InterruptedException {
    boolean searches = search.isUsed(!inputs.isEmpty());
    MonitorSettings settings = config.load().select(monitor);
    checkOutputs();
    PrintWriter err = spec.commandLine().getErr();

    Area area = clip.load();
    try (InputFiles files = InputFiles.open(inputs, settings.readers(), area);
        InputReader input = new InputReader(files, err);
        ScratchStore store = new ScratchStore();
        Export export = exportTo == null ? null : new Export(settings.monitor())) {
      Replay replay = new Replay(List.of(settings.monitor()), store, Crs::locate);
      ReplaySink sink = new ReplaySink(replay);
      sink.readFiles(input);
      if (searches) {
        input.search(search.query(area), sink).readAll();
      }
      PixelTally pixels = run(settings, replay, export);

      sink.summary().forEach(err::println);
      if (files.hasScenes() || searches) {
        input.sceneSummary().forEach(err::println);
      }
      pixels.summary().forEach(err::println);
      sink.warnings().forEach(warning -> err.println("warning: " + warning));
      pixels.warnings().forEach(warning -> err.println("warning: " + warning));
      if (export != null && exportTo != null) {
        export.findPatches(settings.patches());
        export.write(exportTo).tell(err);
      }
      plot.draw(replay, settings.monitor(), forecastDays, err);
      sink.requireNoneRefused();
      input.requireNoneBroken();
    }
    return 0;
  }

  /** Files are opened only now, so that bad input leaves the last run's as they were. */
  private PixelTally run(MonitorSettings settings, Replay replay, @Nullable Export export)
      throws InterruptedException {
    PixelTally pixels = new PixelTally(settings.monitor());
    List<CellKey> cells = replay.cells();
    // The results of a block run to megabytes, and its trace to hundreds of them.
    int waiting =
        cells.stream().noneMatch(CellKey::isBlock) ? 8 : trace == null && forecast == null ? 1 : 0;
    // Alerts on a terminal are progress enough, and a bar would cut into their lines.
    boolean bar = Progress.stderrIsTerminal() && !Progress.stdoutIsTerminal();
    try (ReplayOutputs results =
            new ReplayOutputs(
                spec.commandLine().getOut(), report, trace, forecast, export, pixels);
        Progress progress =
            new Progress(spec.commandLine().getErr(), bar, "Detecting", cells.size(), "", 1)) {
      ParallelInOrder.map(
          cells,
          waiting,
          cell ->
              results.render(
                  cell, replay.run(cell, trace != null, forecast == null ? 0 : forecastDays)),
          rendered -> {
            results.write(rendered);
            plot.consider(rendered.result());
            progress.step();
          });
    }
    return pixels;
  }

  private void checkOutputs() {
    List<Path> inUse = new ArrayList<>(inputs);
    inUse.add(config.file());
    Stream.ofNullable(clip.file()).forEach(inUse::add);
    if (report != null) {
      OutputFile.check("--report", report, inUse);
      inUse.add(report);
    }
    if (trace != null) {
      OutputFile.check("--trace", trace, inUse);
      inUse.add(trace);
    }
    if (forecast != null) {
      OutputFile.check("--forecast", forecast, inUse);
      inUse.add(forecast);
    }
    if (forecastDays < 0 || forecastDays > MOST_FORECAST_DAYS) {
      throw Failure.badInput("--forecast-days must be from 0 to " + MOST_FORECAST_DAYS);
    }
    plot.check(inUse);
    if (exportTo != null) {
      Export.check(exportTo);
    }
  }
}
