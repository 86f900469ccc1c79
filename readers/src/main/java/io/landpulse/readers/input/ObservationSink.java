package io.landpulse.readers.input;

import io.landpulse.readers.table.TableSummary;
import io.landpulse.schemas.Observation;

/** Takes the observations of tables, one table after another and in the order of its rows. */
public interface ObservationSink {
  /** Takes one row. Its values are physical, and those that are missing or masked are NaN. */
  void accept(Observation observation, String table, long line);

  /** Is called after the last row of each table. */
  void endTable(String table, TableSummary summary);
}
