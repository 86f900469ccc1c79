package io.landpulse.spatial.geo;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import org.locationtech.jts.geom.Geometry;

/**
 * A GeoJSON feature that has polygons.
 *
 * @param number its place among the file's features, from 1
 * @param id its own {@code id} member; empty if it has none
 * @param guessed whether its file is not valid Unicode, so that its text may be misread
 */
public record AreaFeature(
    int number, String id, JsonNode properties, List<Geometry> polygons, boolean guessed) {
  /** At least one, or a failure that says what is wrong with the file. */
  public static List<AreaFeature> read(Path file) {
    return AreaFile.features(file);
  }

  /** The area that some features cover together. */
  public static Area join(List<AreaFeature> features) {
    return new Area(features.stream().flatMap(feature -> feature.polygons().stream()).toList());
  }
}
