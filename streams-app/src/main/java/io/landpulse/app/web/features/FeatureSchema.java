package io.landpulse.app.web.features;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.landpulse.app.web.http.JsonReplies;
import io.landpulse.app.web.index.ResultCollection;
import io.landpulse.schemas.Summary;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * The JSON Schema of a collection's features. Without it GDAL takes its columns from the first
 * page, and silently drops a property that only later features have.
 */
final class FeatureSchema {
  static final String TYPE = "application/schema+json";

  private FeatureSchema() {}

  static ObjectNode of(ResultCollection kind) {
    ObjectNode records = recordSchema(kind);
    ObjectNode feature = JsonReplies.object().put("type", "object");
    feature.set("$schema", records.get("$schema"));
    feature.set("title", records.get("title"));
    ObjectNode fields =
        feature
            .putObject("properties")
            .putObject("properties")
            .put("type", "object")
            .putObject("properties");
    // These two are members of the feature itself, and GDAL would make two columns of the id.
    ObjectNode own = records.withObjectProperty("properties").remove(List.of("id", "geometry"));
    for (Map.Entry<String, JsonNode> property : own.properties()) {
      JsonNode rule = property.getValue();
      ObjectNode field = fields.putObject(property.getKey());
      field.set("description", rule.get("description"));
      field.put(
          "type", rule.path("type").asText(rule.path("const").isInt() ? "integer" : "string"));
      if (rule.path("$ref").asText().endsWith("/date")) {
        field.put("format", "date");
      }
    }
    return feature;
  }

  private static ObjectNode recordSchema(ResultCollection kind) {
    String name =
        switch (kind) {
          case ALERTS -> "alert.schema.json";
          case PATCHES -> "patch.schema.json";
          case REGIONS -> "summary.schema.json";
        };
    try (InputStream in = Objects.requireNonNull(Summary.class.getResourceAsStream(name), name)) {
      return JsonReplies.parse(in.readAllBytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
