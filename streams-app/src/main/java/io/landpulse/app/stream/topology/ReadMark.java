package io.landpulse.app.stream.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.model.engine.CheckedStore;
import io.landpulse.model.store.RecordFormat;
import io.landpulse.model.store.VersionedRecords;
import org.apache.kafka.common.Uuid;
import org.jspecify.annotations.Nullable;

/**
 * How far a task has read its partition of one input topic. It is kept in the task's store, so it
 * commits with the results and lasts as long as the state that those records made.
 *
 * <pre>
 * "offset/" topic     u8 version 1, i64 i64 the topic's id, i64 next, i64 newest
 * </pre>
 *
 * @param next the offset after the last record that was processed
 * @param newest the latest timestamp of any record that was processed
 */
public record ReadMark(Uuid topicId, long next, long newest) {
  private static final RecordFormat FORMAT = new RecordFormat(1, 1);
  private static final int BYTES = 1 + 4 * Long.BYTES;

  public static byte[] key(String topic) {
    return ("offset/" + topic).getBytes(UTF_8);
  }

  /** The stored mark, or null if there is none for the topic with this id. */
  public static @Nullable ReadMark load(CheckedStore store, String topic, Uuid id) {
    ReadMark mark =
        new VersionedRecords(store, FORMAT, "position in " + topic)
            .get(key(topic), in -> new ReadMark(new Uuid(in.i64(), in.i64()), in.i64(), in.i64()));
    return mark != null && mark.topicId.equals(id) ? mark : null;
  }

  /**
   * Whether a record has been processed. A broker that loses the end of a log, as in a power cut,
   * gives those offsets to new records, which their later timestamps give away.
   */
  boolean covers(long offset, long timestamp) {
    return offset < next && timestamp <= newest;
  }

  ReadMark after(long offset, long timestamp) {
    return new ReadMark(topicId, offset + 1, Math.max(newest, timestamp));
  }

  byte[] toBytes() {
    return FORMAT
        .start(BYTES)
        .i64(topicId.getMostSignificantBits())
        .i64(topicId.getLeastSignificantBits())
        .i64(next)
        .i64(newest)
        .toBytes();
  }
}
