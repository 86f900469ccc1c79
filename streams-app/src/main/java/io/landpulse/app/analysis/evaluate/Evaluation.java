package io.landpulse.app.analysis.evaluate;

import io.landpulse.app.analysis.output.OutputFile;
import io.landpulse.app.analysis.replay.ReplaySink;
import io.landpulse.app.stream.store.ScratchStore;
import io.landpulse.model.engine.Monitor;
import io.landpulse.model.engine.NamedDetector;
import io.landpulse.model.failure.Failure;
import io.landpulse.model.settings.Spelling;
import io.landpulse.readers.settings.ReaderSettings;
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
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Holds detectors, or files of alerts, against labels.
 *
 * @param inputs the tables or scenes to run the detectors over
 * @param detector the only detector to score, or null for all
 * @param curve where to write the precision-recall curve as CSV, or null
 * @param plot where to draw that curve, or null
 * @param err takes warnings
 */
public record Evaluation(
    List<Path> labelFiles,
    List<Path> inputs,
    List<Path> alertFiles,
    @Nullable String detector,
    Accuracy.Window window,
    Tuning tuning,
    @Nullable Path curve,
    @Nullable Path plot,
    PrintWriter err) {

  /**
   * The search for a detector's best settings.
   *
   * @param tries each such as {@code threshold=4,8}; empty for no search
   * @param folds a number, or {@code labels} for one fold for each file of labels
   */
  public record Tuning(List<String> tries, String folds, long seed) {}

  /**
   * Writes a CSV row for each detector. The settings are null if only files of alerts are scored.
   */
  public void run(@Nullable ReaderSettings settings, PrintWriter out) throws InterruptedException {
    TableSettings tables = settings == null ? TableSettings.defaults() : settings.table();
    List<Label> labels = Label.read(labelFiles, tables);
    Map<String, DetectorVerdicts> verdicts = new LinkedHashMap<>();
    if (settings != null && !inputs.isEmpty()) {
      verdicts.putAll(runDetectors(settings, labels));
    }
    Set<String> named = new TreeSet<>(verdicts.keySet());
    for (Path file : alertFiles) {
      named.addAll(addFile(file, tables, labels, verdicts));
    }
    if (detector != null && inputs.isEmpty()) {
      requireKnown(detector, named);
    }
    List<DetectorScore> rows = new ArrayList<>();
    List<PrecisionRecallCurve.Point> points = new ArrayList<>();
    verdicts.forEach(
        (name, own) -> {
          rows.add(DetectorScore.of(name, own, labels, window));
          points.addAll(PrecisionRecallCurve.of(name, own.score, labels));
        });
    out.print(DetectorScore.TABLE.header() + DetectorScore.TABLE.rows(rows));
    writeCurve(points, labels);
  }

  /** Adds a file's verdicts, and gives the names of its detectors. */
  private Set<String> addFile(
      Path file, TableSettings tables, List<Label> labels, Map<String, DetectorVerdicts> verdicts) {
    Map<String, DetectorVerdicts> read = AlertFile.read(file, tables);
    Set<String> alerted = new TreeSet<>();
    read.forEach(
        (name, own) -> {
          alerted.addAll(own.firstAlert.keySet());
          if (detector == null || name.equals(detector)) {
            verdicts.put(verdicts.containsKey(name) ? name + " in " + file : name, own);
          }
        });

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

  private Map<String, DetectorVerdicts> runDetectors(ReaderSettings settings, List<Label> labels)
      throws InterruptedException {
    Monitor chosen = chosen(settings.monitor());
    SettingsSearch search =
        tuning.tries().isEmpty()
            ? null
            : new SettingsSearch(chosen, chosen.detectors().get(0), tuning.tries());
    List<List<Label>> parts = search == null ? List.of() : folds(labels);

    try (ScratchStore store = new ScratchStore()) {
      ReplaySink.loadAll(
          store,
          search == null ? settings : alsoReadingFor(search.widen(settings.monitor()), settings),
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
                + SettingsSearch.best(verdicts, labels, window)
                + ". Expect the cross-validated figures on new pixels.");
        verdicts.put(
            search.name() + " cross-validated", SettingsSearch.heldOut(verdicts, parts, window));
      }
      return verdicts;
    }
  }

  /** The same way of reading files, with the bands that other detectors need. */
  private static ReaderSettings alsoReadingFor(Monitor other, ReaderSettings settings) {
    return new ReaderSettings(
        other, settings.table(), settings.scenes().alsoFor(other), settings.stac());
  }

  private Monitor chosen(Monitor all) {
    Map<String, Object> settings = new LinkedHashMap<>();
    for (NamedDetector each : all.detectors()) {
      settings.put(each.name(), each.settings());
    }
    if (detector != null) {
      requireKnown(detector, settings.keySet());
      settings.keySet().retainAll(List.of(detector));
    } else if (!tuning.tries().isEmpty() && settings.size() > 1) {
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
    String folds = tuning.folds();
    if (folds.equals("labels") && labelFiles.size() > 1) {
      return List.copyOf(labels.stream().collect(Collectors.groupingBy(Label::file)).values());
    }
    int count = folds.matches("\\d{1,3}") ? Integer.parseInt(folds) : 0;
    if (count < 2 || count > labels.size()) {
      throw Failure.badInput(
          "--folds is a number from 2 up to that of the labels, or 'labels' with several label files");
    }
    return SettingsSearch.folds(labels, count, tuning.seed());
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
}
