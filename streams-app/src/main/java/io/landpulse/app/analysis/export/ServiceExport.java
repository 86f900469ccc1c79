package io.landpulse.app.analysis.export;

import io.landpulse.app.analysis.output.ParallelInOrder;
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
import io.landpulse.readers.progress.Progress;
import io.landpulse.spatial.geo.Area;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Exports what a service has committed for one monitor.
 *
 * @param area null for everywhere
 * @param settingsFile the file that the monitor came from, which a warning may name
 * @param err takes progress and warnings
 */
public record ServiceExport(
    Monitor monitor,
    List<NamedDetector> detectors,
    @Nullable Area area,
    Path settingsFile,
    PrintWriter err) {

  public Export.Outcome write(Cluster cluster, Path folder) throws InterruptedException {
    try (Export export = new Export(monitor.name(), detectors)) {
      gather(new CommittedResults(cluster), new AreaSelection(area), export);
      return export.write(folder);
    }
  }

  private void gather(CommittedResults service, AreaSelection selection, Export export)
      throws InterruptedException {

    try (ScratchStore state = new ScratchStore()) {
      // All topics are read before the slow replay, so that they show nearly the same moment.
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
                + settingsFile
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
