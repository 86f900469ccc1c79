package io.landpulse.readers.stac;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.landpulse.readers.fetch.DisplayText;
import java.io.IOException;
import java.net.URI;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * How to ask for a document.
 *
 * @param body null for GET
 */
record DocumentRequest(URI location, Map<String, String> headers, @Nullable ObjectNode body) {
  // A link may not set these headers, since the HTTP client sets them itself.
  private static final Set<String> CLIENT_HEADERS =
      Set.of(
          "connection",
          "content-length",
          "content-type",
          "expect",
          "host",
          "transfer-encoding",
          "upgrade");

  static DocumentRequest get(URI location) {
    return new DocumentRequest(location, Map.of(), null);
  }

  /**
   * The request that a page's {@code next} link describes; null on the last page.
   *
   * @param first what a link with {@code merge} adds to
   */
  static @Nullable DocumentRequest next(DocumentReader.Document page, DocumentRequest first)
      throws IOException {
    for (JsonNode link : page.links("next")) {
      if (link.path("href").asText("").isBlank()) {
        continue;
      }
      URI location = page.target(link);
      String method = link.path("method").asText("GET").toUpperCase(Locale.ROOT);
      if (method.equals("GET")) {
        return new DocumentRequest(location, headers(link), null);
      }
      if (!method.equals("POST")) {
        throw new IOException("its next link has the method " + DisplayText.quote(method));
      }
      ObjectNode body = StacJson.MAPPER.createObjectNode();
      // With no body at all, the link's href or headers do the paging.
      boolean merge = link.path("merge").asBoolean(false) || !link.path("body").isObject();
      if (merge && first.body != null) {
        body.setAll(first.body);
      }
      if (link.path("body") instanceof ObjectNode given) {
        body.setAll(given);
      }
      return new DocumentRequest(location, headers(link), body);
    }
    return null;
  }

  private static Map<String, String> headers(JsonNode link) throws IOException {
    Map<String, String> headers = new TreeMap<>();
    for (Map.Entry<String, JsonNode> header : link.path("headers").properties()) {
      String name = header.getKey().toLowerCase(Locale.ROOT);
      JsonNode given = header.getValue();
      String value = (given.isArray() ? given.path(0) : given).asText("");
      if (!name.matches("[a-z0-9_.-]+") || !value.matches("[ -~]*")) {
        throw new IOException("its next link has a header that HTTP does not allow");
      }
      if (!CLIENT_HEADERS.contains(name)) {
        headers.put(name, value);
      }
    }
    return headers;
  }
}
