package io.landpulse.app.replay;

import io.landpulse.app.output.InOrder;
import io.landpulse.app.settings.ConfigOption;
import io.landpulse.app.settings.MonitorSettings;
import io.landpulse.model.engine.MemoryStore;
import io.landpulse.model.engine.Replay;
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
  @SuppressWarnings("NullAway.Init")
  @Spec
  private CommandSpec spec;

  @Mixin private ConfigOption config = new ConfigOption();

  @Option(
      names = "--monitor",
      paramLabel = "NAME",
      description = "The monitor that the input belongs to. Needed if the settings have several.")
  private @Nullable String monitor;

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

  @Parameters(
      arity = "1..*",
      paramLabel = "INPUT",
      description =
          "Tables with pixel, time and a column per band: CSV, TSV or JSON Lines, plain or gzipped."
              + " - is stdin.")
  private List<Path> inputs = new ArrayList<>();

  @Override
  public Integer call() throws InterruptedException {
    MonitorSettings settings = config.load().select(monitor);
    checkOutputs();
    PrintWriter err = spec.commandLine().getErr();

    Replay replay = new Replay(List.of(settings.monitor()), new MemoryStore());
    Intake intake = new Intake(settings, replay);
    inputs.forEach(intake::read);

    // Opened only now, so that bad input leaves the last run's files as they were.
    PixelTally pixels = new PixelTally(settings.monitor());
    try (Results results = new Results(spec.commandLine().getOut(), report, trace, pixels)) {
      InOrder.map(
          replay.cells(), cell -> results.render(replay.run(cell, trace != null)), results::write);
    }

    intake.summary().forEach(err::println);
    pixels.summary().forEach(err::println);
    intake.warnings().forEach(warning -> err.println("warning: " + warning));
    pixels.warnings().forEach(warning -> err.println("warning: " + warning));
    intake.requireNoneRefused();
    return 0;
  }

  private void checkOutputs() {
    List<Path> inUse = new ArrayList<>(inputs);
    inUse.add(config.file());
    if (report != null) {
      OutputFile.check("--report", report, inUse);
      inUse.add(report);
    }
    if (trace != null) {
      OutputFile.check("--trace", trace, inUse);
    }
  }
}
