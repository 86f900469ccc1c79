package io.landpulse.app.web.index;

import io.landpulse.schemas.Alert;
import io.landpulse.schemas.AlertJson;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Patch;
import io.landpulse.schemas.PatchJson;
import io.landpulse.schemas.Summary;
import io.landpulse.schemas.SummaryJson;
import io.landpulse.schemas.Topics;
import java.time.LocalDate;
import java.util.Locale;
import org.locationtech.jts.geom.Envelope;

/** The three collections of results. */
public enum ResultCollection {
  ALERTS('a'),
  PATCHES('p'),
  REGIONS('r');

  final byte code;

  ResultCollection(char code) {
    this.code = (byte) code;
  }

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  String topic(Topics topics) {
    return switch (this) {
      case ALERTS -> topics.alerts();
      case PATCHES -> topics.patches();
      case REGIONS -> topics.regions();
    };
  }

  IndexEntry read(byte[] json) throws InvalidEventException {
    return switch (this) {
      case ALERTS -> of(AlertJson.read(json));
      case PATCHES -> of(PatchJson.read(json));
      case REGIONS -> of(SummaryJson.read(json));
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
