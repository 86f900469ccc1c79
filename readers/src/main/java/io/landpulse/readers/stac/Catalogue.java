package io.landpulse.readers.stac;

import io.landpulse.readers.fetch.DisplayText;
import io.landpulse.readers.fetch.Hrefs;
import java.io.IOException;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * Answers a query in order of time. Servers need not sort, so we search a year at a time and sort
 * that, and take a shorter period wherever a year has too many items to hold.
 */
final class Catalogue {
  // Some servers also refuse to page beyond 10,000 results.
  static final int MOST_AT_ONCE = 9000;
  private static final long LONGEST_DAYS = 366;

  private final Documents documents;
  private final Resolver resolver;
  private final CatalogueQuery query;
  private final int mostAtOnce;

  Catalogue(Documents documents, Resolver resolver, CatalogueQuery query, int mostAtOnce) {
    this.documents = documents;
    this.resolver = resolver;
    this.query = query;
    this.mostAtOnce = mostAtOnce;
  }

  /** Passes on one period after another. A composite may be in two of them. */
  void list(LocalDate from, LocalDate to, Consumer<Listing> periods) throws IOException {
    Search search = Search.find(documents, query.catalogue());
    if (search == null) {
      Listing listing = new Listing(resolver, from, to);
      Consumer<Item> admitted = admittedTo(listing);
      Consumer<Item> each =
          item -> {
            if (query.isInCollection(item)) {
              admitted.accept(item);
            }
          };
      new Walk(documents, each, listing::fault).from(query.catalogue());
      periods.accept(listing);
      return;
    }
    String collection = Objects.requireNonNullElse(query.collection(), "");
    String place = Hrefs.display(search.endpoint());
    if (collection.isBlank() && search.needsCollection()) {
      throw new Unusable(place + ": a search needs --collection, such as sentinel-2-l2a");
    }
    long days = LONGEST_DAYS;
    LocalDate start = from;
    while (!start.isAfter(to)) {
      days = Math.min(days, ChronoUnit.DAYS.between(start, to) + 1);
      LocalDate end = start.plusDays(days - 1);
      Listing listing = new Listing(resolver, from, end);
      Pages pages = new Pages(documents, days > 1 ? mostAtOnce : Walk.MOST, admittedTo(listing));
      Request first = search.first(collection, query.box(), start, end);
      Pages.End outcome = pages.follow(first, pages.read(first));
      if (outcome == Pages.End.TOO_MANY) {
        if (days == 1) {
          throw new Unusable(
              "%s: it has more than %s for %s alone; take a smaller area"
                  .formatted(place, DisplayText.count(Walk.MOST, "item"), start));
        }
        days /= 2;
        continue;
      }
      if (outcome == Pages.End.IN_CIRCLES) {
        listing.fault(
            "%s: its pages for %s to %s go round in circles, so items may be missing"
                .formatted(place, start, end));
      }
      periods.accept(listing);
      start = end.plusDays(1);
      if (pages.count() < mostAtOnce / 3) {
        days = Math.min(LONGEST_DAYS, days * 2);
      }
    }
  }

  private Consumer<Item> admittedTo(Listing listing) {
    return item -> {
      if (query.admits(item)) {
        listing.add(item);
      }
    };
  }
}
