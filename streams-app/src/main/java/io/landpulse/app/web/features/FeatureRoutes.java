package io.landpulse.app.web.features;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.Context;
import io.landpulse.app.stream.settings.ServedMonitors;
import io.landpulse.app.web.format.GeoJson;
import io.landpulse.app.web.http.AccessControl.Right;
import io.landpulse.app.web.http.HttpProblem;
import io.landpulse.app.web.http.JsonReplies;
import io.landpulse.app.web.http.Routes;
import io.landpulse.app.web.index.ResultCollection;
import io.landpulse.app.web.index.ResultIndex;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.function.Supplier;

/** OGC API Features, part 1, as GeoJSON. */
public final class FeatureRoutes {
  private static final String JSON = "application/json";
  private static final String CONFORMS = "http://www.opengis.net/spec/ogcapi-features-1/1.0/conf/";
  private static final int USUAL_LIMIT = 100;
  private static final int MOST_LIMIT = 10_000;
  // Each summary carries the whole outline of its unit.
  private static final int MOST_OUTLINES = 200;

  private final Supplier<ResultIndex> index;
  private final FeatureShapes shapes;

  /** The supplier throws a {@link HttpProblem} while the index is behind. */
  public FeatureRoutes(ServedMonitors served, Supplier<ResultIndex> index) {
    this.index = index;
    shapes = new FeatureShapes(served.regions());
  }

  public void addTo(Routes routes) {
    routes.get("/features", Right.READ, this::landing);
    routes.get("/features/conformance", Right.READ, this::conformance);
    routes.get("/features/collections", Right.READ, this::collections);
    routes.get(
        "/features/collections/{name}",
        Right.READ,
        request -> JsonReplies.send(request, collection(request, kind(request))));
    routes.get(
        "/features/collections/{name}/fields",
        Right.READ,
        request ->
            JsonReplies.send(request, FeatureSchema.TYPE, FeatureSchema.of(kind(request).topic())));
    routes.get("/features/collections/{name}/items", Right.READ, this::items);
    routes.get("/features/collections/{name}/items/{id}", Right.READ, this::item);
  }

  private void landing(Context request) {
    ObjectNode page =
        JsonReplies.object()
            .put("title", "landpulse")
            .put(
                "description",
                "Alerts of disturbed vegetation, their patches, and regional summaries");
    link(page, request, "/features", "self", JSON);
    link(
        page,
        request,
        "/api/v1/openapi.json",
        "service-desc",
        "application/vnd.oai.openapi+json;version=3.0");
    link(page, request, "/features/conformance", "conformance", JSON);
    link(page, request, "/features/collections", "data", JSON);
    JsonReplies.send(request, page);
  }

  private void conformance(Context request) {
    ObjectNode page = JsonReplies.object();
    page.putArray("conformsTo").add(CONFORMS + "core").add(CONFORMS + "geojson");
    JsonReplies.send(request, page);
  }

  private void collections(Context request) {
    ObjectNode page = JsonReplies.object();
    link(page, request, "/features/collections", "self", JSON);
    ArrayNode all = page.putArray("collections");
    Arrays.stream(ResultCollection.values()).forEach(kind -> all.add(collection(request, kind)));
    JsonReplies.send(request, page);
  }

  private static ObjectNode collection(Context request, ResultCollection kind) {

    ObjectNode page =
        JsonReplies.object()
            .put("id", kind.label())
            .put("title", kind.label())
            .put("description", kind.description())
            .put("itemType", "feature");
    link(page, request, "/features/collections/" + kind.label(), "self", JSON);
    link(
        page,
        request,
        "/features/collections/" + kind.label() + "/items",
        "items",
        JsonReplies.GEOJSON);
    // The standard spells it in lower case, and GDAL 3.6 knows only the other spelling.
    for (String relation : List.of("describedby", "describedBy")) {
      link(
          page,
          request,
          "/features/collections/" + kind.label() + "/fields",
          relation,
          FeatureSchema.TYPE);
    }
    return page;
  }

