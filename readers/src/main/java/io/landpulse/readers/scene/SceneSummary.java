package io.landpulse.readers.scene;

import io.landpulse.schemas.Grid;
import java.util.Map;

/**
 * What reading one scene gave.
 *
 * @param pixels those in the scene and the area: observed, excluded, masked or without a value
 * @param excluded those that the land cover leaves out
 * @param masked those of the rest that the quality band marks as bad
 * @param missing those of the rest that have a value in no band
 * @param warnings ready to print, by a topic that other scenes share
 */
public record SceneSummary(
    Grid grid,
    long blocks,
    long pixels,
    long excluded,
    long masked,
    long missing,
    Map<String, String> warnings) {

  /** The pixels that have a value. */
  public long observed() {
    return pixels - excluded - masked - missing;
  }
}
