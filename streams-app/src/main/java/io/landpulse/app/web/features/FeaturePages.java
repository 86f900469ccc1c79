package io.landpulse.app.web.features;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.landpulse.app.web.http.JsonReplies;
import io.landpulse.app.web.index.ResultIndex;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a collection a page at a time. */
record FeaturePages(ResultIndex index, FeatureShapes shapes) {
  private static final int MOST_BYTES = 8 << 20;

  /** Some records, and the cursor of the next page if there is one. */
  @SuppressWarnings("ArrayRecordComponent")
  record Page(List<ObjectNode> records, byte @Nullable [] next) {}

  Page read(FeatureFilter filter, byte[] after, int limit) {
    List<ObjectNode> records = new ArrayList<>();
    List<byte[]> cursors = new ArrayList<>();
    int[] bytes = {0};
    index.find(
        filter.query(shapes.regionsOf(filter)),
        after,
        (cursor, json) -> {
          ObjectNode record = JsonReplies.parse(json);
          if (!filter.allows(record) || !shapes.meets(record, filter)) {
            return true;
          }
          // One match more than fits shows that there is a next page.
          cursors.add(cursor);
          boolean fits = records.size() < limit && bytes[0] < MOST_BYTES;
          bytes[0] += json.length;
          return fits && records.add(record);
        });
    return new Page(
        records, cursors.size() > records.size() ? cursors.get(records.size() - 1) : null);
  }
}
