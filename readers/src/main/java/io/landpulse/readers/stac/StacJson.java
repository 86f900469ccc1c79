package io.landpulse.readers.stac;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.core.util.JsonParserDelegate;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.landpulse.readers.progress.Counts;
import java.io.IOException;
import java.io.InputStream;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Parses STAC documents an item at a time, so that memory does not grow with their length. */
final class StacJson {
  private static final int NESTING = 64;
  private static final int TOKENS = 2_000_000;
  private static final Set<String> TYPES =
      Set.of("Feature", "FeatureCollection", "Catalog", "Collection");

  static final ObjectMapper MAPPER =
      new ObjectMapper(
          JsonFactory.builder()
              // Python writes a bare NaN for such a no-data value.
              .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
              .streamReadConstraints(
                  StreamReadConstraints.builder().maxNestingDepth(NESTING).build())
              .build());

  private StacJson() {}

  /** Whether the first object has a STAC version or type. The rest may yet be broken. */
  static boolean looksLikeStac(InputStream in) {
    try (JsonParser parser = MAPPER.createParser(in)) {
      if (parser.nextToken() != JsonToken.START_OBJECT) {
        return false;
      }
      for (String field = parser.nextFieldName(); field != null; field = parser.nextFieldName()) {
        JsonToken value = parser.nextToken();
        if (field.equals("stac_version")
            || (field.equals("features") && value == JsonToken.START_ARRAY)
            || (field.equals("type") && TYPES.contains(parser.getText()))) {
          return true;
        }
        parser.skipChildren();
      }
      return false;
    } catch (IOException e) {
      return false;
    }
  }

  /**
   * Passes on each item: the features of a collection, a single item, or one on each line.
   *
   * @return the last object, with its {@code features} left empty
   */
  static JsonNode read(InputStream in, Consumer<JsonNode> items) throws IOException {
    try (TokenCountingParser parser = new TokenCountingParser(MAPPER.createParser(in))) {
      JsonNode last = null;
      while (parser.nextToken() != null) {
        last = object(parser, items);
        if (last.path("type").asText("").equals("Feature")) {
          items.accept(last);
        }
      }
      if (last == null) {
        throw new IOException("it is empty");
      }
      return last;
    } catch (StreamConstraintsException e) {
      throw new IOException(
          "its JSON nests deeper than " + NESTING + " levels, or has a value too long to read", e);
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      throw new IOException(
          at == null
              ? "it is not JSON"
              : "it is not JSON, or is cut short, at line %d, column %d"
                  .formatted(at.getLineNr(), at.getColumnNr()),
          e);
    }
  }

  private static JsonNode object(TokenCountingParser parser, Consumer<JsonNode> items)
      throws IOException {
    if (parser.currentToken() != JsonToken.START_OBJECT) {
      throw new IOException("it is not a JSON object");
    }
    ObjectNode object = MAPPER.createObjectNode();
    parser.tokens = 0;
    while (parser.nextToken() == JsonToken.FIELD_NAME) {
      String field = parser.currentName();
      if (parser.nextToken() == JsonToken.START_ARRAY && field.equals("features")) {
        object.putArray(field);
        int before = parser.tokens;
        while (parser.nextToken() != JsonToken.END_ARRAY) {
          parser.tokens = 0;
          items.accept(MAPPER.readTree(parser));
        }
        parser.tokens = before;
      } else {
        object.set(field, MAPPER.<JsonNode>readTree(parser));
      }
    }
    return object;
  }

  /**
   * A parser that limits the tokens in one object. A tree takes many times the bytes of its text,
   * so a limit on bytes is not enough.
   */
  private static final class TokenCountingParser extends JsonParserDelegate {
    int tokens;

    TokenCountingParser(JsonParser parser) {
      super(parser);
    }

    @Override
    public @Nullable JsonToken nextToken() throws IOException {
      if (++tokens > TOKENS) {
        throw new IOException(
            "one object in it has more than " + Counts.count(TOKENS, "JSON token"));
      }
      return super.nextToken();
    }
  }
}
