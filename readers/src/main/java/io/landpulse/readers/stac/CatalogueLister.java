package io.landpulse.readers.stac;

import io.landpulse.readers.fetch.Hrefs;
import io.landpulse.readers.progress.Counts;
import java.io.IOException;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * Lists the scenes that match a query, in order of time. Servers need not sort, so we search a year
 * at a time and sort that. Where a year has too many items to hold, we take a shorter period.
 */
final class CatalogueLister {
  // This many items are held at once. It stays under the 10,000 results beyond which some servers
  // refuse to page.
  static final int MOST_AT_ONCE = 9000;
  private static final long LONGEST_DAYS = 366;

  private final DocumentReader documents;
  private final SceneResolver resolver;
  private final CatalogueQuery query;
  private final int mostAtOnce;

  CatalogueLister(
      DocumentReader documents, SceneResolver resolver, CatalogueQuery query, int mostAtOnce) {
    this.documents = documents;
    this.resolver = resolver;
    this.query = query;
    this.mostAtOnce = mostAtOnce;
  }

  /**
   * Passes on the scenes of one period after another. A composite that spans two periods may be in
   * both.
   */
  void list(LocalDate from, LocalDate to, Consumer<SceneListing> periods) throws IOException {
    SearchEndpoint search = SearchEndpoint.find(documents, query.catalogue());
    if (search == null) {
      SceneListing listing = new SceneListing(resolver, from, to);
      Consumer<StacItem> admitted = admittedTo(listing);
      Consumer<StacItem> each =
          item -> {
            if (query.isInCollection(item)) {
              admitted.accept(item);
            }
          };
      new StaticCatalogueWalker(documents, each, listing::fault).from(query.catalogue());
      periods.accept(listing);
      return;
    }
    String collection = Objects.requireNonNullElse(query.collection(), "");
    String place = Hrefs.display(search.endpoint());
    if (collection.isBlank() && search.needsCollection()) {
      throw new UnusableCatalogueException(
          place + ": a search needs --collection, such as sentinel-2-l2a");
    }
    long days = LONGEST_DAYS;
    LocalDate start = from;
    while (!start.isAfter(to)) {
      days = Math.min(days, ChronoUnit.DAYS.between(start, to) + 1);
      LocalDate end = start.plusDays(days - 1);
      SceneListing listing = new SceneListing(resolver, from, end);
      ItemPages pages =
          new ItemPages(
              documents, days > 1 ? mostAtOnce : StaticCatalogueWalker.MOST, admittedTo(listing));
      DocumentRequest first = search.first(collection, query.box(), start, end);
      ItemPages.End outcome = pages.follow(first, pages.read(first));
      if (outcome == ItemPages.End.TOO_MANY) {
        if (days == 1) {
          throw new UnusableCatalogueException(
              "%s: it has more than %s for %s alone; take a smaller area"
                  .formatted(place, Counts.count(StaticCatalogueWalker.MOST, "item"), start));
        }
        days /= 2;
        continue;
      }
      if (outcome == ItemPages.End.IN_CIRCLES) {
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

  private Consumer<StacItem> admittedTo(SceneListing listing) {
    return item -> {
      if (query.admits(item)) {
        listing.add(item);
      }
    };
  }
}
