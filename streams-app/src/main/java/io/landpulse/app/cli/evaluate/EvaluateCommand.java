package io.landpulse.app.cli.evaluate;

import io.landpulse.app.analysis.evaluate.Accuracy;
import io.landpulse.app.analysis.evaluate.Evaluation;
import io.landpulse.app.analysis.output.OutputFile;
import io.landpulse.app.cli.settings.Settings;
import io.landpulse.model.failure.Failure;
import io.landpulse.readers.settings.ReaderSettings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Holds detectors, or a file of alerts, against labels. */
@Command(
    name = "evaluate",
    subcommands = {SampleCommand.class, AreaCommand.class},
    description = {
      "Scores detectors against labels: precision, recall, F1 and delay.",
      "Each pixel's first confirmed alert is a hit if it falls in the window around the reference"
          + " date. A CSV row for each detector goes to stdout.",
      ""
    },
    footer = {
      "",
      "Examples:",
      "  landpulse evaluate --config forest.yaml --labels labels.csv --plot curve.png pixels.csv",
      "  landpulse evaluate --config forest.yaml --labels labels.csv --try threshold=6,9,12 pixels.csv",
      "  landpulse evaluate --alerts alerts.jsonl --labels labels.csv"
    })
public final class EvaluateCommand implements Callable<Integer> {
  @SuppressWarnings("NullAway.Init")
  @Spec
  private CommandSpec spec;

  @Option(
      names = "--labels",
      paramLabel = "FILE",
      description =
          "A table of pixel and disturbed: the reference date, empty if stable. May be repeated.")
  private List<Path> labelFiles = new ArrayList<>();

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "The settings whose detectors run over the INPUT.")
  private @Nullable Path config;

  @Option(
      names = "--monitor",
      paramLabel = "NAME",
      description = "Needed if the settings have several.")
  private @Nullable String monitor;

  @Option(names = "--detector", paramLabel = "NAME", description = "Scores only this detector.")
  private @Nullable String detector;

  @Option(
      names = "--alerts",
      paramLabel = "FILE",
      description =
          "Scores alert records, or a table of pixel and time, from a file. May be repeated.")
  private List<Path> alertFiles = new ArrayList<>();

  @Option(
      names = "--early",
      paramLabel = "DAYS",
      description = "A hit may come so long before the reference date. Default: 32.")
  private int early = 32;

  @Option(
      names = "--late",
      paramLabel = "DAYS",
      description = "A hit may come so long after it. Default: 365.")
  private int late = 365;

  @Option(
      names = "--curve",
      paramLabel = "FILE",
      description = "Writes the precision-recall curve as CSV.")
  private @Nullable Path curve;

  @Option(names = "--plot", paramLabel = "FILE", description = "Draws that curve as PNG.")
  private @Nullable Path plot;

  @Option(
      names = "--try",
      paramLabel = "KEY=A,B",
      description =
          "Tries each value of a detector's setting; + joins a list. Repeat it for a grid.")
  private List<String> tries = new ArrayList<>();

  @Option(
      names = "--folds",
      paramLabel = "N",
      description =
          "Folds of the search's cross-validation, or 'labels' for one per label file. Default: 5.")
  private String folds = "5";

  @Option(names = "--seed", paramLabel = "N", description = "Decides the folds. Default: 1.")
  private long seed = 1;

  @Parameters(
      arity = "0..*",
      paramLabel = "INPUT",
      description = "Tables or scenes, as for replay.")
  private List<Path> inputs = new ArrayList<>();

  @Override
  public Integer call() throws InterruptedException {
    checkUsage();
    ReaderSettings settings =
        config == null ? null : Settings.load(config).select(monitor).readers();
    new Evaluation(
            labelFiles,
            inputs,
            alertFiles,
            detector,
            new Accuracy.Window(early, late),
            new Evaluation.Tuning(tries, folds, seed),
            curve,
            plot,
            spec.commandLine().getErr())
        .run(settings, spec.commandLine().getOut());

    return 0;
  }

  private void checkUsage() {
    if (labelFiles.isEmpty()
        || (inputs.isEmpty() && alertFiles.isEmpty())
        || (!inputs.isEmpty() && config == null)) {
      throw Failure.badInput(
          "evaluate needs --labels, and either --config with INPUT or --alerts; see 'landpulse evaluate --help'");
    }
    if (!tries.isEmpty() && inputs.isEmpty()) {
      throw Failure.badInput("--try runs a detector again, so it needs --config and INPUT");
    }
    if (early < 0 || late < 0) {
      throw Failure.badInput("--early and --late count days, from 0 up");
    }
    List<Path> inUse = new ArrayList<>(inputs);
    inUse.addAll(labelFiles);
    inUse.addAll(alertFiles);
    if (config != null) {
      inUse.add(config);
    }
    if (curve != null) {
      OutputFile.check("--curve", curve, inUse);
      inUse.add(curve);
    }
    if (plot != null) {
      OutputFile.checkPicture("--plot", plot, inUse);
    }
  }
}
