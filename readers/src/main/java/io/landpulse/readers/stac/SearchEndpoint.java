package io.landpulse.readers.stac;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.landpulse.readers.fetch.Hrefs;
import io.landpulse.spatial.geo.Area;
import java.io.IOException;
import java.math.BigDecimal;
import java.net.URI;
import java.net.URLEncoder;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A STAC API's item search. We use only its required parameters, and sort and filter ourselves.
 *
 * @param post whether the endpoint takes POST
 * @param needsCollection false for the items of one collection, which take the same parameters
 */
record SearchEndpoint(URI endpoint, boolean post, boolean needsCollection) {
  private static final int PAGE = 100;

  /** Finds a catalogue's search endpoint, or returns null if the catalogue is static. */
  static @Nullable SearchEndpoint find(DocumentReader documents, URI root) throws IOException {
    if (!Hrefs.isWeb(root)) {
      return null;
    }
    if (root.getRawPath().matches(".*/search/?")) {
      return new SearchEndpoint(root, false, true);
    }
    DocumentReader.Document landing = documents.read(DocumentRequest.get(root), item -> {});
    SearchEndpoint found = null;
    for (JsonNode link : landing.links("search")) {
      boolean post = link.path("method").asText("").equalsIgnoreCase("POST");
      if (link.path("type").asText("json").contains("json") && (found == null || post)) {
        found = new SearchEndpoint(landing.target(link), post, true);
      }
    }
    for (JsonNode link : landing.links("items")) {
      URI items = landing.target(link);
      if (found == null && items.getRawPath().matches(".*/collections/[^/]+/items/?")) {
        found = new SearchEndpoint(items, false, false);
      }
    }
    return found;
  }

  DocumentRequest first(String collection, Area.Bounds bounds, LocalDate from, LocalDate to) {
    double[] box = {bounds.west(), bounds.south(), bounds.east(), bounds.north()};
    // The period runs an hour past its last day, since a pass that began before midnight may be
    // dated after it.
    String period = from + "T00:00:00Z/" + to.plusDays(1) + "T01:00:00Z";
    if (post) {
      ObjectNode body = StacJson.MAPPER.createObjectNode();
      body.putArray("collections").add(collection);
      Arrays.stream(box).forEach(body.putArray("bbox")::add);
      return new DocumentRequest(
          endpoint, Map.of(), body.put("datetime", period).put("limit", PAGE));
    }
    String bbox =
        Arrays.stream(box)
            .mapToObj(edge -> BigDecimal.valueOf(edge).toPlainString())
            .collect(Collectors.joining(","));
    String own = endpoint.getRawQuery() == null ? "" : endpoint.getRawQuery() + "&";
    if (needsCollection) {
      own += "collections=" + URLEncoder.encode(collection, UTF_8) + "&";
    }
    return DocumentRequest.get(
        URI.create(
            "%s?%sbbox=%s&datetime=%s&limit=%s"
                .formatted(Hrefs.withoutQuery(endpoint), own, bbox, period, PAGE)));
  }
}
