package io.landpulse.app.analysis.export;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.landpulse.app.web.format.CsvLayout;
import io.landpulse.app.web.format.CsvLayout.Column;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.AlertJson;
import io.landpulse.schemas.Patch;
import io.landpulse.schemas.PatchJson;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes alerts or patches as GeoJSON and CSV, with the fields that their events have. */
final class FeatureFiles<T> {
  static final FeatureFiles<Alert> ALERTS =
      new FeatureFiles<>(
          AlertJson::write,
          "id revision monitor detector method pixel status time firstSeen confirmed direction"
              + " magnitude statistic threshold lon lat grid column row confidence bands");
  static final FeatureFiles<Patch> PATCHES =
      new FeatureFiles<>(
          PatchJson::write,
          "id revision monitor detector method status time firstSeen confirmed lastConfirmed"
              + " direction magnitude pixels hectares activeHectares lon lat grid");

  private static final ObjectMapper JSON = new ObjectMapper();

  private final Function<T, byte[]> toJson;
  private final CsvLayout<JsonNode> layout;

  private FeatureFiles(Function<T, byte[]> toJson, String columns) {
    this.toJson = toJson;
    layout =
        new CsvLayout<>(
            Stream.of(columns.split(" "))
                .map(name -> new Column<JsonNode>(name, event -> cell(event.get(name))))
                .toList());
  }

  /** Writes {@code stem.geojson} and {@code stem.csv} in one pass, and returns the count. */
  long write(ExportFolder folder, String stem, Consumer<Consumer<T>> source) {
    long[] count = {0};
    folder.write(
        stem + ".csv",
        csv -> folder.write(stem + ".geojson", geojson -> count[0] = write(csv, geojson, source)));
    return count[0];
  }

  private long write(Path csvFile, Path geojsonFile, Consumer<Consumer<T>> source)
      throws IOException {
    long[] count = {0};
    try (Writer csv = Files.newBufferedWriter(csvFile);
        Writer geojson = Files.newBufferedWriter(geojsonFile)) {
      csv.write(layout.header());
      geojson.write("{\"type\":\"FeatureCollection\",\"features\":[");
      source.accept(
          item -> {
            try {
              ObjectNode event = (ObjectNode) JSON.readTree(toJson.apply(item));
              csv.write(layout.rows(List.of(event)));
              geojson.write(count[0]++ == 0 ? "\n" : ",\n");
              geojson.write(JSON.writeValueAsString(feature(event)));
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
          });
      geojson.write("\n]}\n");
    }
    return count[0];
  }

  /** An event with no position gets a null geometry, as RFC 7946 provides. */
  private static ObjectNode feature(ObjectNode event) {
    ObjectNode feature = JSON.createObjectNode().put("type", "Feature");
    feature.set("id", event.get("id"));
    event.remove("schema");
    JsonNode geometry = event.remove("geometry");
    if (geometry == null && event.has("lon") && event.has("lat")) {
      ObjectNode point = JSON.createObjectNode().put("type", "Point");
      point.putArray("coordinates").add(event.get("lon")).add(event.get("lat"));
      geometry = point;
    }
    feature.set("properties", event);
    feature.set("geometry", geometry);
    return feature;
  }

  private static @Nullable Object cell(@Nullable JsonNode value) {
    if (value == null) {
      return null;
    }
    return value.isNumber() ? value.numberValue() : value.asText();
  }
}
