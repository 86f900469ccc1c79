package io.landpulse.app.web.features;

import com.fasterxml.jackson.databind.JsonNode;
import io.javalin.http.Context;
import io.landpulse.app.web.http.HttpProblem;
import io.landpulse.app.web.index.IndexQuery;
import io.landpulse.app.web.index.RecordGroup;
import io.landpulse.app.web.index.ResultCollection;
import io.landpulse.model.settings.Spelling;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;

/** What a request's parameters ask of one collection. */
final class FeatureFilter {
  private static final Set<String> GONE = Set.of("retracted", "merged");

  final ResultCollection kind;
  final List<Envelope> boxes;
  private final int fromDay;
  private final int toDay;
  private final Map<String, Set<String>> wanted = new HashMap<>();

  /** Refuses any parameter that is not a filter or one of {@code others}. */
  FeatureFilter(ResultCollection kind, Context request, List<String> others) {
    this.kind = kind;
    List<String> known = new ArrayList<>(List.of("bbox", "datetime"));
    known.addAll(kind.filterProperties());
    known.addAll(others);
    request
        .queryParamMap()
        .forEach(
            (name, values) -> {
              if (!known.contains(name)) {
                throw HttpProblem.badRequest(
                    "'" + name + "' is not a parameter here; " + Spelling.hint(name, known));
              }
              if (kind.filterProperties().contains(name)) {
                // An id may have a comma of its own.
                boolean whole = name.equals("pixel") || name.equals("region");
                wanted.put(
                    name,
                    Set.copyOf(whole ? values : List.of(String.join(",", values).split(",", -1))));
              }
            });
    List<String> statuses = kind.statuses();
    for (String status : wanted.getOrDefault(kind.statusProperty(), Set.of())) {
      if (!statuses.contains(status)) {
        throw HttpProblem.badRequest(
            "'"
                + status
                + "' is not a "
                + kind.statusProperty()
                + "; "
                + Spelling.hint(status, statuses));
      }
    }
    boxes = boxes(request.queryParam("bbox"));
    String dates = request.queryParam("datetime");
    String[] ends = dates == null ? new String[] {""} : dates.split("/", 2);
    fromDay = day(ends[0], IndexQuery.FIRST_DAY);
    toDay = day(ends[ends.length - 1], IndexQuery.LAST_DAY);
    if (fromDay > toDay) {
      throw HttpProblem.badRequest("datetime ends before it starts");
    }
  }

  private FeatureFilter(ResultCollection kind, FeatureFilter other) {
    this.kind = kind;
    boxes = other.boxes;
    fromDay = other.fromDay;
    toDay = other.toDay;
    wanted.putAll(other.wanted);
  }

  /** The same filter on a collection that has the same properties. */
  FeatureFilter on(ResultCollection another) {
    return new FeatureFilter(another, this);
  }

  /**
   * The part of this filter that the index can answer. Summaries are not indexed by place, so their
   * box comes as the set of regions that it meets.
   */
  IndexQuery query(@Nullable Set<String> regions) {
    Set<String> subjects = kind == ResultCollection.REGIONS ? regions : wanted.get("pixel");
    return new IndexQuery(
        kind,
        this::allows,
        kind == ResultCollection.REGIONS ? List.of() : boxes,
        fromDay,
        toDay,
        subjects);
  }

  @Nullable Set<String> values(String property) {
    return wanted.get(property);
  }

  private boolean allows(RecordGroup group) {
    Set<String> statuses = wanted.get(kind.statusProperty());
    return allows("monitor", group.monitor())
        && allows("detector", group.detector())
        && (statuses == null ? !GONE.contains(group.status()) : statuses.contains(group.status()));
  }

  boolean allows(JsonNode record) {
    return wanted.keySet().stream().allMatch(name -> allows(name, record.path(name).asText()));
  }

  private boolean allows(String property, String value) {
    Set<String> values = wanted.get(property);
    return values == null || values.contains(value);
  }

  private static List<Envelope> boxes(@Nullable String text) {
    if (text == null) {
      return List.of();
    }
    String[] parts = text.split(",", 7);
    double[] n = new double[parts.length];
    try {
      for (int i = 0; i < n.length; i++) {
        n[i] = Double.parseDouble(parts[i]);
      }
    } catch (NumberFormatException e) {
      n = new double[0];
    }
    // With six numbers, the third and the last are heights.
    int second = n.length / 2;
    if ((n.length != 4 && n.length != 6)
        || !(n[1] <= n[second + 1] && Math.abs(n[0] + n[1] + n[second] + n[second + 1]) < 1e4)) {
      throw HttpProblem.badRequest("bbox needs west,south,east,north in degrees");
    }
    double south = n[1];
    double north = n[second + 1];
    return n[0] <= n[second]
        ? List.of(new Envelope(n[0], n[second], south, north))
        : List.of(
            new Envelope(n[0], 180, south, north), new Envelope(-180, n[second], south, north));
  }

  private static int day(String text, int open) {
    if (text.isEmpty() || text.equals("..")) {
      return open;
    }
    try {
      // An unescaped plus in a query arrives as a space.
      LocalDate date =
          text.length() == 10
              ? LocalDate.parse(text)
              : OffsetDateTime.parse(text.replace(' ', '+'))
                  .withOffsetSameInstant(ZoneOffset.UTC)
                  .toLocalDate();
      return (int) Math.max(IndexQuery.FIRST_DAY, Math.min(IndexQuery.LAST_DAY, date.toEpochDay()));
    } catch (DateTimeException e) {
      throw HttpProblem.badRequest(
          "datetime needs a date such as 2024-03-01, or two joined by '/', with '..' for an open end");
    }
  }
}
