package io.landpulse.app.web.index;

import io.landpulse.app.stream.topics.ResultTopic;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Patch;
import io.landpulse.schemas.Summary;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Envelope;

/** What the API adds to a {@link ResultTopic}: how its records are indexed and can be filtered. */
@SuppressWarnings("ImmutableEnumChecker") // The topics and the lists never change.
public enum ResultCollection {
  ALERTS(
      ResultTopic.ALERTS,
      'a',
      "Each pixel's alerts that stand. Retracted ones only with status=retracted",
      List.of("status", "method", "direction", "kind", "pixel"),
      List.of("provisional", "confirmed", "retracted", "ended")),
  PATCHES(
      ResultTopic.PATCHES,
      'p',
      "Connected alert pixels. Merged and retracted ones only by status",
      List.of("status", "method", "direction"),
      List.of("confirmed", "ended", "merged", "retracted")),
  REGIONS(
      ResultTopic.REGIONS,
      'r',
      "A summary for each administrative unit, detector and period",
      List.of("level", "region"),
      List.of("not-observed", "normal", "watch", "warning", "emergency"));

  private static final int LONGEST_PERIOD_DAYS = 31;

  /** The letter that marks this collection's keys in the index. */
  final byte code;

  private final ResultTopic<?> topic;
  private final String description;
  private final List<String> ownFilters;
  private final List<String> statuses;

  /** The first of {@code ownFilters} is the property that holds one of the {@code statuses}. */
  ResultCollection(
      ResultTopic<?> topic,
      char code,
      String description,
      List<String> ownFilters,
      List<String> statuses) {
    this.topic = topic;
    this.code = (byte) code;
    this.description = description;
    this.ownFilters = ownFilters;
    this.statuses = statuses;
  }

  public ResultTopic<?> topic() {
    return topic;
  }

  public String label() {
    return topic.label();
  }

  public String description() {
    return description;
  }

  /** The properties that a request can filter on. */
  public List<String> filterProperties() {
    return Stream.concat(Stream.of("monitor", "detector"), ownFilters.stream()).toList();
  }

  public String statusProperty() {
    return ownFilters.get(0);
  }

  public List<String> statuses() {
    return statuses;
  }

  /**
   * A record is filed under its first day. This gives the earliest such day of one that lasts to a
   * day.
   */
  int earliestStartReaching(int day) {
    return switch (this) {
      case ALERTS -> day;
      case REGIONS -> day - LONGEST_PERIOD_DAYS;
      // A patch can grow for years after the day that it is filed under.
      case PATCHES -> IndexQuery.FIRST_DAY;
    };
  }

  IndexEntry read(byte[] json) throws InvalidEventException {
    return switch (this) {
      case ALERTS -> of(ResultTopic.ALERTS.decode(json));
      case PATCHES -> of(ResultTopic.PATCHES.decode(json));
      case REGIONS -> of(ResultTopic.REGIONS.decode(json));
    };
  }

  private static IndexEntry of(Alert a) {
    int day = day(a.confirmed() != null ? a.confirmed() : a.time());
    Envelope at =
        a.lon() == null || a.lat() == null
            ? new Envelope()
            : new Envelope(a.lon(), a.lon(), a.lat(), a.lat());
    return new IndexEntry(
        ALERTS,
        a.id(),
        new RecordGroup(a.monitor(), a.detector(), a.status().label()),
        a.pixel(),
        day,
        day,
        at);
  }

  private static IndexEntry of(Patch p) {
    Envelope box = new Envelope();
    p.polygons()
        .forEach(
            rings -> rings.get(0).forEach(point -> box.expandToInclude(point.lon(), point.lat())));
    return new IndexEntry(
        PATCHES,
        p.id(),
        new RecordGroup(p.monitor(), p.detector(), p.status().label()),
        null,
        day(p.confirmed()),
        day(p.lastConfirmed()),
        box);
  }

  private static IndexEntry of(Summary s) {
    return new IndexEntry(
        REGIONS,
        s.id(),
        new RecordGroup(s.monitor(), s.detector(), s.level().label()),
        s.region(),
        day(s.start()),
        day(s.end()),
        new Envelope());
  }

  private static int day(LocalDate date) {
    return (int) date.toEpochDay();
  }
}
