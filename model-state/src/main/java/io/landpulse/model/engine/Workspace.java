package io.landpulse.model.engine;

import java.util.HashMap;
import java.util.Map;

/** One thread's tracks, so that their arrays are made once and not for each event. */
final class Workspace {
  private record Shape(String monitor, int pixels) {}

  private final Map<Shape, Tracks> tracks = new HashMap<>();

  Tracks tracks(Cell cell) {
    return tracks.computeIfAbsent(
        new Shape(cell.key.monitor(), cell.key.pixels()),
        shape -> new Tracks(cell.monitor, shape.pixels()));
  }
}
