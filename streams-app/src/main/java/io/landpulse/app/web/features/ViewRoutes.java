package io.landpulse.app.web.features;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.Context;
import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.web.format.SummaryTable;
import io.landpulse.app.web.http.Gate.Right;
import io.landpulse.app.web.http.Problem;
import io.landpulse.app.web.http.Replies;
import io.landpulse.app.web.http.Routes;
import io.landpulse.app.web.index.Index;
import io.landpulse.app.web.index.Kind;
import io.landpulse.app.web.index.Query;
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

  private final Settings settings;
  private final Supplier<Index> index;
  private final Shapes shapes;
  private final Map<String, ObjectNode> units = new ConcurrentHashMap<>();

  /** The supplier throws a {@link Problem} while the index is behind. */
  public ViewRoutes(Settings settings, Supplier<Index> index) {
    this.settings = settings;
    this.index = index;
    shapes = new Shapes(settings.regions());
  }

  public void addTo(Routes routes) {
    routes.get("/api/v1/monitors", Right.READ, this::monitors);
    routes.get("/api/v1/monitors/{monitor}/units", Right.READ, this::units);
    routes.get("/api/v1/map", Right.READ, this::map);
    routes.get("/api/v1/summaries", Right.READ, this::summaries);
  }

  private void monitors(Context request) {
    ObjectNode answer = Replies.object();
    if (settings.http().baseMap() != null) {
      answer
          .putObject("baseMap")
          .put("tiles", settings.http().baseMap())
          .put("credit", settings.http().baseMapCredit());
    }
    ArrayNode all = answer.putArray("monitors");
    for (Monitor monitor : settings.monitors()) {
      ObjectNode own = all.addObject().put("name", monitor.name());
      ArrayNode detectors = own.putArray("detectors");
      monitor
          .detectors()
          .forEach(d -> detectors.addObject().put("name", d.name()).put("method", d.method()));
      Summaries.Watched regions = settings.regions().get(monitor.name());
      own.put("hasRegions", regions != null);
      IntSummaryStatistics days = new IntSummaryStatistics();
      for (Kind kind : List.of(Kind.ALERTS, Kind.REGIONS)) {
        days.combine(
            index
                .get()
                .dates(
                    new Query(
                        kind,
                        g -> g.monitor().equals(monitor.name()),
                        List.of(),
                        Query.FIRST_DAY,
                        Query.LAST_DAY,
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
    Replies.send(request, answer);
  }

  private void units(Context request) {
    String monitor = request.pathParam("monitor");
    if (!settings.regions().containsKey(monitor)) {
      throw Problem.notFound("no monitor of that name has regions");
    }
    Replies.send(request, Replies.GEOJSON, units.computeIfAbsent(monitor, shapes::units));
  }

  /** The alerts in a box if they are few, and otherwise their density; and the largest patches. */
  private void map(Context request) {
    Filter filter = new Filter(Kind.ALERTS, request, List.of());
    if (filter.boxes.isEmpty()
        || filter.values("pixel") != null
        || filter.values("method") != null
        || filter.values("direction") != null) {
      throw Problem.badRequest(
          "a map needs bbox, and filters only on datetime, monitor, detector and status");
    }
    Pages pages = new Pages(index.get(), shapes);
    ObjectNode answer = Replies.object();
    ArrayNode alerts = answer.putArray("alerts");
    ArrayNode squares = answer.putArray("density");
    List<Index.Density> densities = index.get().densities(filter.query(null));
    long count = densities.stream().mapToLong(Index.Density::count).sum();
    Pages.Page few = count > 2L * MOST_ALERTS ? null : pages.read(filter, START, MOST_ALERTS);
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
    Pages.Page patches = pages.read(filter.on(Kind.PATCHES), START, MOST_PATCHES);
    ArrayNode outlines =
        answer.put("count", count).put("morePatches", patches.next() != null).putArray("patches");
    patches.records().forEach(record -> outlines.add(shapes.feature(Kind.PATCHES, record)));
    Replies.send(request, answer);
  }

  /** Summaries without their outlines, as JSON or CSV. */
  private void summaries(Context request) {
    Filter filter = new Filter(Kind.REGIONS, request, List.of("f"));
    String format = request.queryParam("f");
    if (format != null && !List.of("json", "csv").contains(format)) {
      throw Problem.badRequest("f is json or csv");
    }
    List<Summary> found = new ArrayList<>();
    index
        .get()
        .find(
            filter.query(shapes.regionsOf(filter)),
            START,
            (cursor, json) -> {
              if (found.size() == MOST_SUMMARIES) {
                throw Problem.badRequest(
                    "over 200,000 summaries match; narrow datetime, or use 'landpulse export'");
              }
              return !shapes.meets(Replies.parse(json), filter) || found.add(read(json));
            });
    found.sort(
        Comparator.comparing(Summary::monitor)
            .thenComparing(Summary::detector)
            .thenComparing(Summary::region)
            .thenComparing(Summary::start));
    if ("csv".equals(format)) {
      // The byte-order mark makes Excel read the names as UTF-8.
      String table = "\uFEFF" + SummaryTable.LAYOUT.header() + SummaryTable.LAYOUT.rows(found);
      request
          .contentType("text/csv; charset=utf-8")
          .header("Content-Disposition", "attachment; filename=\"regions.csv\"")
          .result(table.getBytes(UTF_8));
      return;
    }
    ObjectNode answer = Replies.object();
    ArrayNode rows = answer.putArray("summaries");
    found.forEach(summary -> rows.add(Replies.parse(SummaryJson.write(summary))));
    Replies.send(request, answer);
  }

  private static Summary read(byte[] json) {
    try {
      return SummaryJson.read(json);
    } catch (InvalidEventException e) {
      throw new IllegalStateException("the index took in a summary that cannot be read", e);
    }
  }
}
