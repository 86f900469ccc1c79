package io.landpulse.app.stream.topics;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Set;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.jspecify.annotations.Nullable;

/** The record headers that landpulse writes. Every value is UTF-8 text. */
public final class HeaderNames {
  public static final String REASON = "landpulse.reason";
  public static final String MESSAGE = "landpulse.message";
  public static final String ORIGIN_TOPIC = "landpulse.origin.topic";
  public static final String ORIGIN_PARTITION = "landpulse.origin.partition";
  public static final String ORIGIN_OFFSET = "landpulse.origin.offset";

  /** On the rerouted topic: the original's timestamp, in milliseconds. */
  public static final String ARRIVED = "landpulse.arrived";

  /** Which parts of the original were too large to copy whole. */
  public static final String TRUNCATED = "landpulse.truncated";

  /** Tells one run of a sender from another, so that it can find its own dead letters. */
  public static final String SENDER = "landpulse.sender";

  /** The id of the batch that an observation or a block belongs to. */
  public static final String BATCH = "landpulse.batch";

  /**
   * Makes a record of an input topic the marker that ends a batch in its partition, and gives the
   * share. The service ignores the record's key and value.
   */
  public static final String END_OF_BATCH = "landpulse.batch.end";

  /** Marks a control record on an internal topic, and gives its kind. */
  public static final String CONTROL = "landpulse.control";

  /** The kind of control record that asks a task to do some of its pending work. */
  public static final String TICK = "tick";

  /** The kind of control record that asks a task to finish its pending work, and to say so. */
  public static final String BARRIER = "barrier";

  /** The kind by which a detection task tells that it is about to replay a correction. */
  public static final String HOLD = "hold";

  /** The kind by which it tells that it has sent all alerts of its share of a correction. */
  public static final String REPLAYED = "replayed";

  /** The kind by which it tells that its share of a batch corrected nothing. */
  public static final String UNCHANGED = "unchanged";

  /** The kind of an operator's order to take back a date. */
  public static final String WITHDRAW = "withdraw";

  /** The kind of an order to publish all standing results again. */
  public static final String REPUBLISH = "republish";

  /** The kind of an order to clear away a monitor that has left the settings. */
  public static final String REMOVE_MONITOR = "remove-monitor";

  /**
   * The headers that a copy of a record does not take from its sender. The batch is one of them,
   * since a copy can come after the batch's end.
   */
  public static final Set<String> OF_THE_SERVICE =
      Set.of(
          REASON,
          MESSAGE,
          ORIGIN_TOPIC,
          ORIGIN_PARTITION,
          ORIGIN_OFFSET,
          TRUNCATED,
          CONTROL,
          BATCH,
          END_OF_BATCH);

  private HeaderNames() {}

  public static Header header(String name, String value) {
    return new RecordHeader(name, value.getBytes(UTF_8));
  }

  /** The last value under a name. */
  public static @Nullable String text(Headers headers, String name) {
    Header header = headers.lastHeader(name);
    return header == null || header.value() == null ? null : new String(header.value(), UTF_8);
  }
}
