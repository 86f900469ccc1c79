package io.landpulse.app.web.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.Context;
import java.io.IOException;
import java.io.UncheckedIOException;

/** JSON answers. */
public final class JsonReplies {
  public static final JsonMapper JSON = new JsonMapper();
  public static final String GEOJSON = "application/geo+json";

  private JsonReplies() {}

  public static ObjectNode object() {
    return JSON.createObjectNode();
  }

  /** Reads one of our own records. */
  public static ObjectNode parse(byte[] json) {
    try {
      return (ObjectNode) JSON.readTree(json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static void send(Context request, JsonNode body) {
    send(request, "application/json", body);
  }

  public static void send(Context request, String type, JsonNode body) {
    try {
      request.contentType(type).result(JSON.writeValueAsBytes(body));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
