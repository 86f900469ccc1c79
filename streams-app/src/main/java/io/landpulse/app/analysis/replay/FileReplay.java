package io.landpulse.app.analysis.replay;

import io.landpulse.app.analysis.export.Export;
import io.landpulse.app.analysis.output.ParallelInOrder;
import io.landpulse.app.stream.store.ScratchStore;
import io.landpulse.model.engine.CellKey;
import io.landpulse.model.engine.Replay;
import io.landpulse.readers.input.InputFiles;
import io.landpulse.readers.input.InputReader;
import io.landpulse.readers.progress.Progress;
import io.landpulse.readers.settings.ReaderSettings;
import io.landpulse.readers.stac.CatalogueQuery;
import io.landpulse.spatial.geo.Area;
import io.landpulse.spatial.geo.Crs;
import io.landpulse.spatial.patch.PatchSettings;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs a monitor's detectors over files or a catalogue, with no broker.
 *
 * @param out takes the alerts
 * @param err takes progress, the summary and warnings
 */
public record FileReplay(
    ReaderSettings settings,
    PatchSettings patches,
    WantedFiles wanted,
    PixelPlot plot,
    PrintWriter out,
    PrintWriter err) {

  private static final int WAITING_PIXELS = 8;

  /** The files to write besides the alerts. Each is null unless it was asked for. */
  public record WantedFiles(
      @Nullable Path report,
      @Nullable Path trace,
      @Nullable Path forecast,
      int forecastDays,
      @Nullable Path exportFolder) {}

  /**
   * Reads all input, and then writes all results.
   *
   * @param area null for everywhere
   * @param query the search of a catalogue, or null to read only the files
   */
  public void run(List<Path> inputs, @Nullable Area area, @Nullable Supplier<CatalogueQuery> query)
      throws InterruptedException {
    Path exportTo = wanted.exportFolder();
    try (InputFiles files = InputFiles.open(inputs, settings, area);
        InputReader input = new InputReader(files, err);
        ScratchStore store = new ScratchStore();
        Export export = exportTo == null ? null : new Export(settings.monitor())) {
      Replay replay = new Replay(List.of(settings.monitor()), store, Crs::locate);
      ReplaySink sink = new ReplaySink(replay);
      sink.readFiles(input);
      if (query != null) {
        input.search(query.get(), sink).readAll();
      }
      PixelTally pixels = detect(replay, export);

      sink.summary().forEach(err::println);
      if (files.hasScenes() || query != null) {
        input.sceneSummary().forEach(err::println);
      }
      pixels.summary().forEach(err::println);
      sink.warnings().forEach(warning -> err.println("warning: " + warning));
      pixels.warnings().forEach(warning -> err.println("warning: " + warning));
      if (export != null && exportTo != null) {
        export.findPatches(patches);
        export.write(exportTo).tell(err);
      }
      plot.draw(replay, settings.monitor(), wanted.forecastDays(), err);
      sink.requireNoneRefused();
      input.requireNoneBroken();
    }
  }

  /** Files are opened only now, so that bad input leaves the last run's as they were. */
  private PixelTally detect(Replay replay, @Nullable Export export) throws InterruptedException {
    PixelTally pixels = new PixelTally(settings.monitor());
    boolean traces = wanted.trace() != null;
    boolean forecasts = wanted.forecast() != null;
    List<CellKey> cells = replay.cells();
    // The results of a block run to megabytes, and its trace to hundreds of them, so few may wait.
    int waitingBlocks = traces || forecasts ? 0 : 1;
    int waiting = cells.stream().anyMatch(CellKey::isBlock) ? waitingBlocks : WAITING_PIXELS;
    // Alerts on a terminal are progress enough, and a bar would cut into their lines.
    boolean bar = Progress.stderrIsTerminal() && !Progress.stdoutIsTerminal();
    try (ReplayOutputs results =
            new ReplayOutputs(
                out, wanted.report(), wanted.trace(), wanted.forecast(), export, pixels);
        Progress progress = new Progress(err, bar, "Detecting", cells.size(), "", 1)) {
      ParallelInOrder.map(
          cells,
          waiting,
          cell ->
              results.render(cell, replay.run(cell, traces, forecasts ? wanted.forecastDays() : 0)),
          rendered -> {
            results.write(rendered);
            plot.consider(rendered.result());
            progress.step();
          });
    }
    return pixels;
  }
}
