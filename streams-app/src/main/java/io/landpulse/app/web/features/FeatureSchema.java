package io.landpulse.app.web.features;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.landpulse.app.stream.topics.ResultTopic;
import io.landpulse.app.web.http.JsonReplies;
import java.util.List;
import java.util.Map;

/**
 * The JSON Schema of a collection's features. Without it GDAL takes its columns from the first
 * page, and silently drops a property that only later features have.
 */
final class FeatureSchema {
  static final String TYPE = "application/schema+json";

  private FeatureSchema() {}

  static ObjectNode of(ResultTopic<?> topic) {
    ObjectNode records = JsonReplies.parse(topic.jsonSchema());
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
}
