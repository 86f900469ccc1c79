package io.landpulse.app.cli.demo;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.landpulse.app.web.format.GeoJson;
import io.landpulse.model.failure.Failure;
import io.landpulse.schemas.GridPixel;
import io.landpulse.spatial.geo.Crs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;

/** Three made-up districts across the simulated landscape, for the regional summaries. */
final class Districts {
  private static final List<String> NAMES = List.of("West", "Middle", "East");
  private static final List<Integer> BORDERS = List.of(0, 11, 16, Landscape.WIDTH);

  private Districts() {}

  /** Writes their outlines to a temporary file, and names it in the settings' last monitor. */
  static String addTo(String settings) {
    ObjectNode all = GeoJson.collection();
    ArrayNode features = all.putArray("features");
    for (int i = 0; i < NAMES.size(); i++) {
      ObjectNode polygon = all.objectNode().put("type", "Polygon");
      features.add(GeoJson.feature(all.objectNode().put("name", NAMES.get(i)), polygon));
      ArrayNode ring = polygon.putArray("coordinates").addArray();
      for (int corner = 0; corner < 5; corner++) {
        GridPixel at =
            SimulatedScenes.pixel(
                BORDERS.get(corner / 2 == 1 ? i + 1 : i),
                corner == 1 || corner == 2 ? Landscape.HEIGHT : 0);
        Crs crs = Objects.requireNonNull(Crs.find(at.grid().crs()));
        double[] degrees =
            Objects.requireNonNull(crs.toLonLat(at.grid().x(at.column()), at.grid().y(at.row())));
        ring.addArray().add(degrees[0]).add(degrees[1]);
      }
    }
    try {
      Path file = Files.createTempFile("landpulse-demo-", ".geojson");
      file.toFile().deleteOnExit();
      Files.writeString(file, all.toString());
      return settings + "    regions: {file: '" + file.toString().replace("'", "''") + "'}\n";
    } catch (IOException e) {
      throw Failure.of("cannot write a temporary file: " + e.getMessage(), e);
    }
  }
}