  private void items(Context request) {
    ResultCollection kind = kind(request);
    FeatureFilter filter = new FeatureFilter(kind, request, List.of("limit", "cursor", "f"));
    String format = request.queryParam("f");
    if (format != null && !List.of("json", "geojson").contains(format)) {
      throw HttpProblem.badRequest("f can only be json");
    }
    int limit =
        Math.min(limit(request), kind == ResultCollection.REGIONS ? MOST_OUTLINES : MOST_LIMIT);
    FeaturePages.Page page =
        new FeaturePages(index.get(), shapes).read(filter, cursor(request), limit);
    ObjectNode answer = GeoJson.collection().put("numberReturned", page.records().size());
    ArrayNode features = answer.putArray("features");
    page.records().forEach(record -> features.add(shapes.feature(kind, record)));
    String path = "/features/collections/" + kind.label() + "/items";
    link(answer, request, path + query(request, cursor(request)), "self", JsonReplies.GEOJSON);
    if (page.next() != null) {
      link(answer, request, path + query(request, page.next()), "next", JsonReplies.GEOJSON);
    }
    JsonReplies.send(request, JsonReplies.GEOJSON, answer);
  }

  private void item(Context request) {
    ResultCollection kind = kind(request);
    byte[] json = index.get().get(kind, request.pathParam("id"));
    if (json == null) {
      throw HttpProblem.notFound("there is no such feature among the " + kind.label());
    }
    ObjectNode feature = shapes.feature(kind, JsonReplies.parse(json));
    String collection = "/features/collections/" + kind.label();
    link(
        feature,
        request,
        collection + "/items/" + URLEncoder.encode(request.pathParam("id"), UTF_8),
        "self",
        JsonReplies.GEOJSON);
    link(feature, request, collection, "collection", JSON);
    JsonReplies.send(request, JsonReplies.GEOJSON, feature);
  }

  private static ResultCollection kind(Context request) {
    return Arrays.stream(ResultCollection.values())
        .filter(kind -> kind.label().equals(request.pathParam("name")))
        .findFirst()
        .orElseThrow(() -> HttpProblem.notFound("the collections are " + collectionNames()));
  }

  private static String collectionNames() {
    List<String> names =
        Arrays.stream(ResultCollection.values()).map(ResultCollection::label).toList();
    int last = names.size() - 1;
    return String.join(", ", names.subList(0, last)) + " and " + names.get(last);
  }

  private static int limit(Context request) {
    String text = request.queryParam("limit");
    if (text != null && !text.matches("[1-9]\\d{0,8}")) {
      throw HttpProblem.badRequest("limit needs a whole number from 1");
    }
    return text == null ? USUAL_LIMIT : Integer.parseInt(text);
  }

  private static byte[] cursor(Context request) {
    String text = request.queryParam("cursor");
    try {
      return text == null ? new byte[0] : Base64.getUrlDecoder().decode(text);
    } catch (IllegalArgumentException e) {
      throw HttpProblem.badRequest("cursor must come from a link to the next page");
    }
  }

  /** The request's own parameters, with another cursor. */
  private static String query(Context request, byte[] cursor) {
    List<String> pairs = new ArrayList<>();
    request
        .queryParamMap()
        .forEach(
            (name, values) ->
                values.stream()
                    .filter(value -> !name.equals("cursor"))
                    .forEach(value -> pairs.add(name + "=" + URLEncoder.encode(value, UTF_8))));
    if (cursor.length > 0) {
      pairs.add("cursor=" + Base64.getUrlEncoder().withoutPadding().encodeToString(cursor));
    }
    return pairs.isEmpty() ? "" : "?" + String.join("&", pairs);
  }

  private static void link(
      ObjectNode page, Context request, String path, String relation, String type) {
    // A proxy that ends TLS says so, and the client must stay on it with its token.
    String scheme = "https".equals(request.header("X-Forwarded-Proto")) ? "https" : "http";
    page.withArrayProperty("links")
        .addObject()
        .put("href", scheme + "://" + request.host() + path)
        .put("rel", relation)
        .put("type", type);
  }
}
