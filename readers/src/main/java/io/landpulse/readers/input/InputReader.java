package io.landpulse.readers.input;

import io.landpulse.readers.scene.BlockSink;
import io.landpulse.readers.scene.ReportingSceneReader;
import io.landpulse.readers.settings.ReaderSettings;
import io.landpulse.readers.stac.CatalogueQuery;
import io.landpulse.readers.stac.CatalogueSearch;
import io.landpulse.readers.table.Table;
import io.landpulse.readers.table.TableReader;
import io.landpulse.readers.table.TableSummary;
import io.landpulse.schemas.Grid;
import io.landpulse.schemas.Observation;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;

/**
 * Reads the input of one run, and hands its observations and blocks to sinks. Sending to the
 * service and replaying both read through this class, so they see the same data.
 *
 * <p>A bad table ends the run with a {@code Failure}. A broken scene is named and skipped, and
 * {@link #requireNoneBroken} fails for it once the rest has been dealt with.
 */
public final class InputReader implements AutoCloseable {
  private final InputFiles files;
  private final ReaderSettings settings;
  private final ReportingSceneReader scenes;
  private final PrintWriter err;

  /** The caller closes the files. Warnings about scenes, and progress, go to {@code err}. */
  public InputReader(InputFiles files, PrintWriter err) {
    this(files, List.of(), err);
  }

  /** The same, for a monitor whose scenes must land on the grids that it already has. */
  public InputReader(InputFiles files, List<Grid> keptGrids, PrintWriter err) {
    this.files = files;
    this.err = err;
    ReaderSettings given = files.settings();
    settings =
        new ReaderSettings(
            given.monitor(), given.table(), given.scenes().keeping(keptGrids), given.stac());
    scenes = new ReportingSceneReader(settings, files.area(), files.access(), err);
  }

  /** The stored size of all tables, which is what their progress counts up to. */
  public long tableBytes() {
    return files.tables().stream().mapToLong(Table::size).sum();
  }

  /** Reads every table. It may be called again, to check all rows before any is used. */
  public void readTables(ObservationSink sink) {
    readTables(sink, bytes -> {});
  }

  /** Reads every table, and tells {@code progress} now and then how many bytes have been read. */
  public void readTables(ObservationSink sink, LongConsumer progress) {
    long bytesBefore = 0;
    for (Table table : files.tables()) {
      TableSummary summary = table.read(new RowSink(table.name(), sink, bytesBefore, progress));
      sink.endTable(table.name(), withLackingBands(table.name(), summary));
      bytesBefore += table.size();
    }
  }

  private TableSummary withLackingBands(String table, TableSummary summary) {
    List<String> lacking = settings.monitor().lacking(summary.bands());
    if (lacking.isEmpty()) {
      return summary;
    }
    List<String> warnings = new ArrayList<>(summary.warnings());
    warnings.add(
        "%s lacks %s, which a detector needs; if a column has another name, map it in input.columns"
            .formatted(table, String.join(", ", lacking)));
    return new TableSummary(summary.rows(), summary.bands(), summary.dropped(), warnings);
  }

  /**
   * Reads the scenes that the files name, oldest first, under a progress bar named {@code stage}.
   */
  public void readScenes(String stage, BlockSink sink) {
    if (files.hasScenes()) {
      files.reportProblems(scenes);
      scenes.readAll(files.scenes(), stage, sink::accept);
      sink.flush();
    }
  }

  /** Prepares to read scenes from a catalogue. They count in the same summary as those of files. */
  public CatalogueSearch search(CatalogueQuery query, BlockSink sink) {
    return new CatalogueSearch(settings, query, scenes, sink, err);
  }

  /** Lines that sum up the scenes read so far. */
  public List<String> sceneSummary() {
    return scenes.summary();
  }

  /** Fails if any scene was skipped. Call it once the results of the others are through. */
  public void requireNoneBroken() {
    scenes.requireNoneBroken();
  }

  @Override
  public void close() {
    scenes.close();
  }

  /** Passes the rows of one table on, with its name and with the progress over all tables. */
  private record RowSink(
      String table, ObservationSink sink, long bytesBefore, LongConsumer bytesRead)
      implements TableReader.Sink {
    @Override
    public void accept(Observation observation, long line) {
      sink.accept(observation, table, line);
    }

    @Override
    public void progress(long bytes, long total) {
      bytesRead.accept(bytesBefore + bytes);
    }
  }
}
