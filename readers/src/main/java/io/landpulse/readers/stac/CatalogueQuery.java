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

  /**
   * Whether an item matches the box and the cloud limit. We check this ourselves, since a static
   * catalogue cannot filter, and a server's cloud filter is optional.
   */
  boolean admits(StacItem item) {
    boolean tooCloudy = maxCloud < 100 && item.cloudCover() > maxCloud;
    return !tooCloudy && item.touches(box);
  }

  /**
   * Whether an item of a static catalogue is in the collection. A search's results are not checked
   * so, since a server may know a collection by several names.
   */
  boolean isInCollection(StacItem item) {
    String own = item.json().path("collection").asText("");
    return collection == null || own.isEmpty() || own.equalsIgnoreCase(collection);
  }
}
