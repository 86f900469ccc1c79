package io.landpulse.model.stepping;

import io.landpulse.model.cell.Cell;
import java.util.HashMap;
import java.util.Map;

/** One thread's tracks, so that their arrays are made once and not for each event. */
public final class TrackPool {
  private record Shape(String monitor, int pixels) {}

  private final Map<Shape, CellTracks> tracks = new HashMap<>();

  public CellTracks tracks(Cell cell) {
    return tracks.computeIfAbsent(
        new Shape(cell.id.monitor(), cell.id.pixels()),
        shape -> new CellTracks(cell.monitor, shape.pixels()));
  }
}
