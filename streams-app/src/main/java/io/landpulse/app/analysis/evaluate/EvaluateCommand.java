package io.landpulse.app.analysis.evaluate;

import io.landpulse.app.analysis.output.OutputFile;
import io.landpulse.app.analysis.replay.ReplaySink;
import io.landpulse.app.cli.settings.MonitorSettings;
import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.stream.store.ScratchStore;
import io.landpulse.model.engine.Monitor;
import io.landpulse.model.engine.NamedDetector;
import io.landpulse.model.failure.Failure;
import io.landpulse.model.settings.Spelling;
import io.landpulse.readers.table.TableSettings;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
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
    MonitorSettings settings = config == null ? null : Settings.load(config).select(monitor);
    TableSettings spelling = settings == null ? TableSettings.defaults() : settings.table();
    List<Label> labels = Label.read(labelFiles, spelling);
    Map<String, DetectorVerdicts> verdicts = new LinkedHashMap<>();
    if (settings != null && !inputs.isEmpty()) {
      verdicts.putAll(run(settings, labels));
    }
    Set<String> named = new TreeSet<>(verdicts.keySet());
    for (Path file : alertFiles) {
      named.addAll(addFile(file, spelling, labels, verdicts));
    }
    if (detector != null && inputs.isEmpty()) {
      requireKnown(detector, named);
    }
    List<DetectorScore> rows = new ArrayList<>();
    List<PrecisionRecallCurve.Point> points = new ArrayList<>();
    verdicts.forEach(
        (name, own) -> {
          rows.add(DetectorScore.of(name, own, labels, window()));
          points.addAll(PrecisionRecallCurve.of(name, own.score, labels));
        });
    spec.commandLine()
        .getOut()
        .print(DetectorScore.TABLE.header() + DetectorScore.TABLE.rows(rows));
    writeCurve(points, labels);
    return 0;
  }

  /** Adds a file's verdicts, and gives the names of its detectors. */
  private Set<String> addFile(
      Path file,
      TableSettings spelling,
      List<Label> labels,
      Map<String, DetectorVerdicts> verdicts) {
    Map<String, DetectorVerdicts> read = AlertFile.read(file, spelling);
    Set<String> alerted = new TreeSet<>();
    read.forEach(
        (name, own) -> {
          alerted.addAll(own.firstAlert.keySet());
          if (detector == null || name.equals(detector)) {
            verdicts.put(verdicts.containsKey(name) ? name + " in " + file : name, own);
          }
        });
    PrintWriter err = spec.commandLine().getErr();
    if (!alerted.isEmpty() && labels.stream().map(Label::pixel).noneMatch(alerted::contains)) {
      err.printf(
          "warning: no alert in %s is at a labelled pixel; it has ids such as '%s', and the labels such as '%s'%n",
          file, alerted.iterator().next(), labels.get(0).pixel());
    }
    if (detector != null && !read.containsKey(detector) && !verdicts.isEmpty()) {
      err.printf("warning: %s has no detector '%s', and is left out%n", file, detector);
    }
    return read.keySet();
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

  private Map<String, DetectorVerdicts> run(MonitorSettings settings, List<Label> labels)
      throws InterruptedException {
    Monitor chosen = chosen(settings.monitor());
    SettingsSearch search =
        tries.isEmpty() ? null : new SettingsSearch(chosen, chosen.detectors().get(0), tries);
    List<List<Label>> parts = search == null ? List.of() : folds(labels);
    PrintWriter err = spec.commandLine().getErr();
    try (ScratchStore store = new ScratchStore()) {
      ReplaySink.loadAll(
          store,
          (search == null ? settings : settings.with(search.widen(settings.monitor()))).readers(),
          inputs,
          err);
      DetectorTrial trial = new DetectorTrial(store, labels);
      Map<String, DetectorVerdicts> verdicts =
          search == null ? trial.run(chosen, true) : search.run(trial);
      List<String> unseen = trial.unseen();
      if (unseen.size() == labels.size()) {
        throw Failure.badInput(
            "the input has none of the labelled pixels, such as '" + unseen.get(0) + "'");
      }
      if (!unseen.isEmpty()) {
        err.printf(
            "warning: the input lacks %d labelled pixels, such as '%s'; they count as having no alert%n",
            unseen.size(), unseen.get(0));
      }
      if (search != null) {
        err.println(
            "Best on all labels: "
                + SettingsSearch.best(verdicts, labels, window())
                + ". Expect the cross-validated figures on new pixels.");
        verdicts.put(
            search.name() + " cross-validated", SettingsSearch.heldOut(verdicts, parts, window()));
      }
      return verdicts;
    }
  }

  private Monitor chosen(Monitor all) {
    Map<String, Object> settings = new LinkedHashMap<>();
    for (NamedDetector each : all.detectors()) {
      settings.put(each.name(), each.settings());
    }
    if (detector != null) {
      requireKnown(detector, settings.keySet());
      settings.keySet().retainAll(List.of(detector));
    } else if (!tries.isEmpty() && settings.size() > 1) {
      throw Failure.badInput(
          "--try needs --detector, one of " + String.join(", ", settings.keySet()));
    }
    return all.withDetectors(settings);
  }

  private static void requireKnown(String name, Collection<String> names) {
    if (!names.contains(name)) {
      throw Failure.badInput("there is no detector '" + name + "'; " + Spelling.hint(name, names));
    }
  }

  private List<List<Label>> folds(List<Label> labels) {
    if (folds.equals("labels") && labelFiles.size() > 1) {
      return List.copyOf(labels.stream().collect(Collectors.groupingBy(Label::file)).values());
    }
    int count = folds.matches("\\d{1,3}") ? Integer.parseInt(folds) : 0;
    if (count < 2 || count > labels.size()) {
      throw Failure.badInput(
          "--folds is a number from 2 up to that of the labels, or 'labels' with several label files");
    }
    return SettingsSearch.folds(labels, count, seed);
  }

  private void writeCurve(List<PrecisionRecallCurve.Point> points, List<Label> labels) {
    if ((curve != null || plot != null)
        && (points.isEmpty() || Double.isNaN(points.get(0).recall()))) {
      throw Failure.badInput(
          "a curve needs scores and a disturbed pixel; a table of pixel and time has no scores");
    }
    if (curve != null) {
      try (OutputFile file = new OutputFile(curve)) {
        file.write(PrecisionRecallCurve.TABLE.header() + PrecisionRecallCurve.TABLE.rows(points));
      }
    }
    if (plot != null) {
      PrecisionRecallCurve.draw(points, labels, plot);
    }
  }

  private Accuracy.Window window() {
    return new Accuracy.Window(early, late);
  }
}
