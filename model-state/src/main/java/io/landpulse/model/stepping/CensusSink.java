package io.landpulse.model.stepping;

import io.landpulse.model.cell.Cell;

/** Is told of each cell of a counted monitor that has changed and been committed. */
@FunctionalInterface
public interface CensusSink {
  /**
   * Takes a cell whose tracks are at its newest observation.
   *
   * @param changedFrom nothing that was observed before this day has changed
   */
  void changed(Cell cell, CellTracks tracks, int changedFrom);
}
