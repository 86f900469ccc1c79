package io.landpulse.app.web.format;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.landpulse.app.stream.topics.ResultTopic;
import io.landpulse.app.web.format.CsvLayout.Column;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.Patch;
import io.landpulse.schemas.Summary;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The records of a {@link ResultTopic} as CSV. A cell is a field of the record's JSON, and there is
 * a column for each property of its JSON Schema, so a new field of an event needs no change here.
 *
 * <p>The columns that release 1 wrote are listed only to keep them in their places. Later ones
 * follow them, in the order of the schema.
 */
public final class ResultTable<T> {
  private static final JsonMapper JSON = new JsonMapper();

  /** These fields are written with the seven digits of a float, which a spreadsheet can show. */
  private static final Set<String> SHORTENED = Set.of("observedShare", "alertShare");

  public static final ResultTable<Alert> ALERTS =
      new ResultTable<>(
          ResultTopic.ALERTS,
          "id revision monitor detector method pixel status time firstSeen confirmed direction"
              + " magnitude statistic threshold lon lat grid column row confidence bands",
          Set.of("schema"));
  public static final ResultTable<Patch> PATCHES =
      new ResultTable<>(
          ResultTopic.PATCHES,
          "id revision monitor detector method status time firstSeen confirmed lastConfirmed"
              + " direction magnitude pixels hectares activeHectares lon lat grid",
          Set.of("schema", "mergedInto", "geometry"));
  public static final ResultTable<Summary> REGIONS =
      new ResultTable<>(
          ResultTopic.REGIONS,
          "monitor detector region name start end level monitoredPixels monitoredHectares"
              + " observedShare alertPixels alertHectares alertShare magnitude",
          Set.of("schema", "id", "revision"));

  private final ResultTopic<T> topic;
  private final CsvLayout<JsonNode> layout;

  /**
   * Makes the table of a topic.
   *
   * @param leading the names of the first columns, between spaces
   * @param omitted the properties that get no column
   */
  ResultTable(ResultTopic<T> topic, String leading, Set<String> omitted) {
    this.topic = topic;
    Set<String> names = new LinkedHashSet<>(List.of(leading.split(" ")));
    parse(topic.jsonSchema()).path("properties").fieldNames().forEachRemaining(names::add);
    names.removeAll(omitted);
    layout =
        new CsvLayout<>(
            names.stream()
                .map(name -> new Column<JsonNode>(name, json -> cell(json, name)))
                .toList());
  }

  /** A result's JSON, from which both its row and its GeoJSON feature are made. */
  public ObjectNode json(T result) {
    return parse(topic.encode(result));
  }

  public String header() {
    return layout.header();
  }

  public String row(JsonNode json) {
    return layout.rows(List.of(json));
  }

  /** The header, and a row for each result. */
  public String csv(List<T> results) {
    StringBuilder csv = new StringBuilder(header());
    results.forEach(result -> csv.append(row(json(result))));
    return csv.toString();
  }

  private static @Nullable Object cell(JsonNode json, String name) {
    JsonNode value = json.get(name);
    if (value == null) {
      return null;
    }
    if (value.isNumber()) {
      return SHORTENED.contains(name) ? Float.valueOf(value.floatValue()) : value.numberValue();
    }
    return value.isContainerNode() ? value.toString() : value.asText();
  }

  private static ObjectNode parse(byte[] json) {
    try {
      return (ObjectNode) JSON.readTree(json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
