package io.landpulse.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A {@link Patch} as JSON, as {@code patch.schema.json} describes it. */
public final class PatchJson {
  private PatchJson() {}

  /** UTF-8 JSON on one line. Its {@code geometry} is a GeoJSON MultiPolygon. */
  public static byte[] write(Patch patch) {
    return Json.write(
        json -> {
          json.writeNumberField("schema", Patch.SCHEMA);
          json.writeStringField("id", patch.id());
          json.writeNumberField("revision", patch.revision());
          json.writeStringField("monitor", patch.monitor());
          json.writeStringField("detector", patch.detector());
          json.writeStringField("method", patch.method());
          json.writeStringField("status", patch.status().label());
          if (patch.mergedInto() != null) {
            json.writeStringField("mergedInto", patch.mergedInto());
          }
          json.writeStringField("time", patch.time().toString());
          json.writeStringField("firstSeen", patch.firstSeen().toString());
          json.writeStringField("confirmed", patch.confirmed().toString());
          json.writeStringField("lastConfirmed", patch.lastConfirmed().toString());
          json.writeStringField("direction", patch.direction().label());
          Json.writeNumber(json, "magnitude", patch.magnitude());
          json.writeNumberField("pixels", patch.pixels());
          Json.writeNumber(json, "hectares", patch.hectares());
          Json.writeNumber(json, "activeHectares", patch.activeHectares());
          Json.writeNumber(json, "lon", patch.lon());
          Json.writeNumber(json, "lat", patch.lat());
          json.writeStringField("grid", patch.grid().toString());
          json.writeObjectFieldStart("geometry");
          json.writeStringField("type", "MultiPolygon");
          json.writeFieldName("coordinates");
          writeNested(json, patch.polygons());
          json.writeEndObject();
        });
  }

  /** The same as text, without a line end. */
  public static String line(Patch patch) {
    return new String(write(patch), UTF_8);
  }

  private static void writeNested(JsonGenerator json, Object item) throws IOException {
    json.writeStartArray();
    if (item instanceof Patch.Point point) {
      json.writeNumber(point.lon());
      json.writeNumber(point.lat());
    } else {
      for (Object inner : (List<?>) item) {
        writeNested(json, inner);
      }
    }
    json.writeEndArray();
  }

  /** Reads a record's value. Unknown fields are ignored. */
  public static Patch read(byte @Nullable [] bytes) throws InvalidEventException {
    List<List<List<Patch.Point>>> polygons = new ArrayList<>();
    Fields fields =
        Json.read(
            bytes,
            parser ->
                new Fields(
                    parser,
                    "geometry",
                    geometry ->
                        new Fields(geometry, "coordinates", in -> polygons.addAll(polygons(in)))));
    fields.requireSchema(Patch.SCHEMA);
    return new Patch(
        fields.text("id"),
        fields.required("revision", Integer::valueOf),
        fields.text("monitor"),
        fields.text("detector"),
        fields.text("method"),
        fields.required("status", text -> Patch.Status.valueOf(text.toUpperCase(Locale.ROOT))),
        fields.optional("mergedInto", text -> text),
        fields.required("time", Fields::date),
        fields.required("firstSeen", Fields::date),
        fields.required("confirmed", Fields::date),
        fields.required("lastConfirmed", Fields::date),
        fields.required(
            "direction", text -> Alert.Direction.valueOf(text.toUpperCase(Locale.ROOT))),
        fields.figure("magnitude"),
        fields.required("pixels", Integer::valueOf),
        fields.figure("hectares"),
        fields.figure("activeHectares"),
        fields.figure("lon"),
        fields.figure("lat"),
        fields.required("grid", Grid::parse),
        polygons);
  }

  private static List<List<List<Patch.Point>>> polygons(JsonParser parser)
      throws IOException, InvalidEventException {
    return list(parser, polygon -> list(polygon, ring -> list(ring, PatchJson::point)));
  }

  private static Patch.Point point(JsonParser parser) throws IOException, InvalidEventException {
    List<Double> numbers = list(parser, JsonParser::getDoubleValue);
    if (numbers.size() != 2 || !numbers.stream().allMatch(Double::isFinite)) {
      throw Json.invalid("a point of the geometry needs two numbers");
    }
    return new Patch.Point(numbers.get(0), numbers.get(1));
  }

  private static <T> List<T> list(JsonParser parser, Json.Reader<T> item)
      throws IOException, InvalidEventException {
    if (!parser.isExpectedStartArrayToken()) {
      throw Json.invalid("geometry is not a MultiPolygon");
    }
    List<T> items = new ArrayList<>();
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      items.add(item.read(parser));
    }
    return items;
  }
}
