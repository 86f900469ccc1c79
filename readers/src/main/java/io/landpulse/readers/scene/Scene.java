package io.landpulse.readers.scene;

import java.net.URI;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One date's files, with how their numbers become physical values, as a scene list or a catalogue
 * tells it. Whatever the user set under {@code input} overrides it.
 *
 * @param name names the scene in messages
 * @param revision higher for a reprocessing of the same pass
 * @param bands by our band names
 * @param crs the catalogue's word, for files that name no CRS that we know
 * @param offsetIsDoubtful whether the offset may already have been removed from the numbers
 */
public record Scene(
    String name,
    LocalDate time,
    long revision,
    Map<String, Asset> bands,
    @Nullable Quality quality,
    @Nullable String crs,
    boolean offsetIsDoubtful) {

  /**
   * One band of one file. Null leaves the scale or offset to the file, and then to 1 and 0.
   *
   * @param location a file, http or https URI
   * @param index the band within the file, from 0
   * @param nodata stored numbers that mean missing, besides the file's own
   */
  public record Asset(
      URI location,
      int index,
      @Nullable Double scale,
      @Nullable Double offset,
      List<Double> nodata) {}

  /**
   * A mask band. A pixel is good if it has none of the bits and, if any are listed, a kept value.
   */
  public record Quality(Asset asset, List<Integer> keep, int rejectBits) {}
}
