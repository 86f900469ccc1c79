package io.landpulse.app.web.format;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.locationtech.jts.algorithm.Orientation;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateArrays;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Polygon;

/**
 * Writes GeoJSON (RFC 7946), for the API and for exported files. A feature's properties are the
 * fields of its record's JSON, so a new field of an event needs no change here.
 */
public final class GeoJson {
  /** What stands before and after the features of a collection that is written piece by piece. */
  public static final String COLLECTION_START = "{\"type\":\"FeatureCollection\",\"features\":[";

  public static final String COLLECTION_END = "]}";

  private GeoJson() {}

  /** A collection that has no member but its type yet. */
  public static ObjectNode collection() {
    return typed("FeatureCollection");
  }

  /** A feature with no id, such as the outline of an area. */
  public static ObjectNode feature(ObjectNode properties, JsonNode geometry) {
    return withMembers(typed("Feature"), properties, geometry);
  }

  /** A record as the API serves it, placed by its own fields. The feature takes the record over. */
  public static ObjectNode apiFeature(ObjectNode record) {
    return apiFeature(record, takeGeometry(record));
  }

  /** A record as the API serves it, with a geometry from elsewhere. */
  public static ObjectNode apiFeature(ObjectNode record, JsonNode geometry) {
    ObjectNode feature = identified(record);
    feature.set("geometry", geometry);
    return feature.set("properties", record);
  }

  /**
   * A record as a file holds it, without the schema's number. The feature takes the record over.
   */
  public static ObjectNode fileFeature(ObjectNode record) {
    record.remove("schema");
    return withMembers(identified(record), record, takeGeometry(record));
  }

  /** The polygons of a shape, with outer rings anticlockwise and holes clockwise. */
  public static ObjectNode multiPolygon(Geometry shape) {
    ObjectNode geometry = typed("MultiPolygon");
    ArrayNode polygons = geometry.putArray("coordinates");
    for (int i = 0; i < shape.getNumGeometries(); i++) {
      if (shape.getGeometryN(i) instanceof Polygon polygon && !polygon.isEmpty()) {
        ArrayNode rings = polygons.addArray();
        for (int r = 0; r <= polygon.getNumInteriorRing(); r++) {
          Coordinate[] points =
              (r == 0 ? polygon.getExteriorRing() : polygon.getInteriorRingN(r - 1))
                  .getCoordinates()
                  .clone();
          if (Orientation.isCCW(points) != (r == 0)) {
            CoordinateArrays.reverse(points);
          }
          ArrayNode ring = rings.addArray();
          for (Coordinate point : points) {
            ring.addArray().add(point.x).add(point.y);
          }
        }
      }
    }
    return geometry;
  }

  /** A record with no position gets a null geometry, as RFC 7946 provides. */
  private static JsonNode takeGeometry(ObjectNode record) {
    if (record.has("geometry")) {
      return record.remove("geometry");
    }
    if (!record.has("lon") || !record.has("lat")) {
      return JsonNodeFactory.instance.nullNode();
    }
    ObjectNode point = typed("Point");
    point.putArray("coordinates").add(record.get("lon")).add(record.get("lat"));
    return point;
  }

  private static ObjectNode withMembers(
      ObjectNode feature, ObjectNode properties, JsonNode geometry) {
    feature.set("properties", properties);
    return feature.set("geometry", geometry);
  }

  private static ObjectNode identified(ObjectNode record) {
    return typed("Feature").put("id", record.path("id").asText());
  }

  private static ObjectNode typed(String type) {
    return JsonNodeFactory.instance.objectNode().put("type", type);
  }
}
