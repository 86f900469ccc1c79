package io.landpulse.app.web.features;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.Context;
import io.landpulse.app.stream.settings.ServedMonitors;
import io.landpulse.app.web.format.ResultTable;
import io.landpulse.app.web.http.AccessControl.Right;
import io.landpulse.app.web.http.HttpProblem;
import io.landpulse.app.web.http.HttpSettings;
import io.landpulse.app.web.http.JsonReplies;
import io.landpulse.app.web.http.Routes;
import io.landpulse.app.web.index.IndexQuery;
import io.landpulse.app.web.index.ResultCollection;
import io.landpulse.app.web.index.ResultIndex;
import io.landpulse.model.engine.Monitor;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Summary;
import io.landpulse.schemas.SummaryJson;
import io.landpulse.spatial.region.Summaries;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.locationtech.jts.geom.Envelope;

/** What a map and its tables need, each in one bounded answer however much is stored. */
public final class ViewRoutes {
  private static final byte[] START = {};
  private static final int MOST_ALERTS = 1500;
  private static final int MOST_PATCHES = 300;
  private static final int MOST_SUMMARIES = 200_000;

  private final ServedMonitors served;
  private final HttpSettings http;
  private final Supplier<ResultIndex> index;
  private final FeatureShapes shapes;
  private final Map<String, ObjectNode> units = new ConcurrentHashMap<>();

  /** The supplier throws a {@link HttpProblem} while the index is behind. */
  public ViewRoutes(ServedMonitors served, HttpSettings http, Supplier<ResultIndex> index) {
    this.served = served;
    this.http = http;
    this.index = index;
    shapes = new FeatureShapes(served.regions());
  }

  public void addTo(Routes routes) {
    routes.get("/api/v1/monitors", Right.READ, this::monitors);
    routes.get("/api/v1/monitors/{monitor}/units", Right.READ, this::units);
    routes.get("/api/v1/map", Right.READ, this::map);
    routes.get("/api/v1/summaries", Right.READ, this::summaries);
  }

  private void monitors(Context request) {
    ObjectNode answer = JsonReplies.object();
    if (http.baseMap() != null) {
      answer.putObject("baseMap").put("tiles", http.baseMap()).put("credit", http.baseMapCredit());
    }
    ArrayNode all = answer.putArray("monitors");
    for (Monitor monitor : served.monitors()) {
      ObjectNode own = all.addObject().put("name", monitor.name());
      ArrayNode detectors = own.putArray("detectors");
      monitor
          .detectors()
          .forEach(d -> detectors.addObject().put("name", d.name()).put("method", d.method()));
      Summaries.Watched regions = served.regions().get(monitor.name());
      own.put("hasRegions", regions != null);
      IntSummaryStatistics days = new IntSummaryStatistics();
      for (ResultCollection kind : List.of(ResultCollection.ALERTS, ResultCollection.REGIONS)) {
        days.combine(
            index
                .get()
                .dates(
                    new IndexQuery(
                        kind,
                        g -> g.monitor().equals(monitor.name()),
                        List.of(),
                        IndexQuery.FIRST_DAY,
                        IndexQuery.LAST_DAY,
                        null)));
      }
      if (days.getCount() > 0) {
        own.put("first", LocalDate.ofEpochDay(days.getMin()).toString())
            .put("last", LocalDate.ofEpochDay(days.getMax()).toString());
      }
      Envelope box =
          regions != null
              ? shapes.extent(monitor.name())
              : index.get().extent(g -> g.monitor().equals(monitor.name()));
      if (!box.isNull()) {
        own.putArray("bbox")
            .add(box.getMinX())
            .add(box.getMinY())
            .add(box.getMaxX())
            .add(box.getMaxY());
      }
    }
    JsonReplies.send(request, answer);
  }

  private void units(Context request) {
    String monitor = request.pathParam("monitor");
    if (!served.regions().containsKey(monitor)) {
      throw HttpProblem.notFound("no monitor of that name has regions");
    }
    JsonReplies.send(request, JsonReplies.GEOJSON, units.computeIfAbsent(monitor, shapes::units));
  }

  /** The alerts in a box if they are few, and otherwise their density; and the largest patches. */
  private void map(Context request) {
    FeatureFilter filter = new FeatureFilter(ResultCollection.ALERTS, request, List.of());
    if (filter.boxes.isEmpty()
        || filter.values("pixel") != null
        || filter.values("method") != null
        || filter.values("kind") != null
        || filter.values("direction") != null) {
      throw HttpProblem.badRequest(
          "a map needs bbox, and filters only on datetime, monitor, detector and status");
    }
    FeaturePages pages = new FeaturePages(index.get(), shapes);
    ObjectNode answer = JsonReplies.object();
    ArrayNode alerts = answer.putArray("alerts");
    ArrayNode squares = answer.putArray("density");
    List<ResultIndex.Density> densities = index.get().densities(filter.query(null));
    long count = densities.stream().mapToLong(ResultIndex.Density::count).sum();
    FeaturePages.Page few =
        count > 2L * MOST_ALERTS ? null : pages.read(filter, START, MOST_ALERTS);
    if (few != null && few.next() == null) {
      few.records().forEach(alerts::add);
      count = alerts.size();
    } else {
      densities.forEach(
          d ->
              squares
                  .addObject()
                  .put("lon", d.lon())
                  .put("lat", d.lat())
                  .put("degrees", d.degrees())
                  .put("count", d.count()));
    }
    FeaturePages.Page patches =
        pages.read(filter.on(ResultCollection.PATCHES), START, MOST_PATCHES);
    ArrayNode outlines =
        answer.put("count", count).put("morePatches", patches.next() != null).putArray("patches");
    patches
        .records()
        .forEach(record -> outlines.add(shapes.feature(ResultCollection.PATCHES, record)));
    JsonReplies.send(request, answer);
  }

  /** Summaries without their outlines, as JSON or CSV. */
  private void summaries(Context request) {
    FeatureFilter filter = new FeatureFilter(ResultCollection.REGIONS, request, List.of("f"));
    String format = request.queryParam("f");
    if (format != null && !List.of("json", "csv").contains(format)) {
      throw HttpProblem.badRequest("f is json or csv");
    }
    List<Summary> found = new ArrayList<>();
    index
        .get()
        .find(
            filter.query(shapes.regionsOf(filter)),
            START,
            (cursor, json) -> {
              if (found.size() == MOST_SUMMARIES) {
                throw HttpProblem.badRequest(
                    "over 200,000 summaries match; narrow datetime, or use 'landpulse export'");
              }
              return !shapes.meets(JsonReplies.parse(json), filter) || found.add(read(json));
            });
    found.sort(
        Comparator.comparing(Summary::monitor)
            .thenComparing(Summary::detector)
            .thenComparing(Summary::region)
            .thenComparing(Summary::start));
    if ("csv".equals(format)) {
      // The byte-order mark makes Excel read the names as UTF-8.
      String table = "\uFEFF" + ResultTable.REGIONS.csv(found);
      request
          .contentType("text/csv; charset=utf-8")
          .header("Content-Disposition", "attachment; filename=\"regions.csv\"")
          .result(table.getBytes(UTF_8));
      return;
    }
    ObjectNode answer = JsonReplies.object();
    ArrayNode rows = answer.putArray("summaries");
    found.forEach(summary -> rows.add(JsonReplies.parse(SummaryJson.write(summary))));
    JsonReplies.send(request, answer);
  }

  private static Summary read(byte[] json) {
    try {
      return SummaryJson.read(json);
    } catch (InvalidEventException e) {
      throw new IllegalStateException("the index took in a summary that cannot be read", e);
    }
  }
}
