package io.landpulse.app.analysis.simulate;

import io.landpulse.app.analysis.output.OutputFile;
import io.landpulse.app.analysis.output.ParallelInOrder;
import io.landpulse.app.analysis.simulate.Experiment.Result;
import io.landpulse.model.engine.NamedDetector;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Runs an experiment for each of its scenarios, and reports the results.
 *
 * @param folder where to save the table and the figures, or null
 * @param series whether to save the simulated input there too, as a table
 * @param scenes whether to save it as GeoTIFF scenes
 */
public record Simulation(
    Experiment experiment,
    List<Scenario> scenarios,
    @Nullable Path folder,
    boolean series,
    boolean scenes) {

  /** Writes the table to {@code out}, and each detector's rate of false alarms to {@code err}. */
  public void run(PrintWriter out, PrintWriter err) throws InterruptedException {
    List<Result> results = new ArrayList<>();
    ParallelInOrder.map(scenarios, experiment::run, results::addAll);
    String table = ExperimentReport.TABLE.header() + ExperimentReport.TABLE.rows(results);
    out.print(table);

    if (folder != null) {
      try (OutputFile file = new OutputFile(folder.resolve("detection.csv"))) {
        file.write(table);
      }
      SimulatedInputFiles samples = new SimulatedInputFiles(experiment, scenarios, folder);
      if (series) {
        samples.writeSeries();
      }
      if (scenes) {
        samples.writeScenes();
      }
    }
    for (NamedDetector detector : experiment.monitor().detectors()) {
      List<Result> own =
          results.stream().filter(r -> r.detector().equals(detector.name())).toList();
      err.println(ExperimentReport.falseAlarms(own, experiment.observations()));
      if (folder != null) {
        ExperimentReport.draw(own, folder.resolve("detection-" + detector.name() + ".png"));
      }
    }
    if (folder != null) {
      err.println("Wrote the results of the simulation to " + folder);
    }
  }
}
