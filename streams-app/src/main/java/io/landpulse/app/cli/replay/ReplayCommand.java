package io.landpulse.app.cli.replay;

import io.landpulse.app.analysis.export.Export;
import io.landpulse.app.analysis.output.OutputFile;
import io.landpulse.app.analysis.replay.FileReplay;
import io.landpulse.app.cli.options.AreaOption;
import io.landpulse.app.cli.options.ConfigOption;
import io.landpulse.app.cli.options.SearchOptions;
import io.landpulse.app.cli.settings.MonitorSettings;
import io.landpulse.model.failure.Failure;
import io.landpulse.readers.input.InputFiles;
import io.landpulse.spatial.geo.Area;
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

    Area area = clip.load();
    var wanted = new FileReplay.WantedFiles(report, trace, forecast, forecastDays, exportTo);
    new FileReplay(
            settings.readers(),
            settings.patches(),
            wanted,
            plot.toPlot(),
            spec.commandLine().getOut(),
            spec.commandLine().getErr())
        .run(inputs, area, searches ? () -> search.query(area) : null);

    return 0;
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
