package io.landpulse.readers.table;

import io.landpulse.schemas.Observation;
import java.io.IOException;
import java.util.Set;

/** An open table of observations, which can be read any number of times. Not thread-safe. */
public final class Table implements AutoCloseable {
  private static final int PROGRESS_ROWS = 4096;

  private final TableSource source;
  private final String monitor;
  private final TableSettings settings;
  private final TableFile file;
  private final ObservationColumns columns;
  private final NumberColumns numbers;

  /** Takes the source over, and closes it if the table is refused. */
  static Table open(
      TableSource source, String monitor, Set<String> wanted, TableSettings settings) {
    try {
      return new Table(file(source, wanted, settings), monitor, wanted, settings);
    } catch (RuntimeException e) {
      source.close();
      throw e;
    }
  }

  static TableFile file(TableSource source, Set<String> wanted, TableSettings settings) {
    return new TableFile(source, settings.encoding(), ObservationColumns.names(wanted, settings));
  }

  Table(TableFile file, String monitor, Set<String> wanted, TableSettings settings) {
    this.source = file.source();
    this.monitor = monitor;
    this.settings = settings;
    this.file = file;
    this.columns = ObservationColumns.find(file, wanted, settings);
    this.numbers = new NumberColumns(file, settings.decimal(), columns.numeric());
    if (file.layout().hasEvents()
        && (settings.scale() != 1 || settings.offset() != 0 || !settings.nodata().isEmpty())) {
      file.warn(
          "events",
          "rows with a 'bands' object are events, which carry physical values, so input.scale,"
              + " offset and nodata are not applied to them");
    }
  }

  /** The name for messages: the path as given, or "standard input". */
  public String name() {
    return source.name();
  }

  /** The stored size in bytes, which is what progress counts up to. */
  public long size() {
    return source.size();
  }

  /** Reads every row and passes none on. It fails wherever {@link #read} would. */
  public TableSummary check() {
    return read((observation, line) -> {});
  }

  /** Passes every row to the sink. What the sink throws comes through unchanged. */
  public TableSummary read(TableReader.Sink sink) {
    ObservationBuilder observations =
        new ObservationBuilder(file, columns, numbers, settings, monitor);
    long size = size();
    try (RowCursor rows = file.rows()) {
      for (long count = 1; rows.next(); count++) {
        Observation observation = observations.read(rows);
        if (observation != null) {
          sink.accept(observation, rows.line());
        }
        if (count % PROGRESS_ROWS == 0) {
          sink.progress(Math.min(rows.position(), size), size);
        }
      }
    } catch (IOException e) {
      throw source.unreadable(e);
    }
    sink.progress(size, size);
    return observations.summary();
  }

  @Override
  public void close() {
    source.close();
  }
}
