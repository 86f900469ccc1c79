package io.landpulse.readers.table;

import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A list of scenes as it is written: a table with the columns {@code time,band,file}.
 *
 * @param warnings ready to print
 */
public record SceneRows(String name, List<BandRow> rows, List<String> warnings) {

  /**
   * One band of one scene.
   *
   * @param scene tells the scenes of one date apart; empty if the list does not
   * @param layer the band within the file, from 1
   */
  public record BandRow(
      long line,
      LocalDate time,
      String band,
      String file,
      String scene,
      int layer,
      long revision,
      @Nullable Double scale,
      @Nullable Double offset) {}
}
