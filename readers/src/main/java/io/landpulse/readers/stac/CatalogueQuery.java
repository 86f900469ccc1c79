package io.landpulse.readers.stac;

import io.landpulse.spatial.geo.Area;
import java.net.URI;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/**
 * The items that a user asked for.
 *
 * @param collection null for all, which only a static catalogue allows
 * @param to the last day; null for up to now
 * @param maxCloud in percent
 */
public record CatalogueQuery(
    URI catalogue,
    @Nullable String collection,
    Area.Bounds box,
    LocalDate from,
    @Nullable LocalDate to,
    double maxCloud) {

  /** We filter too, since a static catalogue cannot, and a server's cloud filter is optional. */
  boolean admits(Item item) {
    boolean tooCloudy = maxCloud < 100 && item.cloudCover() > maxCloud;
    return !tooCloudy && item.touches(box);
  }

  /** Not for a search's results, since a server may know a collection by several names. */
  boolean isInCollection(Item item) {
    String own = item.json().path("collection").asText("");
    return collection == null || own.isEmpty() || own.equalsIgnoreCase(collection);
  }
}
