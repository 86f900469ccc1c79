package io.landpulse.app.stream.control;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.landpulse.model.failure.Failure;
import io.landpulse.schemas.DateWithdrawal;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.InvalidEventException.Reason;
import io.landpulse.spatial.geo.Area;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The withdrawal of a date as JSON, in a request and in a control record. Reading is strict, since
 * a misspelt field that was ignored would take back more than was meant.
 */
public final class WithdrawalJson {
  private static final List<String> FIELDS =
      List.of("monitor", "date", "source", "bbox", "pixel", "revision");
  private static final JsonMapper JSON =
      JsonMapper.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .build();

  private WithdrawalJson() {}

  public static String write(DateWithdrawal withdrawal) {
    ObjectNode json =
        JSON.createObjectNode()
            .put("monitor", withdrawal.monitor())
            .put("date", withdrawal.date().toString());
    if (withdrawal.source() != null) {
      json.put("source", withdrawal.source());
    }
    if (withdrawal.pixel() != null) {
      json.put("pixel", withdrawal.pixel());
    }
    if (withdrawal.revision() != null) {
      json.put("revision", withdrawal.revision());
    }
    DateWithdrawal.Box box = withdrawal.box();
    if (box != null) {
      json.putArray("bbox").add(box.west()).add(box.south()).add(box.east()).add(box.north());
    }
    return json.toString();
  }

  /** Reads a withdrawal of one of these monitors, which need not be named if it is the only one. */
  public static DateWithdrawal read(String id, String text, List<String> monitors)
      throws InvalidEventException {
    JsonNode json = object(text);
    String named = text(json, "monitor");
    String monitor = named == null && monitors.size() == 1 ? monitors.get(0) : named;
    if (monitor == null || !monitors.contains(monitor)) {
      throw new InvalidEventException(
          Reason.UNKNOWN_MONITOR, "monitor must be one of " + String.join(", ", monitors));
    }
    DateWithdrawal withdrawal =
        new DateWithdrawal(
            id,
            monitor,
            date(json),
            revision(json.get("revision")),
            text(json, "source"),
            text(json, "pixel"),
            box(json.get("bbox")));
    withdrawal.check();
    return withdrawal;
  }

  private static JsonNode object(String text) throws InvalidEventException {
    JsonNode json;
    try {
      json = JSON.readTree(text);
    } catch (JsonProcessingException e) {
      json = JSON.missingNode();
    }
    if (!json.isObject()) {
      throw new InvalidEventException(
          Reason.MALFORMED, "a withdrawal is one JSON object, as in {\"date\": \"2024-02-02\"}");
    }
    for (Map.Entry<String, JsonNode> field : json.properties()) {
      if (!FIELDS.contains(field.getKey())) {
        throw invalid("a withdrawal has only the fields " + String.join(", ", FIELDS));
      }
    }
    return json;
  }

  private static @Nullable String text(JsonNode json, String field) throws InvalidEventException {
    JsonNode value = json.get(field);
    if (value != null && !value.isTextual()) {
      throw invalid(field + " must be text");
    }
    return value == null ? null : value.asText();
  }

  private static LocalDate date(JsonNode json) throws InvalidEventException {
    try {
      return LocalDate.parse(json.path("date").asText());
    } catch (DateTimeParseException e) {
      throw invalid("date is required, as in 2024-02-02");
    }
  }

  private static @Nullable Long revision(@Nullable JsonNode value) throws InvalidEventException {
    if (value != null && !(value.isIntegralNumber() && value.canConvertToLong())) {
      throw invalid("revision must be a whole number from 0 up");
    }
    return value == null ? null : value.asLong();
  }

  private static DateWithdrawal.@Nullable Box box(@Nullable JsonNode edges)
      throws InvalidEventException {
    if (edges == null) {
      return null;
    }
    if (!edges.isArray()
        || edges.size() != 4
        || !edges.valueStream().allMatch(JsonNode::isNumber)) {
      throw invalid("bbox must be four numbers: west, south, east and north, in degrees");
    }
    try {
      return box(edges.valueStream().mapToDouble(JsonNode::asDouble).toArray());
    } catch (Failure e) {
      throw invalid(e.getMessage());
    }
  }

  /** The box of west, south, east and north, or a {@link Failure} if they make none. */
  public static DateWithdrawal.Box box(double[] edges) {
    Area.ofBox(edges[0], edges[1], edges[2], edges[3]);
    return new DateWithdrawal.Box(edges[0], edges[1], edges[2], edges[3]);
  }

  private static InvalidEventException invalid(String message) {
    return new InvalidEventException(Reason.INVALID_FIELD, message);
  }
}
