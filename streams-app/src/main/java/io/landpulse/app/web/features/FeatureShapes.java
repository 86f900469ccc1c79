package io.landpulse.app.web.features;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import io.landpulse.app.web.format.GeoJson;
import io.landpulse.app.web.http.JsonReplies;
import io.landpulse.app.web.index.ResultCollection;
import io.landpulse.spatial.region.AdminUnits;
import io.landpulse.spatial.region.Summaries;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.simplify.TopologyPreservingSimplifier;

/**
 * Knows where records lie: it gives a summary the outline of its unit, and tests shapes against a
 * filter's boxes.
 */
final class FeatureShapes {
  private static final GeometryFactory FACTORY = new GeometryFactory();

  private final Map<String, Summaries.Watched> regions;
  private final Map<AdminUnits.Unit, String> outlines = new ConcurrentHashMap<>();

  FeatureShapes(Map<String, Summaries.Watched> regions) {
    this.regions = regions;
  }

  /** The feature takes the record over, so the caller must not use it again. */
  ObjectNode feature(ResultCollection kind, ObjectNode record) {
    AdminUnits.Unit unit = kind == ResultCollection.REGIONS ? unit(record) : null;
    if (unit == null) {
      return GeoJson.apiFeature(record);
    }
    String outline =
        outlines.computeIfAbsent(unit, u -> GeoJson.multiPolygon(u.area().shape()).toString());
    return GeoJson.apiFeature(record, record.rawValueNode(new RawValue(outline)));
  }

  /** The outlines of a monitor's units, simplified for a map. */
  ObjectNode units(String monitor) {
    ObjectNode all = GeoJson.collection();
    ArrayNode features = all.putArray("features");
    Summaries.Watched own = regions.get(monitor);
    for (AdminUnits.Unit unit : own == null ? List.<AdminUnits.Unit>of() : own.units().all()) {
      Geometry shape = unit.area().shape();
      Geometry simplified =
          TopologyPreservingSimplifier.simplify(
              shape, shape.getEnvelopeInternal().getDiameter() / 1000);
      features.add(
          GeoJson.feature(
              JsonReplies.object().put("region", unit.id()).put("name", unit.name()),
              GeoJson.multiPolygon(simplified)));
    }
    return all;
  }

  /** The regions that a filter leaves; null where it names none and has no box. */
  @Nullable Set<String> regionsOf(FeatureFilter filter) {
    Set<String> named = filter.values("region");
    if (named != null || filter.boxes.isEmpty()) {
      return named;
    }
    return regions.values().stream()
        .flatMap(own -> own.units().all().stream())
        .filter(unit -> meets(unit, filter))
        .map(AdminUnits.Unit::id)
        .collect(Collectors.toSet());
  }

  /**
   * Whether a record's own shape meets the filter's boxes. The index has compared only its bounding
   * box.
   */
  boolean meets(ObjectNode record, FeatureFilter filter) {
    if (filter.boxes.isEmpty() || filter.kind == ResultCollection.ALERTS) {
      return true;
    }
    if (filter.kind == ResultCollection.REGIONS) {
      AdminUnits.Unit unit = unit(record);
      return unit != null && meets(unit, filter);
    }
    for (JsonNode rings : record.path("geometry").path("coordinates")) {
      LinearRing[] holes = new LinearRing[rings.size() - 1];
      Arrays.setAll(holes, i -> ring(rings.get(i + 1)));
      Polygon polygon = FACTORY.createPolygon(ring(rings.get(0)), holes);
      if (filter.boxes.stream().map(FACTORY::toGeometry).anyMatch(box -> box.intersects(polygon))) {
        return true;
      }
    }
    return false;
  }

  /** The box around a monitor's units; empty if it has none. */
  Envelope extent(String monitor) {
    Envelope box = new Envelope();
    Summaries.Watched own = regions.get(monitor);
    if (own != null) {
      own.units()
          .all()
          .forEach(unit -> box.expandToInclude(unit.area().shape().getEnvelopeInternal()));
    }
    return box;
  }

  private static boolean meets(AdminUnits.Unit unit, FeatureFilter filter) {
    return filter.boxes.stream().map(FACTORY::toGeometry).anyMatch(unit.area()::meets);
  }

  private AdminUnits.@Nullable Unit unit(JsonNode record) {
    Summaries.Watched own = regions.get(record.path("monitor").asText());
    return own == null ? null : own.units().find(record.path("region").asText());
  }

  private static LinearRing ring(JsonNode points) {
    Coordinate[] ring = new Coordinate[points.size()];
    Arrays.setAll(
        ring,
        i -> new Coordinate(points.get(i).get(0).asDouble(), points.get(i).get(1).asDouble()));
    return FACTORY.createLinearRing(ring);
  }
}
