package io.landpulse.app.web.index;

import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;

/**
 * What to find. Days count from 1970-01-01, and both ends are included.
 *
 * @param boxes none for anywhere; two for a box across the antimeridian
 * @param subjects pixels or regions; null for any
 */
public record IndexQuery(
    ResultCollection kind,
    Predicate<RecordGroup> groups,
    List<Envelope> boxes,
    int fromDay,
    int toDay,
    @Nullable Set<String> subjects) {
  public static final int FIRST_DAY = -100_000;
  public static final int LAST_DAY = 100_000;

  boolean meets(Envelope box) {
    return boxes.isEmpty() || boxes.stream().anyMatch(box::intersects);
  }
}
