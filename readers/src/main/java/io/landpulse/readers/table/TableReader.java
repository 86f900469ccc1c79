package io.landpulse.readers.table;

import io.landpulse.schemas.Observation;
import java.nio.file.Path;
import java.util.Set;
import java.util.function.Consumer;

/** Reads tables of observations. Bad input is a {@code Failure} that gives file, line and cause. */
public final class TableReader {
  private TableReader() {}

  /** Takes a table's observations, in the order of the file. */
  @FunctionalInterface
  public interface Sink {
    /** Takes one row. Its values are physical, and those that are masked, no-data or NA are NaN. */
    void accept(Observation observation, long line);

    /** Is called now and then, and at the end, with the stored bytes read and their total. */
    default void progress(long bytes, long total) {}
  }

  /** Reads a file, or standard input for {@code -}. */
  public static TableSummary read(
      Path file, String monitor, Set<String> wantedBands, TableSettings settings, Sink sink) {
    try (Table table = open(file, monitor, wantedBands, settings)) {
      return table.read(sink);
    }
  }

  /** Opens a table to read it more than once, as when all of it is checked before any is sent. */
  public static Table open(
      Path file, String monitor, Set<String> wantedBands, TableSettings settings) {
    return Table.open(TableSource.of(file, System.in), monitor, wantedBands, settings);
  }

  /** Opens a file that may be a table of observations or a list of scenes, and hands it to one. */
  public static void open(
      Path path,
      String monitor,
      Set<String> wantedBands,
      TableSettings settings,
      Consumer<Table> ifTable,
      Consumer<SceneRows> ifList) {
    TableSource source = TableSource.of(path, System.in);
    try {
      TableFile file = Table.file(source, wantedBands, settings);
      if (SceneColumns.isList(file, settings)) {
        ifList.accept(new SceneColumns(file, settings).read());
        source.close();
      } else {
        ifTable.accept(new Table(file, monitor, wantedBands, settings));
      }
    } catch (RuntimeException e) {
      source.close();
      throw e;
    }
  }
}
